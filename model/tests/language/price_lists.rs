//! Grids, lookups, curves, values from sheets, translations, shared files and units.

use mortise_model::{Datum, Family};

use crate::{chosen, family, outcome, variants, with_files};

const SIZES: &str =
    "requirement width \"Width\" de \"Breite\" : 600..1000 mm\nrequirement height aka \"Höhe\" : 1900..2200 mm\n";

fn grid(csv: &str) -> Result<Family, String> {
    let statement = "grid base \"The price\" : EUR (height up, width up) from \"g.csv\"";
    with_files(&format!("{SIZES}{statement}"), &[("g.csv", csv.as_bytes())])
}

#[test]
fn a_grid_gives_the_next_size_up_however_it_is_laid_out() {
    for csv in [
        ",750,875\n2000,1010.5,20\n2125,30,on request\n",
        "Preisliste 2027;;\n;;\nHöhe \\ Breite;750;875\n2000;1.010,50;20,-\n2125;30;a. A.\nPreise netto;;\n",
        ",,Width,\nHeight,,up to 750,up to 875\n,up to 2000,€ 1010.50,20 EUR\n,up to 2125,30,P.O.A.\n",
        "Maße in cm,60-75,\"75,1-87,5\"\n190-200,\"1010,5\",20\n\"200,1-212,5\",30,a.A.\n",
        "size [cm],87.5,75\n212.5,auf Anfrage,30\n200,20,1010.5\n",
    ] {
        let family = grid(csv).unwrap_or_else(|fault| panic!("{fault}\n{csv}"));
        for (values, expected) in [
            ("width=600 height=1900", "1010.5"),
            ("width=750 height=2000", "1010.5"),
            ("width=751 height=2000", "20"),
            ("width=750 height=2001", "30"),
            ("width=751 height=2001", "The price is on request for this height, width"),
            ("width=876 height=2000", "The price is not listed"),
            ("width=600 height=2126", "The price is not listed"),
        ] {
            let found = outcome(&family, values, "base");
            assert!(
                found == format!("{expected} EUR") || found.contains(&format!("\"{expected}")),
                "{values}: {found}\n{csv}"
            );
        }
    }
}

#[test]
fn a_new_price_in_a_grid_is_one_difference() {
    let rows: String = (0..4).map(|row| format!("{},1{row},2{row},3{row},4{row}\n", 1900 + 100 * row)).collect();
    let [old, new] =
        [rows.clone(), rows.replace(",32,", ",35,")].map(|rows| grid(&format!(",700,800,900,1000\n{rows}")).unwrap());
    let differences = new.differences_from(&old);
    let [only] = &differences[..] else { panic!("{differences:?}") };
    assert_eq!(only.name, "base for width 801..900 mm, height 2001..2100 mm");
    assert_eq!([only.old.as_deref(), only.new.as_deref()], [Some("32 EUR"), Some("35 EUR")]);
}

#[test]
fn a_gap_in_a_grid_does_not_get_its_neighbours_price() {
    let family = grid(",750,875\n2000,,20\n2200,30,-\n").unwrap();
    assert!(outcome(&family, "width=700 height=2000", "base").contains("is not listed"));
    assert!(outcome(&family, "width=800 height=2100", "base").contains("is not listed"));
}

#[test]
fn a_grid_that_cannot_be_trusted_is_refused() {
    for (csv, cause) in [
        (",750,875\n2000,10,2O\n", "cell C2"),
        ("Breite \\ Höhe,2000,2125\n750,10,20\n", "the rows of this grid are for `width`"),
        (",750,875\n2000,10,20\n2000,10,21\n", "is listed twice"),
        (",750,875\n2000,10,20\nT30,750,875\n2125,1,2\n", "cell A3"),
        (",750,875,Zuschlag\n2000,10,20,5\n", "cell D1"),
        ("H,75O,875,1000\n2000,10,20,30\n", "cell B1"),
        (",75O,875\nbis 2000,10,20\nbis 2125,30,40\n", "no row has the values for the columns"),
        (",,Höhe,\n,,2000,2125\nWidth,750,10,20\n", "the rows of this grid are for `width`"),
        (",750,875\n2000,10.5,1.210\n", "between thousands"),
        (",ab 750,ab 875\n2000,10,20\n", "no row has the values for the columns"),
        (",750,875\n2000,10 EUR,20 kg\n", "not of the same kind"),
    ] {
        let fault = grid(csv).unwrap_err();
        assert!(fault.contains(cause) && fault.contains("g.csv"), "{fault}");
    }
}

