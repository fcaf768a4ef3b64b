//! A schedule to fill in, with what the model states.

use std::collections::BTreeMap;
use std::path::Path;

use mortise_host::Scene;
use mortise_ifc_bridge::Element;
use mortise_model::{Datum, Diagnostic, Family, Pattern, Requirement, Role, Unit, VarId, Variable};
use rustc_hash::FxHashSet;

use super::choices::Choices;
use super::headings::{OWN, own};
use crate::files::extension;
use crate::table::{Cell, Table, workbook};

/// The content of a schedule for the file `path`, whose name says whether it is CSV or XLSX. A workbook has a sheet
/// for each family. Without families, the schedule has only the elements' sizes.
///
/// # Errors
/// If the name says neither, or a workbook cannot hold so much.
pub fn write(path: &Path, scene: Scene<'_>) -> Result<Vec<u8>, Diagnostic> {
    let content = match &*extension(path) {
        "csv" => Form::new(scene, &Vec::from_iter(0..scene.elements.len())).table.csv(),
        "xlsx" => sheets(scene),
        _ => Err(Diagnostic::new("a schedule is written as .xlsx or .csv")),
    };
    content.map_err(|fault| fault.in_file(path.display()))
}

fn sheets(scene: Scene<'_>) -> Result<Vec<u8>, Diagnostic> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    scene
        .fitting
        .iter()
        .enumerate()
        .for_each(|(element, families)| groups.entry(&families[..]).or_default().push(element));
    if groups.is_empty() {
        groups.insert(&[], Vec::new());
    }
    workbook(|book| {
        let mut choices = Choices::default();
        for (position, elements) in groups.values().enumerate() {
            let form = Form::new(scene, elements);
            let sheet = form.table.add_list_to(book)?.set_freeze_panes(1, 3)?.set_active(position == 0);
            for (field, column) in form.fields.iter().zip(form.first_field as u16..) {
                let variables: Vec<_> =
                    field.variables.iter().map(|(family, id)| scene.families[*family].variable(*id)).collect();
                sheet.add_data_validation(
                    1,
                    column,
                    elements.len().max(1) as u32,
                    column,
                    &choices.offer(&variables)?,
                )?;
            }
        }
        choices.finish(book)
    })
}

/// A column for the variables that several families call alike.
struct Field {
    heading: String,
    /// Each with the position of its family.
    variables: Vec<(usize, VarId)>,
}

struct Form {
    table: Table,
    fields: Vec<Field>,
    /// The number of identifying columns.
    first_field: usize,
}

impl Form {
    fn new(scene: Scene<'_>, elements: &[usize]) -> Self {
        let fits = |family: &usize| {
            elements.is_empty() || elements.iter().any(|element| scene.fitting[*element].contains(family))
        };
        let families: Vec<_> = (0..scene.families.len()).filter(fits).collect();
        let fields = fields(scene.families, &families);
        let mut seen = FxHashSet::default();
        let ids_suffice = scene
            .elements
            .iter()
            .all(|element| !element.global_id.trim().is_empty() && seen.insert(&element.global_id));
        let first_field = if ids_suffice { 5 } else { 6 };
        let sizes = ["width [mm]", "height [mm]"].into_iter().filter(|_| scene.families.is_empty());
        let labels = OWN[..first_field].iter().map(|(heading, _)| *heading);
        let headings: Vec<_> =
            labels.chain(sizes).chain(fields.iter().map(|field| &*field.heading)).chain(["Notes"]).collect();
        let mut ordered = elements.to_vec();
        let mut storeys = BTreeMap::new();
        ordered.sort_by_cached_key(|element| {
            let next = storeys.len();
            (&scene.fitting[*element], *storeys.entry(&scene.elements[*element].storey).or_insert(next))
        });
        let rows = ordered.iter().map(|element| {
            identity(&scene.elements[*element])
                .into_iter()
                .take(first_field)
                .chain(values(scene, *element, &fields))
                .collect()
        });
        let names: Vec<_> = families.iter().map(|family| scene.families[*family].name.as_str()).collect();
        let name = if names.is_empty() { "Schedule".to_owned() } else { names.join(", ") };
        Self { table: Table::new(&name, &headings, rows), fields, first_field }
    }
}

/// The requirements, and then the attributes.
fn fields(all: &[Family], families: &[usize]) -> Vec<Field> {
    let mut fields = Vec::<Field>::new();
    let kinds: [fn(&Role) -> bool; 2] =
        [|role| matches!(role, Role::Requirement { .. }), |role| *role == Role::Attribute];
    for (is_kind, &position) in
        kinds.into_iter().flat_map(|is_kind| families.iter().map(move |family| (is_kind, family)))
    {
        let family = &all[position];
        let is_asked = |variable: &Variable| is_kind(&variable.role) && family.is_for_the_model(variable);
        for id in family.variable_ids().filter(|id| is_asked(family.variable(*id))) {
            let heading = heading(family, family.variable(id));
            match fields.iter_mut().find(|field| field.heading == heading) {
                Some(field) => field.variables.push((position, id)),
                None => fields.push(Field { heading, variables: vec![(position, id)] }),
            }
        }
    }
    fields
}

fn heading(family: &Family, variable: &Variable) -> String {
    let name = if own(&variable.name).is_some() {
        format!("{}.{}", family.name, variable.name)
    } else {
        variable.name.clone()
    };
    variable.domain.unit().filter(|unit| **unit != Unit::NONE).map_or(name.clone(), |unit| format!("{name} [{unit}]"))
}

fn identity(element: &Element) -> [Cell; 6] {
    let [tag, name, storey] =
        [&element.tag, &element.name, &element.storey].map(|label| label.as_deref().map(str::trim).into());
    [
        element.global_id.as_str().into(),
        tag,
        name,
        storey,
        element.class.into(),
        element.instance().map(|number| format!("#{number}")).unwrap_or_default().into(),
    ]
}

/// A value that a family does not know is left open, and told of in the last cell.
fn values(scene: Scene<'_>, position: usize, fields: &[Field]) -> Vec<Cell> {
    let element = &scene.elements[position];
    if scene.families.is_empty() {
        return vec![element.width_mm.into(), element.height_mm.into(), Cell::Empty];
    }
    let readings = scene.fitting[position]
        .iter()
        .map(|family| (*family, scene.building.requirements(element, &scene.families[*family])));
    let readings: Vec<_> = readings.collect();
    let stated = || {
        readings
            .iter()
            .flat_map(|(family, reading)| reading.list.requirements.iter().map(move |asked| (*family, asked)))
    };
    let cells = fields.iter().map(|field| {
        stated()
            .find(|(family, asked)| field.variables.contains(&(*family, asked.variable)))
            .map_or(Cell::Empty, |(_, asked)| shown(asked))
    });
    let problems: Vec<_> =
        readings.iter().flat_map(|(_, reading)| &reading.problems).map(|problem| problem.message.as_str()).collect();
    cells.chain([problems.join("\n").into()]).collect()
}

/// The cell for one value or limit.
pub(super) fn shown(asked: &Requirement) -> Cell {
    match &asked.accepts[..] {
        [Pattern::Is(value)] => value.into(),
        [Pattern::Between(Some(bound), None) | Pattern::Between(None, Some(bound))] => {
            (&Datum::Number(bound.clone())).into()
        }
        _ => Cell::Empty,
    }
}
