//! Models whose text is raw bytes of some code page.

use encoding_rs::{BIG5, EUC_KR, Encoding, GB18030, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251};

use crate::one_door::one_door;
use crate::support::Folder;

const CONFIGURE: &str = "configure in.ifc --family door.family -o out.ifc --json";

fn folder(page: &'static Encoding, name: &str) -> Folder {
    let folder = Folder::new();
    folder.write("in.ifc", page.encode(&one_door("$", "", "").replace("'Door'", &format!("'{name}'"))).0);
    folder
}

#[test]
fn a_schedule_shows_the_code_page_and_the_bytes_stay() {
    // The second byte of 表 is a backslash.
    for (page, name) in [
        (GB18030, "楼梯间门"),
        (SHIFT_JIS, "表ドア"),
        (BIG5, "大門"),
        (EUC_KR, "방화문"),
        (WINDOWS_1251, "Дверь 1"),
        (WINDOWS_1250, "Dveře"),
    ] {
        let folder = folder(page, name);
        folder.write("s.csv", format!("Name,Fire Rating\n{name},EI30\n"));
        let mut workbook = rust_xlsxwriter::Workbook::new();
        workbook.add_worksheet().write_row_matrix(0, 0, [["Name", "Fire Rating"], [name, "EI30"]]).unwrap();
        workbook.save(folder.path("s.xlsx")).unwrap();
        for schedule in ["s.csv", "s.xlsx"] {
            let ran = folder.run(&format!("{CONFIGURE} --requirements {schedule}"));
            assert_eq!(ran.element(name)["values"]["fire"], "EI30");
            assert!(ran.err.contains(page.name()), "{}", ran.err);
            let raw = page.encode(name).0;
            assert!(folder.read("out.ifc").windows(raw.len()).any(|bytes| *bytes == *raw));
        }
    }
}

#[test]
fn it_can_be_stated_and_a_project_keeps_it() {
    let folder = folder(WINDOWS_1251, "Дверь");
    folder.run(&format!("{CONFIGURE} --code-page cp1251 --save p.mortise")).element("Дверь");
    folder.run("configure p.mortise --json").element("Дверь");
    folder.edit("p.mortise", "cp1251", "klingon");
    for ran in [folder.run("configure p.mortise"), folder.run(&format!("{CONFIGURE} --code-page utf-16"))] {
        assert!(ran.status == 2 && ran.err.contains("there is no code page"), "{}", ran.err);
    }
}

#[test]
fn a_unicode_model_is_not_read_in_a_stated_code_page() {
    let ran = folder(encoding_rs::UTF_8, "Дверь").run(&format!("{CONFIGURE} --code-page gb18030"));
    ran.element("Дверь");
    assert!(ran.err.contains("is not used"), "{}", ran.err);
}
