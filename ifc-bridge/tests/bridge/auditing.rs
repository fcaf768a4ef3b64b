use mortise_ifc_bridge::Ids;

use crate::ids_text::{entity, facet, ids, limit, property};
use crate::support::{PANEL, TYPED_PAIR, Text, model};

const FIRE: &str = "Pset_DoorCommon.FireRating";

fn audit(model: &Text, ids: &[u8]) -> Vec<String> {
    let ids = Ids::read(ids, "test.ids").unwrap_or_else(|faults| panic!("{faults}"));
    let audited = ids.audit(&model.building()).unwrap().remove(0);
    let failing = audited.failing.iter().map(|it| format!("#{} {}", it.instance, it.reasons.join("; ")));
    audited.reason.iter().cloned().chain(failing).collect()
}

fn doors_fail(model: &Text, requirement: &str) -> Vec<String> {
    audit(model, ids(&entity("IFCDOOR"), requirement).as_bytes())
}

fn with_property(property: &str) -> Text {
    model(&format!(
        "#90=IFCPROPERTYSET('0set000000000000000000',$,'Set',$,(#92));
         #91=IFCRELDEFINESBYPROPERTIES('0defines00000000000000',$,$,$,(#50),#90);
         #92={property};"
    ))
}

#[test]
fn a_failure_says_what_was_asked_and_what_was_found() {
    let failures = doors_fail(&model(TYPED_PAIR), &(property("", FIRE, "EI30") + &facet("material", &[])));
    let reasons = "needs Pset_DoorCommon.FireRating \"EI30\", but has \"T30\"; needs a material, but has none";
    assert_eq!(failures, [format!("#50 {reasons}"), format!("#60 {reasons}")]);
    let required = ids(&entity("IFCWINDOW"), "").replace("minOccurs=\"0\"", "");
    assert_eq!(audit(&model(""), required.as_bytes()), ["the model needs an object with class IFCWINDOW"]);
    let prohibited = ids(&entity("IFCDOOR"), "").replace("unbounded", "0");
    assert_eq!(audit(&model(""), prohibited.as_bytes()), ["#50 nothing may have class IFCDOOR"]);
}

#[test]
fn values_are_compared_in_si_units_and_by_their_kind() {
    let single = |value: &str| format!("IFCPROPERTYSINGLEVALUE('P',$,{value},$)");
    let range = limit("minExclusive", "2") + &limit("maxInclusive", "5");
    let bounded = |upper, lower| format!("IFCPROPERTYBOUNDEDVALUE('P',$,{upper},{lower},$,$)");
    let date = "IFCDATE('2026-03-01')";
    for (value, wanted, passes) in [
        (single("IFCLENGTHMEASURE(700.)"), limit("maxInclusive", "0.7"), true),
        (single("IFCLENGTHMEASURE(700.)"), limit("maxExclusive", "0.7"), false),
        (single("IFCREAL(1.000002)"), "1".into(), true),
        (single("IFCREAL(1.0000021)"), "1".into(), false),
        (single("IFCINTEGER(42)"), "42.0".into(), false),
        (single("IFCINTEGER(42)"), limit("pattern", ".*"), false),
        (single("IFCREAL(12.25)"), limit("totalDigits", "4") + &limit("fractionDigits", "2"), true),
        (single("IFCREAL(12.25)"), limit("totalDigits", "3"), false),
        (single("IFCREAL(12.25)"), limit("fractionDigits", "1"), false),
        (single(r"IFCLABEL('T\X2\00FC\X0\r')"), limit("length", "3"), true),
        (single(date), limit("minInclusive", "2026-02-28"), true),
        (single(date), limit("minInclusive", "2026-03-02"), false),
        (bounded("IFCREAL(5.)", "IFCREAL(3.)"), range.clone(), true),
        (bounded("IFCREAL(4.)", "$"), range.clone(), false),
        ("IFCPROPERTYLISTVALUE('P',$,(IFCREAL(3.),IFCREAL(6.)),$)".into(), range, false),
        ("IFCPROPERTYLISTVALUE('P',$,(IFCREAL(3.),IFCREAL(6.)),$)".into(), "6".into(), true),
    ] {
        let base = if value.contains(date) { "<xs:restriction base=\"xs:date\">" } else { "<xs:restriction>" };
        let facet = property("", "Set.P", &wanted).replace("<xs:restriction>", base);
        assert_eq!(doors_fail(&with_property(&value), &facet).is_empty(), passes, "{value} {wanted}");
    }
    let width = |value| facet("attribute", &[("name", "OverallWidth"), ("value", value)]);
    assert_eq!([width("0.9"), width("900")].map(|it| doors_fail(&model(""), &it).len()), [0, 1]);
}