#[test]
fn a_variable_picks_the_sheet_of_a_grid() {
    let mut book = rust_xlsxwriter::Workbook::new();
    for (name, price) in [("Grid plain", 100), ("Grid T30", 200)] {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        sheet.write_row(0, 1, [800, 1000]).unwrap().write_row(1, 0, [2200, price, price + 1]).unwrap();
    }
    let body = format!(
        "{SIZES}attribute fire : one of {{ plain, T30 }}\ngrid base (height up, width up) from \"p.xlsx\" sheet \"Grid {{fire}}\""
    );
    let family = with_files(&body, &[("p.xlsx", &book.save_to_buffer().unwrap())]).unwrap();
    assert_eq!(["fire=plain", "fire=T30 width=801"].map(|it| outcome(&family, it, "base")), ["100", "201"]);
}

#[test]
fn a_grid_means_what_the_workbook_shows() {
    use rust_xlsxwriter::{Format, Workbook, Worksheet};
    let price = |fill: &dyn Fn(&mut Worksheet)| {
        let mut book = Workbook::new();
        let sheet = book.add_worksheet();
        sheet.write_row(0, 1, [700, 800, 1000]).unwrap().write_row(1, 0, [2200, 99]).unwrap();
        fill(sheet);
        let body = format!("{SIZES}grid base : EUR (height up, width up) from \"p.xlsx\"");
        with_files(&body, &[("p.xlsx", &book.save_to_buffer().unwrap())])
            .map_or_else(|it| it, |it| outcome(&it, "width=900", "base"))
    };
    for (value, code, expected) in [
        (210, "#,##0.00 [$€-407]", "210 EUR"),
        (210, "[$CHF] #,##0.00", "it is shown in CHF"),
        (210, "\"$\"#,##0", "it is shown in $"),
        (0, "0.00", "0 EUR"),
        (0, "0;-0;\"a.A.\"", "is on request"),
        (0, "_-* #,##0_-;-* #,##0_-;_-* \"-\"??_-", "its format shows no number"),
    ] {
        let found =
            price(&|sheet| _ = sheet.write_with_format(1, 3, value, &Format::new().set_num_format(code)).unwrap());
        assert!(found.contains(expected), "{code}: {found}");
    }
    assert_eq!(price(&|sheet| _ = sheet.write(1, 3, "1.210,-").unwrap()), "1210 EUR");
    assert!(price(&|sheet| _ = sheet.write(1, 3, "1.210").unwrap()).contains("between thousands"));
    assert_eq!(price(&|sheet| _ = sheet.merge_range(1, 2, 1, 3, "150", &Format::new()).unwrap()), "150 EUR");
}

#[test]
fn lookups_agree_with_a_plain_search() {
    for pattern in 0_u32..3 * 81 {
        let rounding = ["up", "down", ""][pattern as usize % 3];
        let cell = |row: u32| ["7", "8", "\"on request\""][(pattern / 3_u32.pow(row + 1) % 3) as usize];
        let rows: Vec<_> = [2, 3, 6, 7].into_iter().zip((0..4).map(cell)).chain([(9, "1")]).collect();
        let written: String = rows.iter().map(|(key, value)| format!("{key}: {value}; ")).collect();
        let family = family(&format!("attribute x : 1..10\nlookup y (x {rounding}) {{ {written}}}"));
        let found = Vec::from_iter(
            variants(&family).iter().map(|it| format!("{}={}", it.get("x").unwrap(), it.get("y").unwrap())),
        );
        let expected = (1..=10).filter_map(|x| {
            let (_, value) = match rounding {
                "up" => rows.iter().find(|(key, _)| *key >= x),
                "down" => rows.iter().rfind(|(key, _)| *key <= x),
                _ => rows.iter().find(|(key, _)| *key == x),
            }?;
            (!value.contains("request")).then(|| format!("{x}={value}"))
        });
        assert_eq!(found, expected.collect::<Vec<_>>(), "{rounding} {written}");
    }
}

