//! Random rival families and requirements from every source. Each product's article spells out what it can do, and is
//! held against what was drawn, so the check shares nothing with the code that merges requirements.

use fastrand::Rng;
use mortise_host::{Decision, Outcome};

use crate::support::{doors, family, file, id, inputs, named, open};

const SEEDS: u64 = 60;
const DOORS: usize = 4;
const MINUTES: [u32; 4] = [30, 60, 90, 120];

/// One thing that was asked of a door.
#[derive(Clone, Copy, Debug)]
struct Need {
    minutes: u32,
    smoke: bool,
}

struct Maker {
    source: String,
    /// Its variable for the fire rating, if it has one.
    fire: Option<String>,
}

/// Its articles are `MINUTES/SMOKE`. It reads a rating, only provides one, or knows nothing of fire.
fn maker(rng: &mut Rng, number: usize) -> Maker {
    let (name, prefix) = (format!("v{number}"), rng.choice(["EI", "T", "F"]).expect("a prefix"));
    let mut minutes: Vec<_> = MINUTES.into_iter().filter(|_| rng.bool()).collect();
    minutes.extend(minutes.is_empty().then_some(30));
    let listed = |prefix: &str| Vec::from_iter(minutes.iter().map(|it| format!("{prefix}{it}"))).join(", ");
    let cases = |prefix: &str, value: &dyn Fn(u32) -> String| -> String {
        minutes.iter().map(|it| format!("if {name} == {prefix}{it} then {} else ", value(*it))).collect()
    };
    let (kind, mut lines) = (rng.u8(..3), Vec::new());
    match kind {
        0 => lines.extend([
            format!(
                "requirement {name} : ordered {{ none, {} }} from Pset_DoorCommon.FireRating default none",
                listed(prefix)
            ),
            format!("provides Pset_DoorCommon.FireRating = {name} when {name} != none"),
            format!("let minutes = {}0", cases(prefix, &|it| it.to_string())),
        ]),
        1 => lines.extend([
            format!("attribute {name} : one of {{ plain, {} }} default plain", listed("core")),
            format!("provides Pset_DoorCommon.FireRating = {}\"NR\"", cases("core", &|it| format!("\"{prefix}{it}\""))),
            format!("let minutes = {}0", cases("core", &|it| it.to_string())),
        ]),
        _ => lines.push("let minutes = 0".to_owned()),
    }
    lines.push(match rng.bool() {
        true => {
            format!("requirement s{number} : bool from Pset_DoorCommon.SmokeStop default false\n let seals = s{number}")
        }
        false => "let seals = false".to_owned(),
    });
    let (body, price) = (lines.join("\n"), rng.u32(50..500));
    let end = "minimize price\n article \"{minutes}/{if seals then 1 else 0}\"";
    let source = format!("family M{number} {{ fits IfcDoor\n {body}\n let price = {price} EUR\n {end} }}");
    Maker { source, fire: (kind == 0).then_some(name) }
}

/// A need, and one of its spellings.
fn draw(rng: &mut Rng) -> (Need, String) {
    let need = Need { minutes: rng.choice(MINUTES).expect("a time"), smoke: rng.u8(..4) == 0 };
    let minutes = need.minutes;
    let spellings = match need.smoke {
        true => [format!("FD{minutes}S"), format!("T{minutes}-RS"), format!("EI2 {minutes}-Sa")],
        false => [format!("EI{minutes}"), format!("{minutes} min"), format!("{} HR", f64::from(minutes) / 60.0)],
    };
    (need, rng.choice(spellings).expect("a spelling"))
}

