//! A model of one door in a wall, which each test bends its own way.

use mortise_ifc_bridge::{Building, Element, Fitting};
use mortise_model::{Diagnostic, Family, ValueId, Variant};
use step_express::part21::{File, Id, Instance, Record};

pub(crate) const PANEL: &str = include_str!("panel.family");

/// In millimetres. The door #50 is 900 by 2100 in a wall of 200, whose opening is drawn deeper.
const BASE: &str = "
#1=IFCPROJECT('0project00000000000000',$,'P',$,$,$,$,(#5),#2);
#2=IFCUNITASSIGNMENT((#3));
#3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
#5=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,#8,$);
#6=IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,#5,$,.MODEL_VIEW.,$);
#7=IFCCARTESIANPOINT((0.,0.,0.));
#8=IFCAXIS2PLACEMENT3D(#7,$,$);
#9=IFCLOCALPLACEMENT($,#8);
#10=IFCBUILDINGSTOREY('0storey000000000000000',$,'Ground',$,$,#9,$,$,$,$);
#11=IFCRELCONTAINEDINSPATIALSTRUCTURE('0contains0000000000000',$,$,$,(#20,#50),#10);
#20=IFCWALL('0wall00000000000000000',$,$,$,$,#9,#21,$,$);
#21=IFCPRODUCTDEFINITIONSHAPE($,$,(#22));
#22=IFCSHAPEREPRESENTATION(#6,'Body','CSG',(#23));
#23=IFCBLOCK(#8,5000.,200.,3000.);
#30=IFCOPENINGELEMENT('0opening00000000000000',$,$,$,$,#9,#31,$,$);
#31=IFCPRODUCTDEFINITIONSHAPE($,$,(#32));
#32=IFCSHAPEREPRESENTATION(#6,'Body','CSG',(#33));
#33=IFCBLOCK(#8,900.,600.,2100.);
#34=IFCRELVOIDSELEMENT('0voids0000000000000000',$,$,$,#20,#30);
#35=IFCRELFILLSELEMENT('0fills0000000000000000',$,$,$,#30,#50);
#50=IFCDOOR('0door00000000000000000',$,'Door',$,$,#9,#51,$,2100.,900.,$,$,$);
#51=IFCPRODUCTDEFINITIONSHAPE($,$,(#52));
#52=IFCSHAPEREPRESENTATION(#6,'Body','CSG',(#53));
#53=IFCBLOCK(#8,900.,60.,2100.);
";

/// A second door #60, with the fire rating T30 from the type #70 that it shares with the first.
pub(crate) const TYPED_PAIR: &str = "
#60=IFCDOOR('0other0000000000000000',$,'Other',$,$,#9,$,$,2100.,900.,$,$,$);
#70=IFCDOORTYPE('0type00000000000000000',$,'Old',$,$,(#72),$,$,$,.DOOR.,.SINGLE_SWING_RIGHT.,$,$);
#71=IFCRELDEFINESBYTYPE('0typed0000000000000000',$,$,$,(#50,#60),#70);
#72=IFCPROPERTYSET('0typeset00000000000000',$,'Pset_DoorCommon',$,(#73,#74));
#73=IFCPROPERTYSINGLEVALUE('FireRating',$,IFCLABEL('T30'),$);
#74=IFCPROPERTYSINGLEVALUE('AcousticRating',$,IFCLABEL('32 dB'),$);
";

/// The text of an IFC file.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Text(pub(crate) String);

pub(crate) fn model(changes: &str) -> Text {
    Text(format!("ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;{BASE}ENDSEC;\nEND-ISO-10303-21;\n"))
        .with(changes)
}

pub(crate) fn family(source: &str) -> Family {
    Family::parse(source, "test.family").unwrap_or_else(|faults| panic!("{faults}"))
}

/// Each requirement gets the last value that meets it, and each other variable its first.
pub(crate) fn solve(building: &Building, element: &Element, family: &Family) -> Variant {
    let mut values = vec![Some(ValueId(0)); family.variables.len()];
    for requirement in building.requirements(element, family).list.requirements {
        values[requirement.variable.index()] = requirement.values(family).iter().next_back();
    }
    family.check(&values).unwrap()
}