#[test]
fn wholes_are_found_through_openings_and_cycles_end() {
    let cyclic = model("#90=IFCRELAGGREGATES('0whole0000000000000000',$,$,$,#50,(#10));");
    for (relation, class, passes) in [
        (" relation=\"IFCRELVOIDSELEMENT IFCRELFILLSELEMENT\"", "IFCWALL", true),
        (" relation=\"IFCRELNESTS\"", "IFCWALL", false),
        ("", "IFCBUILDINGSTOREY", true),
        ("", "IFCSITE", false),
    ] {
        let facet = format!("<partOf{relation}>{}</partOf>", entity(class));
        assert_eq!(doors_fail(&cyclic, &facet).is_empty(), passes, "{facet}");
    }
}

#[test]
fn ifc2x3_names_an_occurrence_after_its_type() {
    let valve = model(
        "#90=IFCFLOWCONTROLLER('0valve0000000000000000',$,$,$,$,$,$,$);
         #91=IFCVALVETYPE('0type00000000000000000',$,$,$,$,$,$,$,$,.CHECK.);
         #92=IFCRELDEFINESBYTYPE('0typed0000000000000000',$,$,$,(#90),#91);",
    );
    let named = ids(
        &facet("entity", &[("name", "IFCVALVE"), ("predefinedType", "CHECK")]),
        &facet("attribute", &[("name", "Name")]),
    );
    assert_eq!(audit(&valve.replace("IFC4", "IFC2X3"), named.as_bytes()), ["#90 needs Name, but has none"]);
    assert!(audit(&valve, named.as_bytes()).is_empty());
}

#[test]
fn files_as_people_save_them_give_the_same_result() {
    let model = with_property(r"IFCPROPERTYSINGLEVALUE('P',$,IFCLABEL('\X2\017E\X0\'),$)");
    let clean = ids(&entity("IFCDOOR"), &(property("", "Set.P", "ž") + &property("", "Set.Q", "")));
    let declared = |encoding: &str| format!("<?xml version='1.0' encoding='{encoding}'?>\r\n{clean}");
    let legacy =
        |encoding: &str, byte: u8| declared(encoding).split('ž').map(str::as_bytes).collect::<Vec<_>>().join(&byte);
    let prefixed = clean.replace('<', "<i:").replace("<i:/", "</i:").replace("xmlns=", "xmlns:i=");
    let draft = clean
        .replace("baseName", "name")
        .replace("IFCDOOR", "IfcDoor")
        .replace("ifcVersion", "minOccurs='1' ifcVersion");
    let expected = audit(&model, clean.as_bytes());
    assert_eq!(expected, ["#50 needs Set.Q, but has none"]);
    for saved in [
        format!("\u{feff}{}", declared("utf-16")).into_bytes(),
        format!("\n\n{}", declared("ISO-8859-2")).into_bytes(),
        format!("\u{feff}{}", declared("utf-16")).encode_utf16().flat_map(u16::to_be_bytes).collect(),
        legacy("ISO-8859-2", 0xBE),
        legacy("UTF-8", 0x9E),
        format!("<!DOCTYPE ids>{prefixed}").into_bytes(),
        clean.replace('ž', "\n  <!-- a -->&#x17E;\n").replace("Set<", "S<![CDATA[et]]><").into_bytes(),
        draft.into_bytes(),
    ] {
        assert!(Ids::recognises(&saved));
        assert_eq!(audit(&model, &saved), expected, "{}", String::from_utf8_lossy(&saved));
    }
}

