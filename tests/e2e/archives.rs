//! Models packed as `.ifczip`.

use std::io::{Cursor, Read, Write};

use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::support::{Folder, corpus, finish};

fn pack(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        archive.start_file(name, SimpleFileOptions::DEFAULT.large_file(true)).expect("a member");
        archive.write_all(content).expect("its content");
    }
    archive.finish().expect("an archive").into_inner()
}

fn unpack(bytes: Vec<u8>) -> Vec<(String, Vec<u8>)> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).expect("an archive");
    let members = (0..archive.len()).map(|position| {
        let (mut member, mut content) = (archive.by_index(position).expect("a member"), Vec::new());
        member.read_to_end(&mut content).expect("its content");
        (member.name().expect("its name").into_owned(), content)
    });
    members.collect()
}

#[test]
fn an_archive_is_configured_like_its_model_and_keeps_its_other_members() {
    let folder = Folder::new();
    let members = [("oak.png", &b"wood"[..]), ("a/Tür.IFC", &folder.read("house.ifc")), ("a/._Tür.IFC", b"")];
    folder.write("packed.ifc", pack(&members));
    assert_eq!(folder.run("elements packed.ifc").out, folder.run("elements house.ifc").out);
    for arguments in ["house.ifc -o plain.ifc", "house.ifc -o new.ifcZIP", "packed.ifc -o unpacked.ifc"] {
        assert_eq!(folder.run(&format!("configure {arguments} --family window.family")).status, 0);
    }
    let plain = folder.read("plain.ifc");
    assert!(folder.read("unpacked.ifc") == plain);
    assert!(unpack(folder.read("new.ifcZIP")) == [("house.ifc".to_owned(), plain.clone())]);

    folder.run("configure packed.ifc --in-place --family window.family");
    let expected = [members[0], (members[1].0, &plain), members[2]];
    assert!(unpack(folder.read("packed.ifc")) == expected.map(|(name, content)| (name.to_owned(), content.to_vec())));
    folder.run("configure packed.ifc -o again.ifczip --family window.family");
    assert!(folder.read("again.ifczip") == folder.read("packed.ifc"));
}

#[test]
fn an_archive_that_is_not_one_sound_model_is_refused() {
    let folder = Folder::new();
    let house = folder.read("house.ifc");
    let sound = pack(&[("a.ifc", &house)]);
    let stating = |size: u64| {
        let (mut bytes, real) = (sound.clone(), (house.len() as u64).to_le_bytes());
        let at = bytes.windows(8).rposition(|field| field == real).unwrap();
        bytes[at..at + 8].copy_from_slice(&size.to_le_bytes());
        bytes
    };
    for (archive, cause) in [
        (pack(&[]), "holds no .ifc file"),
        (pack(&[("a.txt", b"")]), "holds no .ifc file"),
        (pack(&[("a.ifc", &house), ("b/c.ifc", &house)]), "holds 2 IFC files: a.ifc, b/c.ifc"),
        (pack(&[("a.ifcxml", b"<ifcXML/>")]), "this is ifcXML"),
        (sound[..sound.len() / 2].to_vec(), "cannot be unpacked"),
        (stating(5 << 30), "at most 4 GiB"),
        (stating(100), "cannot be unpacked"),
    ] {
        folder.write("bad.ifczip", archive);
        let ran = folder.run("elements bad.ifczip");
        assert!(ran.status == 2 && ran.err.contains("bad.ifczip") && ran.err.contains(cause), "{cause}: {}", ran.err);
    }
}

#[test]
fn real_archives_are_read_and_written() {
    let (Some(models), folder) = (corpus("ifc"), Folder::new()) else { return };
    let models = std::fs::read_dir(models).unwrap().map(|entry| entry.unwrap().path());
    for model in models.filter(|path| path.extension().is_some_and(|extension| extension == "ifczip")) {
        let ran = finish(folder.command("configure --family window.family -o first.ifczip").arg(&model));
        if ran.status == 2 {
            assert!(ran.err.contains("this is ifcXML"), "{}", ran.err);
            continue;
        }
        folder.run("configure first.ifczip --family window.family -o second.ifczip");
        assert!(folder.read("first.ifczip") == folder.read("second.ifczip"), "{}", model.display());
    }
}