#[test]
fn a_long_lookup_finds_its_columns_by_their_headings() {
    let rows: String = (0..2000).map(|at| format!("{},oak,{},x\n{},ash,-,x\n", at + 1, at * 3, at + 1)).collect();
    let csv = format!("Length [cm],Wood,List price [EUR],Remark\n{rows}");
    let body = "attribute length : 1..20000 mm\nattribute wood : one of { oak, ash }\nattribute planed : bool
        lookup extra (wood, length up) when planed from \"l.csv\" column \"List price\"";
    let family = with_files(body, &[("l.csv", csv.as_bytes())]).unwrap();
    assert_eq!(outcome(&family, "planed=yes length=12341", "extra"), "3702 EUR");
    assert!(outcome(&family, "planed=yes wood=ash", "extra").contains("extra is not listed"));
    let slip = with_files(body, &[("l.csv", csv.replacen("7,oak", "7,oka", 1).as_bytes())]).unwrap_err();
    assert!(slip.contains("l.csv:14") && slip.contains("did you mean `oak`"), "{slip}");
    assert_eq!(outcome(&family, "planed=no wood=ash", "extra"), "0 EUR");
    assert_eq!(
        outcome(&Family::parse(&family.to_source().unwrap(), "").unwrap(), "planed=yes length=12341", "extra"),
        "3702 EUR"
    );
}

#[test]
fn a_curve_over_a_finite_variable_is_exact_and_ends_where_it_ends() {
    let family = family("attribute flow : 0..9\ncurve head { 1: 1; 4: 2; 7: 0 }\nlet h = head(flow)\nrule h * 3 >= 4");
    assert!(family.rules.iter().all(|rule| family.is_exact(rule.expressions())));
    assert_eq!(crate::listed(&family), ["2", "3", "4", "5"]);
}