#[test]
fn what_is_unclear_or_unsafe_is_refused_with_its_line() {
    let asking = |requirement: &str| ids(&entity("IFCDOOR"), requirement);
    for (text, message) in [
        (asking("<proprety/>"), "test.ids:4: <requirements> cannot hold <proprety>"),
        (asking(&property("cardinality='maybe'", FIRE, "")), "test.ids:4: `maybe` is not a cardinality"),
        (asking(&property("", FIRE, &limit("pattern", "(a"))), "test.ids:4: <pattern> needs a regular expression"),
        (asking(&property("", FIRE, &limit("minInclusive", "1,5"))), "test.ids:4: <minInclusive> needs a number"),
        (ids(&entity("IfcDoor"), ""), "test.ids:3: the class IfcDoor must be written as IFCDOOR"),
        (asking(&("<a>".repeat(100_000) + &"</a>".repeat(100_000))), "test.ids:4: elements are nested more than"),
        (
            format!("<!DOCTYPE ids [<!ENTITY a 'a'>]>{}", asking("")),
            "test.ids:1: the file may not declare XML entities",
        ),
        (asking("").replace("</ids>", ""), "test.ids:4: the file ends in the middle"),
    ] {
        let fault = Ids::read(text.as_bytes(), "test.ids").unwrap_err().to_string();
        assert!(fault.starts_with(message), "{fault}");
    }
    let misspelt = Ids::read(ids(&entity("IFCDOR"), "").as_bytes(), "test.ids").unwrap();
    assert_eq!(misspelt.notes(), ["test.ids:3: no version of IFC has a class IFCDOR"]);
}

#[test]
fn retyping_keeps_common_properties_and_classifications() {
    let typed = model(TYPED_PAIR).with(
        "#80=IFCCLASSIFICATION($,$,$,'System',$,$,$);
         #81=IFCCLASSIFICATIONREFERENCE($,'32.31',$,#80,$,$);
         #82=IFCRELASSOCIATESCLASSIFICATION('0classed00000000000000',$,$,$,(#70),#81);",
    );
    let with_own_set = typed.with(
        "#90=IFCPROPERTYSET('0set000000000000000000',$,'Pset_DoorCommon',$,(#92));
         #91=IFCRELDEFINESBYPROPERTIES('0defines00000000000000',$,$,$,(#50),#90);
         #92=IFCPROPERTYSINGLEVALUE('IsExternal',$,IFCBOOLEAN(.T.),$);",
    );
    let kept =
        property("", "Pset_DoorCommon.AcousticRating", "32 dB") + &facet("classification", &[("value", "32.31")]);
    for before in [typed, with_own_set] {
        let after = before.configured();
        assert_eq!(doors_fail(&after, &kept), [""; 0]);
        assert_eq!(after.0.matches("'Pset_DoorCommon'").count(), 3, "those of two types, and one of the element");
        let silent =
            before.configure(&PANEL.replace("FireRating = fire", "FireRating = fire when fire == EI60"), &[50]);
        assert_eq!(silent.property(50, "Pset_DoorCommon", "FireRating"), None);
    }
}

#[test]
fn a_value_of_the_wrong_kind_for_a_standard_property_is_an_error() {
    for provision in
        ["IsExternal = \"yes\"", "Reference = true", "Infiltration = width", "GlazingAreaFraction = \"half\""]
    {
        let source = PANEL.replace("SecurityRating = \"RC2\"", provision);
        let fault = model("").try_configure(&source, &[50]).unwrap_err();
        assert!(fault.message().contains("but the standard makes that an IFC"), "{fault}");
    }
}
