//! Writing, which is a step of its own.

use std::collections::BTreeMap;
use std::fs;

use mortise_host::{Batch, Configure, Destination, Model, Outputs, Reason, Subject};
use step_express::part21::File;

use crate::support::{TIMBER, decide, family, house_text, id, inputs, open, written};

fn records(text: Vec<u8>) -> BTreeMap<u64, Vec<u8>> {
    let file = File::read(text, "house.ifc").expect("Part 21");
    file.instances().map(|instance| (instance.id().0, instance.source().to_vec())).collect()
}

#[test]
fn the_listed_records_turn_the_model_into_the_written_one() {
    let project = open(inputs(&[TIMBER], &[]));
    let changes = project.configured_model().unwrap().changes();
    assert!(!changes.added.is_empty() && !changes.changed.is_empty() && !changes.removed.is_empty());
    let mut live = records(house_text().into());
    for (id, record) in changes.added {
        assert!(live.insert(id.0, record).is_none());
    }
    for (id, record) in changes.changed {
        assert!(live.insert(id.0, record.clone()).is_some_and(|old| old != record));
    }
    for id in changes.removed {
        assert!(live.remove(&id.0).is_some());
    }
    assert!(live == records(written(&project)));
}

#[test]
fn deciding_needs_no_file_and_a_model_that_was_saved_meanwhile_is_not_replaced() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("house.ifc");
    fs::write(&path, house_text()).unwrap();
    let mut inputs = inputs(&[TIMBER], &[]);
    inputs.model = Model::open(&path).unwrap();
    let mut project = open(inputs);
    let in_place = || {
        let mut outputs = Outputs::default();
        outputs.model = Destination::InPlace;
        outputs
    };
    // Its own writing is no change by somebody else.
    project.write(in_place()).unwrap();
    project.write(in_place()).unwrap();
    assert!(fs::read(&path).unwrap() == written(&project));

    fs::remove_file(&path).unwrap();
    decide(&mut project, "Studio door", &[("finish", "oak")]);
    let saved = house_text().replace("Studio door", "The architect's door");
    fs::write(&path, &saved).unwrap();
    assert!(project.write(in_place()).unwrap_err().first().message().contains("changed since it was read"));
    assert_eq!((fs::read_to_string(&path).unwrap(), fs::read_dir(folder.path()).unwrap().count()), (saved, 1));
}

#[test]
fn the_job_writes_what_the_project_does_and_refuses_unknown_values() {
    let folder = tempfile::tempdir().unwrap();
    let [model, output] = ["house.ifc", "out.ifc"].map(|name| folder.path().join(name));
    fs::write(&model, house_text()).unwrap();
    let mut inputs = inputs(&[TIMBER], &[]);
    inputs.options.only_decided = true;
    let mut project = open(inputs);
    decide(&mut project, "Studio door", &[("finish", "oak")]);
    let run = |finish: &str| {
        let only = [(id(&project, "Studio door"), vec![("finish".to_owned(), finish.to_owned())])].into();
        let mut job = Configure::new(&model, vec![family(TIMBER)], &output);
        job.only = Some(&only);
        job.run()
    };
    assert!(run("gold").is_err() && !output.exists());
    run("oak").unwrap();
    assert!(fs::read(&output).unwrap() == written(&project));
}

#[test]
fn an_order_is_no_element() {
    let folder = tempfile::tempdir().unwrap();
    let list = folder.path().join("orders.csv");
    fs::write(&list, "Order,Quantity,width,accessible\nO1,3,900,yes\nO2,1,760,yes\n").unwrap();
    let done = Batch::new(&family(TIMBER), &list, mortise_formats::schedule::read_orders).run().unwrap();
    assert_eq!((&*done.orders[0].id, done.orders[0].quantity, done.orders[0].status.name()), ("O1", 3, "configured"));
    assert!(matches!(done.orders[1].causes[..], [Reason::Impossible { .. }]));
    assert!(done.run.elements.iter().all(|entry| entry.subject == Subject::Order));
}
