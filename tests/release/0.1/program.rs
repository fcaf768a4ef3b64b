//! A program written against release 0.1. It must compile and pass, unchanged, with every later one.

use std::io::Write;
use std::path::Path;
use std::time::Duration;

use mortise_configurator::{Budget, Checks, Choice, Proposal, Redesign, Session, Step, Wish, check, count, plan};
use mortise_host::{
    Catalogue, CatalogueExporter, Configure, Delivery, DesignFile, Dialogue, ExportOptions, Exporter, Importer,
    Precedence, Request, RequirementReader, Run, Scene, Scope, Stated, Store, export, load_family, open_model, publish,
};
use mortise_ifc_bridge::{Fitting, Ids, Reading};
use mortise_model::{
    Body, Datum, Diagnostic, Diagnostics, Domain, Expr, Family, FamilyData, Op, Role, Rule, VarId, Variable,
};
use step_express::part21::{Builder, File, Header, Record};

type Outcome = Result<(), Box<dyn std::error::Error>>;

/// A format of each kind, with only the methods that the traits demand.
struct Plain;

impl Importer for Plain {
    fn name(&self) -> &str {
        "plain"
    }

    fn recognises(&self, _: &Path, _: &[u8]) -> bool {
        true
    }

    fn import(&self, _: &Path, _: &[u8]) -> Result<Vec<Family>, Diagnostics> {
        let mut data = FamilyData::default();
        data.name = "Switches".into();
        data.variables = ["a", "b"].map(|name| Variable::new(name, Role::Attribute, Domain::Bool)).into();
        let either = Expr::apply(Op::Or, [VarId(0), VarId(1)].map(Expr::Variable));
        data.rules.push(Rule::new("One is on", Body::Condition(either)));
        Ok(vec![Family::new(data)?])
    }
}

impl Exporter for Plain {
    fn name(&self) -> &str {
        "plain"
    }

    fn export(&self, run: &Run, out: &mut dyn Write) -> Result<(), Diagnostic> {
        let variants = run.elements.iter().filter_map(|outcome| outcome.status.variant());
        let finishes: String = variants.filter_map(|it| it.get("finish")).map(|it| format!("{it}\n")).collect();
        out.write_all(finishes.as_bytes()).map_err(|error| Diagnostic::new(error.to_string()))
    }
}

impl CatalogueExporter for Plain {
    fn name(&self) -> &str {
        "plain"
    }

    fn export(&self, catalogue: &Catalogue, _: &ExportOptions, delivery: &Delivery) -> Result<Vec<String>, Diagnostic> {
        let numbers: Vec<_> = catalogue.products.iter().map(|product| &*product.number).collect();
        delivery.add("numbers.txt", numbers.join("\n").as_bytes()).map(|()| Vec::new())
    }
}

impl RequirementReader for Plain {
    fn name(&self) -> &str {
        "plain"
    }

    fn recognises(&self, _: &Path, _: &[u8]) -> bool {
        true
    }

    fn precedence(&self) -> Precedence {
        Precedence::List
    }

    fn read(&self, _: &Path, _: &[u8], scene: Scene<'_>) -> Result<Stated, Diagnostics> {
        let (family, mut reading, mut stated) = (&scene.families[0], Reading::default(), Stated::default());
        let asked = family.interpret(family.lookup("finish")?, &Datum::text("oak"), "plain")?;
        reading.list.requirements.push(asked.requirement);
        stated.readings.extend((0..scene.elements.len()).map(|element| (element, 0, reading.clone())));
        Ok(stated)
    }
}

/// `folder` is a copy of this one.
pub(crate) fn run(folder: &Path) -> Outcome {
    let budget = Budget::unlimited().within(Duration::from_secs(600));
    reasoning(folder, &budget)?;
    jobs(folder)?;
    buildings(folder, &budget)?;

    let mut builder = Builder::new(&Header::new("DEMO"));
    let id = builder.add(&Record::new("POINT", ["origin".into()]));
    let file = File::read(builder.finish().into_bytes(), "demo.stp")?;
    assert_eq!(file.get(id).ok_or("no point")?.record()?.get(0).as_text(), Some("origin"));
    Ok(())
}

