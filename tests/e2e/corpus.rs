//! Real buildings from many authoring tools.

use crate::support::{Folder, corpus, finish};

#[test]
fn real_buildings_are_configured_and_a_second_run_changes_nothing() {
    let Some(models) = corpus("ifc") else { return };
    let (folder, mut lines) = (Folder::new(), Vec::new());
    let models = std::fs::read_dir(models).unwrap().map(|entry| entry.unwrap().path());
    for model in models.filter(|path| path.extension().is_some_and(|extension| extension == "ifc")) {
        let ran =
            finish(folder.command("configure --json --family door.family window.family -o first.ifc").arg(&model));
        if ran.status == 2 {
            assert!(ran.err.contains("IFC2X_FINAL"), "{}", ran.err);
            continue;
        }
        folder.run("configure first.ifc --family door.family window.family -o second.ifc");
        assert!(folder.read("first.ifc") == folder.read("second.ifc"), "{}", model.display());
        lines.extend(ran.elements());
    }
    let (configured, others): (Vec<_>, Vec<_>) = lines.iter().partition(|line| line["status"] == "configured");
    assert!(others.iter().all(|line| line["reasons"][0].is_string()));
    assert!(!lines.is_empty() && configured.len() * 100 >= lines.len() * 85, "{} of {}", configured.len(), lines.len());
}