fn ids_for(door: usize, minutes: u32) -> String {
    let simple = |text: &str| format!("<simpleValue>{text}</simpleValue>");
    format!(
        "<ids xmlns=\"http://standards.buildingsmart.org/IDS\"><info><title>t</title></info><specifications>
         <specification name=\"Fire\" ifcVersion=\"IFC4\"><applicability minOccurs=\"0\" maxOccurs=\"unbounded\">
         <entity><name>{}</name></entity><attribute><name>{}</name><value>{}</value></attribute></applicability>
         <requirements><property><propertySet>{}</propertySet><baseName>{}</baseName><value>{}</value></property>
         </requirements></specification></specifications></ids>",
        simple("IFCDOOR"),
        simple("Name"),
        simple(&format!("D{door}")),
        simple("Pset_DoorCommon"),
        simple("FireRating"),
        simple(&format!("EI{minutes}")),
    )
}

/// Whether the product meets a need. If it does not, the user must be told.
fn is_met(outcome: &Outcome, need: Need, context: &str) -> bool {
    let Some(variant) = outcome.status.variant() else {
        assert!(!outcome.reasons.is_empty(), "{context}");
        return false;
    };
    let (minutes, seals) = variant.article().split_once('/').expect("an article of two parts");
    let is_met = minutes.parse::<u32>().expect("minutes") >= need.minutes && (seals == "1" || !need.smoke);
    let is_named = outcome
        .issues
        .iter()
        .map(ToString::to_string)
        .any(|issue| issue.contains("FireRating") || issue.contains("stricter"));
    assert!(
        is_met || is_named,
        "{need:?} is dropped from {} of {}\n{context}",
        variant.article(),
        variant.family().name
    );
    is_met
}

#[test]
fn each_requirement_is_met_or_named() {
    let (mut met, mut unmet) = (0, 0);
    for seed in 0..std::env::var("MORTISE_SEEDS").map_or(SEEDS, |text| text.parse().expect("a number of seeds")) {
        let mut rng = Rng::with_seed(seed);
        let makers: Vec<_> = (0..rng.usize(1..4)).map(|number| maker(&mut rng, number)).collect();
        let names: Vec<_> =
            makers.iter().filter_map(|it| it.fire.as_deref()).chain(["Pset_DoorCommon.FireRating"]).collect();
        let mut inputs = inputs(&[], &[]);
        inputs.families = makers.iter().map(|maker| family(&maker.source)).collect();
        let (mut needs, mut stated, mut decided) = (Vec::new(), vec![Vec::new(); DOORS], Vec::new());
        for (door, source) in (0..DOORS).flat_map(|door| (0..5).map(move |source| (door, source))) {
            let ((mut need, words), name) = (draw(&mut rng), *rng.choice(&names).expect("a name"));
            let mut add =
                |extension, text: String| inputs.requirements.push(file(&format!("{door}.{extension}"), &text));
            match source {
                _ if rng.u8(..3) > 0 => continue,
                0 => stated[door].push(("FireRating", format!("IFCLABEL('{words}')"))),
                1 => add(
                    "requirements",
                    format!("requirements {{ list A for element.name == \"D{door}\" {{ {name} >= \"{words}\" }} }}"),
                ),
                2 => add("csv", format!("Name,{name}\nD{door},{words}\n")),
                3 => decided.push((door, Decision::default().with(name, &words))),
                _ => {
                    need.smoke = false;
                    add("ids", ids_for(door, need.minutes));
                }
            }
            needs.push((door, need));
        }
        if rng.u8(..4) == 0 {
            let (need, words) = draw(&mut rng);
            inputs.options.settings.push((rng.choice(&names).expect("a name").to_string(), words));
            needs.extend((0..DOORS).map(|door| (door, need)));
        }
        inputs.model = doors(&stated);
        let mut project = open(inputs);
        let changes: Vec<_> =
            decided.into_iter().map(|(door, it)| (id(&project, &format!("D{door}")), Some(it))).collect();
        project.decide(changes, &mortise_configurator::Budget::unlimited()).unwrap();
        for (door, need) in needs {
            let outcome = named(&project, &format!("D{door}"));
            let context = format!("seed {seed}, D{door}: {:?} {:?}", outcome.notes, outcome.clashes);
            *(if is_met(outcome, need, &context) { &mut met } else { &mut unmet }) += 1;
        }
    }
    assert!(met > 50 && unmet > 50, "{met} met and {unmet} not");
}
