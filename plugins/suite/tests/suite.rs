//! The suite, as a host application uses it.

use std::fs;

use mortise_suite::{Budget, Decision, Demo, Description, Job, Model, Outputs, Project, families_from_bytes, inputs};

/// Less than any system gives a thread by default.
const SMALL_STACK: usize = 256 << 10;

/// Blocks, brackets and definitions, each nested as deeply as the language allows.
fn deepest_family() -> String {
    let brackets = (0..62).fold("a".to_owned(), |inner, _| format!("({inner} + 1)"));
    let chain: String = (1..=62).map(|n| format!("let x{n} = x{} + 1\n", n - 1)).collect();
    let modules =
        (0..60).fold(String::new(), |inner, n| format!("working module m{n} {{ instance i{n} {{ }}\n{inner} }}"));
    let product = "*1".repeat(120);
    format!(
        "family Deep {{ fits IfcDoor\n attribute a : 0..2\n let x0 = a\n{chain}{modules}
         rule {brackets} > 62\n rule x62 > 62\n rule a{product} >= 0\n article \"D-{{a}}\" }}"
    )
}

#[test]
fn a_family_nested_to_the_limits_runs_from_a_thread_with_a_small_stack() {
    let work = || {
        let folder = tempfile::tempdir().unwrap();
        let at = |name: &str| folder.path().join(name);
        let demo = Demo::unpack(folder.path()).unwrap();
        let (source, budget) = (deepest_family(), Budget::unlimited());
        let families =
            families_from_bytes("deep.family", source.as_bytes()).unwrap_or_else(|faults| panic!("{faults}"));
        let mut project = Project::new(inputs(Model::open(&demo.model).unwrap(), families.clone()), &budget).unwrap();
        let door = project.elements()[0].global_id.clone();
        let form = project.form(&[&door], None, &budget).unwrap();
        assert_eq!(form.fields[0].valid.describe(&form.family.variables[0]), "1..2");
        project.decide([(door.clone(), Some(Decision::default().with("a", "0")))], &budget).unwrap();
        assert_eq!(project.outcome(&door).unwrap().causes[0].repairs().len(), 1);
        let mut store = mortise_suite::open_store(at("direct.db")).unwrap();
        let output = at("out.ifc");
        let mut outputs = Outputs::model(&output);
        outputs.store = Some(&mut store);
        assert_eq!(project.write(outputs).unwrap().stored_as, Some(1));

        fs::write(at("deep.family"), source).unwrap();
        let mut description = Description::default();
        description.model = demo.model;
        description.families = vec![at("deep.family")];
        description.step = Some(at("run.step"));
        description.reports = vec![at("report.html")];
        description.store = Some(at("products.db"));
        assert_eq!(Job::new(description).run(&budget).unwrap().stored_as, Some(1));
        assert_eq!(mortise_suite::compare(&families[0], &at("run.step"), &budget).unwrap().differences, []);
    };
    std::thread::Builder::new().stack_size(SMALL_STACK).spawn(work).unwrap().join().unwrap();
}