pub(crate) fn written(building: &Building, fittings: &[Fitting<'_>]) -> Result<(Text, Vec<String>), Diagnostic> {
    let (configured, mut bytes) = (building.configure(fittings)?, Vec::new());
    configured.write_to(&mut bytes).unwrap();
    Ok((Text(String::from_utf8(bytes).unwrap()), configured.notes().concat()))
}

/// The output and the notes.
pub(crate) fn fit(
    building: &Building,
    elements: &[Element],
    family: &Family,
) -> Result<(Text, Vec<String>), Diagnostic> {
    let variants: Vec<_> = elements.iter().map(|element| solve(building, element, family)).collect();
    let fittings = elements.iter().zip(&variants).map(|(element, variant)| Fitting::new(element, variant));
    written(building, &fittings.collect::<Vec<_>>())
}

impl Text {
    /// Each line of `changes` takes the place of the instance of its name. A bare `#12=` removes it.
    pub(crate) fn with(&self, changes: &str) -> Self {
        let changes: Vec<_> = changes.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
        let stays = |line: &&str| !changes.iter().any(|change| change.split('=').next() == line.split('=').next());
        let mut lines: Vec<_> = self.0.lines().filter(stays).collect();
        lines.splice(lines.len() - 2..lines.len() - 2, changes.iter().copied().filter(|line| !line.ends_with('=')));
        Self(lines.join("\n") + "\n")
    }

    pub(crate) fn replace(&self, old: &str, new: &str) -> Self {
        assert!(self.0.contains(old), "{old} is not in {}", self.0);
        Self(self.0.replace(old, new))
    }

    pub(crate) fn building(&self) -> Building {
        Building::read(self.0.clone().into_bytes(), "test.ifc").unwrap()
    }

    pub(crate) fn element(&self, number: u64) -> (Building, Element) {
        let building = self.building();
        let element = building.elements(&["IfcProduct"]).unwrap().into_iter().find(|it| it.instance() == Some(number));
        (building, element.unwrap())
    }

    pub(crate) fn size(&self) -> [Option<f64>; 2] {
        let (_, door) = self.element(50);
        [door.width_mm, door.height_mm]
    }

    /// What #50 asks of a family.
    pub(crate) fn asks(&self, source: &str) -> String {
        let ((building, door), family) = (self.element(50), family(source));
        let reading = building.requirements(&door, &family);
        let requirements = reading.list.requirements.iter().map(|requirement| requirement.describe(&family));
        requirements.chain(reading.problems.into_iter().map(|problem| problem.message)).collect::<Vec<_>>().join("; ")
    }

    pub(crate) fn property(&self, number: u64, set: &str, name: &str) -> Option<String> {
        let (building, element) = self.element(number);
        Some(building.properties(&element).unwrap().get(set)?.get(name)?.to_string())
    }

    pub(crate) fn try_configure(&self, source: &str, numbers: &[u64]) -> Result<Self, Diagnostic> {
        let (building, family) = (self.building(), family(source));
        let elements: Vec<_> = numbers.iter().map(|&number| self.element(number).1).collect();
        fit(&building, &elements, &family).map(|(text, _)| text)
    }

    /// Also checks that no reference dangles, and that a second run changes nothing.
    pub(crate) fn configure(&self, source: &str, numbers: &[u64]) -> Self {
        let output = self.try_configure(source, numbers).unwrap();
        let file = output.file();
        for instance in file.instances() {
            assert!(instance.references().all(|id| file.get(id).is_some()), "{instance:?} dangles");
        }
        assert_eq!(output.try_configure(source, numbers).unwrap(), output);
        output
    }

    /// Lets `work` look at the fitting of #50, or change it.
    pub(crate) fn fitting<T>(&self, source: &str, work: impl FnOnce(&Building, Fitting<'_>) -> T) -> T {
        let (building, element) = self.element(50);
        let variant = solve(&building, &element, &family(source));
        work(&building, Fitting::new(&element, &variant))
    }

    pub(crate) fn configured(&self) -> Self {
        self.configure(PANEL, &[50])
    }

    pub(crate) fn file(&self) -> File {
        File::read(self.0.clone().into_bytes(), "test.ifc").unwrap()
    }

    pub(crate) fn line(&self, number: u64) -> Option<&str> {
        self.0.lines().find(|line| line.starts_with(&format!("#{number}=")))
    }

    pub(crate) fn count(&self, class: &str) -> usize {
        self.file().of_type(class).len()
    }

    /// The origin of the one product in its element's frame, and its x and z axes if it is turned.
    pub(crate) fn seat(&self) -> String {
        let file = self.file();
        let follow = |record: &Record<'_>, at| file.get(record.get(at).as_reference().unwrap_or(Id(0)));
        let record = |instance: Option<_>| Instance::record(instance.unwrap()).unwrap();
        let operator = record(follow(&record(file.of_type("IfcMappedItem").last()), 1));
        let vectors = [2, 0, 4].into_iter().filter_map(|at| follow(&operator, at));
        vectors.map(|vector| vector.record().unwrap().get(0).to_string()).collect::<Vec<_>>().join(" ")
    }
}