#[test]
fn values_titles_and_colours_come_from_a_sheet() {
    let rows: String =
        (1000..1200).map(|code| format!("{code},RAL {code},Farbe {code},#00{code},{} %\n", code % 7)).collect();
    let colours = format!("colour,title,title de,hex,surcharge\n{rows}");
    let body = "attribute colour : one of from \"c.csv\"\nattribute width : one of from \"w.csv\"
        let price = width.price * (1 + colour.surcharge)
        shape { materials from \"c.csv\"\n box b at (0, 0, 0) size (width, 1 m, 1 m) material colour }";
    let widths: &[u8] = b"width [mm],price [EUR]\n900,200\n800,100\n";
    let family = with_files(body, &[("c.csv", colours.as_bytes()), ("w.csv", widths)]).unwrap();
    assert!(family.modules.is_empty());
    for family in [&family, &Family::parse(&family.to_source().unwrap(), "").unwrap()] {
        let variant = chosen(family, "colour=1199 width=900").unwrap();
        assert_eq!(variant.get("price").unwrap().to_string(), "204 EUR");
        assert_eq!(
            (&*variant.solids()[0].material.title, variant.solids()[0].material.colour),
            ("RAL 1199", [0, 0x11, 0x99])
        );
        assert_eq!(family.translated("RAL 1003", "de"), "Farbe 1003");
        let asked = family.interpret(family.lookup("colour").unwrap(), &Datum::text("farbe 1003"), "").unwrap();
        assert_eq!(asked.requirement.describe(family), "colour = 1003");
    }
}

#[test]
fn titles_and_rules_have_one_translation_in_each_language() {
    let body = "attribute a \"Width\" de \"Breite\" fr \"Largeur\" : bool\nrule \"Wide\" de \"Breit\": a\nlanguage nl from \"t.csv\"";
    let family = with_files(body, &[("t.csv", b"title,nl,it\nWidth,Breedte,\nUnused,Ongebruikt,\n")]).unwrap();
    assert_eq!(family.languages(), ["de", "fr", "nl"]);
    assert_eq!(["de", "nl", "it"].map(|language| family.translated("Width", language)), ["Breite", "Breedte", "Width"]);
    assert_eq!((family.translated("Wide", "de"), family.wordings.len()), ("Breit", 4));
    let fault = with_files("attribute a \"W\" de \"B\" : bool\nlanguage de { \"W\": \"C\" }", &[]).unwrap_err();
    assert!(fault.contains("is already \"B\""), "{fault}");
}

#[test]
fn families_share_files_and_faults_name_the_right_one() {
    let files = |hinge: &'static str| {
        [
            (
                "shared/locks.family",
                "include \"hinge.family\"\nworking module lock { instances from \"locks.csv\" }".as_bytes(),
            ),
            ("shared/locks.csv", b"lock,price [EUR]\nA,5\n"),
            ("shared/hinge.family", hinge.as_bytes()),
        ]
    };
    let body = "include \"shared/locks.family\"\ninclude \"shared/hinge.family\"\npart hinges : Hinge[2]\nlet price = total(price)";
    let family =
        with_files(body, &files("include \"locks.family\"\ncomponent Hinge { price = 2 EUR }\nrule lock is A"))
            .unwrap();
    assert_eq!(outcome(&family, "", "price"), "9 EUR");
    assert_eq!(family.rules[0].place.to_string(), "shared/hinge.family:3");
    let fault = with_files(body, &files("\ncomponent Hinge { price = 2 EUR + nothing }")).unwrap_err();
    assert!(fault.contains("shared/hinge.family:2"), "{fault}");
    let fault = with_files("\ninclude \"gone.family\"", &[]).unwrap_err();
    assert!(fault.contains("f.family:3") && fault.contains("cannot be read"), "{fault}");
}

#[test]
fn what_release_0_1_read_as_text_or_names_stays_so() {
    let motors: &[(&str, &[u8])] = &[("m.csv", b"motor,speed,idle [rpm],valid to\nA,1450 rpm,600,2027-06-30\n")];
    let module = "working module motor { instances from \"m.csv\" }\n";
    let old = with_files(
        &format!("{module}let a = motor.speed\nlet b = motor.idleRpm + 2000-10-20\nlet c = motor.validTo"),
        motors,
    )
    .unwrap();
    let variant = chosen(&old, "").unwrap();
    let expected = [Datum::text("1450 rpm"), Datum::whole(2570), Datum::text("2027-06-30")];
    assert_eq!(["a", "b", "c"].map(|name| variant.get(name).unwrap()), expected);
    let new = with_files(&format!("{module}let a : Hz = motor.speed + motor.idle + 50 rpm"), motors).unwrap();
    assert_eq!(outcome(&new, "", "a"), "35 Hz");
    let named = family(
        "attribute order : bool\nattribute test : bool\nattribute grid : bool\norder includes test\ntest and order excludes grid",
    );
    assert_eq!(variants(&named).len(), 5);
}

#[test]
fn pieces_without_statements_are_counted_along_a_path() {
    let family = family(
        "part tables : Table[0..2]\ncomponent Table { part chairs : Chair[1..2] }\nlet places = count(tables.chairs)",
    );
    let places = Vec::from_iter(variants(&family).iter().map(|it| it.get("places").unwrap().to_string()));
    assert_eq!(places, ["0", "1", "2", "2", "3", "3", "4"]);
}