fn reasoning(folder: &Path, budget: &Budget) -> Outcome {
    let switches = load_family(&folder.join("orders.csv"), None, &[Box::new(Plain)])?;
    assert_eq!(count(&switches, &[], budget)?.to_u64(), Some(3));
    check(&switches, Checks::default(), budget, |finding| panic!("{}", finding.message))?;
    let off = |name| Choice::read(&switches, name, Some(&Datum::Bool(false)));
    let mut session = Session::new(&switches, budget)?;
    session.set(off("a")?, budget)?;
    match session.set(off("b")?, budget)? {
        Step::Taken(_) => panic!("both are off"),
        Step::Refused(reason) => assert_eq!(reason.rules.len(), 1),
    }
    assert!(Dialogue::new(switches).answer(&Request::parse(br#"{"op": "count"}"#)?, budget).contains("\"3\""));

    let building = Family::open(folder.join("building.family"))?;
    let pairs = [("type", "office"), ("storeys", "2"), ("width", "20"), ("length", "30")];
    let choices = Choice::read_all(&building, &pairs.map(|(name, value)| (name.into(), value.into())))?;
    assert_eq!(plan(&building, &choices, None, budget)?.ok_or("no plan")?.plan.makespan(), 50);

    let reactor = load_family(&folder.join("hydrotreater.step"), None, &mortise_formats::importers())?;
    let (design, mut wish) = (DesignFile::open(&folder.join("design.json"))?.design(&reactor)?, Wish::default());
    wish.values.push((design.family().item("Fv")?, Some(Datum::text("1000"))));
    assert!(matches!(Redesign::new(design, budget)?.propose(&wish, budget)?, Proposal::Repaired { level: 2, .. }));
    Ok(())
}

fn jobs(folder: &Path) -> Outcome {
    let [model, output, list, database] = ["house.ifc", "oak.ifc", "finishes.txt", "new.db"].map(|it| folder.join(it));
    let window = Family::open(folder.join("window.family"))?;
    assert!(publish(&window, &mortise_formats::step::Step, &folder.join("window.step"))?.is_empty());
    let mut store = mortise_store::Database::at(database.as_os_str(), mortise_formats::step::Step)?;
    let (requirements, readers) = ([folder.join("orders.csv")], [Box::new(Plain) as Box<dyn RequirementReader>]);
    let mut job = Configure::new(&model, vec![window], &output);
    (job.requirements, job.readers) = (&requirements, &readers);
    job.exports.push((&Plain, &list));
    job.store = Some(&mut store);
    assert_eq!(job.run()?.stored_as, Some(1));
    assert!(std::fs::read_to_string(list)?.starts_with("oak\noak\n"));

    let exported = export(&mut store, &Scope::default(), &Plain, &ExportOptions::default(), &folder.join("plain"))?;
    assert_eq!(exported.products, store.catalogue(&Scope::default())?.products.len());
    assert_eq!(store.list("runs", None)?.rows.len(), 1);

    let formats = mortise_web::Formats::new(mortise_formats::importers, mortise_formats::requirement_readers);
    let server = mortise_web::Server::bind(([127, 0, 0, 1], 0).into(), mortise_web::Setup::default(), formats)?;
    assert!(server.url().starts_with("http://127.0.0.1:"));
    Ok(())
}

fn buildings(folder: &Path, budget: &Budget) -> Outcome {
    let (building, door) = (open_model(&folder.join("configured.ifc"))?, Family::open(folder.join("door.family"))?);
    let doors = building.elements(&["IfcDoor"])?;
    assert_eq!(building.earlier_product(&doors[0]).ok_or("no product")?.family, "Door");
    let asked = building.requirements(&doors[0], &door).list;
    let offer = mortise_configurator::solve(&door, &asked, budget)?.ok_or("no offer")?;
    let mut written = Vec::new();
    building.configure(&[Fitting::new(&doors[0], &offer.variant)])?.write_to(&mut written)?;
    assert!(written.starts_with(b"ISO-10303-21;"));
    let audited = Ids::read(&std::fs::read(folder.join("house.ids"))?, "house.ids")?.audit(&building)?;
    assert!(audited.iter().any(|specification| !specification.passes()));
    Ok(())
}
