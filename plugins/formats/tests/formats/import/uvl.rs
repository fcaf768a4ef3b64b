//! UVL at the Boolean level.

use mortise_model::{Body, Expr, Op, RuleKind};

use super::{as_saved, assert_survives_damage, assert_survives_step, read, rule_texts, selections, uvl, variants};

const LAMP: &str = r#"namespace Lighting
include
    Boolean.group-cardinality
features // the tree
    Lamp {abstract, note 'a // b', old "it's 1.5 m", sizes [1, -2.5, {deep true}], box {depth .5}}
        mandatory
            Boolean Foot
        alternative
            "Weiß (matt)" {watt 5}
            Black {watt 8,
    constraint Black => Timer}
        /* any two
           will do */
        [2]
            Timer
            Dimmer {constraints [!Dimmer | Foot]}

            Sensor
constraints
    !(Dimmer & // not both
Sensor)
    sum(watt) / Black.watt < 2 | Sensor
"#;

#[test]
fn the_tree_and_the_constraints_become_rules_in_plain_words() {
    let family = uvl(LAMP);
    assert_eq!(family.name, "Lighting");
    let expected = [
        "5: Lamp is the root",
        "7: Foot needs its parent Lamp",
        "7: Foot is mandatory in Lamp",
        "9: Weiß (matt) needs its parent Lamp",
        "10: Black needs its parent Lamp",
        "15: Timer needs its parent Lamp",
        "16: Dimmer needs its parent Lamp",
        "18: Sensor needs its parent Lamp",
        "8: Lamp needs one of Weiß (matt), Black",
        "8: Lamp allows at most one of Weiß (matt), Black",
        "14: Lamp needs at least 2 of Timer, Dimmer, Sensor",
        "14: Lamp allows at most 2 of Timer, Dimmer, Sensor",
        "11: Black => Timer",
        "16: !Dimmer | Foot",
        "20: !(Dimmer & Sensor)",
        "22: sum(watt) / Black.watt < 2 | Sensor",
    ];
    assert_eq!(rule_texts(&family), expected);
    assert_eq!(family.rules.iter().position(|rule| rule.kind == RuleKind::Product), Some(12));
    assert_eq!(
        selections(&family),
        ["Foot Black Timer Dimmer", "Foot Black Timer Sensor", "Foot Weiß (matt) Timer Sensor"]
    );
    assert_survives_step(&family);
}

#[test]
fn each_kind_of_group_has_its_number_of_variants() {
    let groups = ["mandatory", "optional", "or", "alternative", "[2]", "[2..3]", "[3..*]", "[0..1]", "[0]", "[5..9]"];
    for (group, count) in groups.into_iter().zip([1, 16, 15, 4, 6, 10, 5, 5, 1, 0]) {
        let family = uvl(&format!("features\n R\n  optional\n   P\n    {group}\n     A\n     B\n     C\n     D"));
        assert_eq!(variants(&family).len(), 1 + count, "{group}: one variant is without P");
    }
}

#[test]
fn operators_bind_as_in_the_grammar() {
    let with = |constraint| {
        selections(&uvl(&format!("features\n R\n  optional\n   A\n   B\n   C\nconstraints\n {constraint}")))
    };
    assert_eq!(with("!A & B"), ["B", "B C"]);
    assert_eq!(with("A | B & C"), ["A", "A B", "A B C", "A C", "B C"]);
    assert_eq!(with("A | B => C"), ["", "A B C", "A C", "B C", "C"]);
    assert_eq!(with("A <=> B => C"), ["A", "A B C", "A C", "B"]);
    assert_eq!(with("A => B => C"), ["A", "A B C", "A C", "B C", "C"]);
    assert_eq!(with("(A | false) & !!B & true"), ["A B", "A B C"]);
}

#[test]
fn a_long_constraint_is_one_flat_rule_with_a_short_text() {
    let family = uvl(&format!("features\n R\nconstraints\n R{}", " & (R & (R | R))".repeat(20_000)));
    let Body::Condition(Expr::Apply(Op::And, operands)) = &family.rules[1].body else { panic!("not a conjunction") };
    assert_eq!(operands.len(), 40_001);
    assert!(family.rules[1].text.len() < 210 && family.rules[1].text.ends_with('…'));
}

#[test]
fn a_large_group_names_its_first_features() {
    let children: String = (1..=50).map(|number| format!("   F{number}\n")).collect();
    let family = uvl(&format!("features\n R\n  or\n{children}"));
    assert_eq!(rule_texts(&family).last().unwrap(), "3: R needs one of F1, F2, F3 and 47 more");
}

#[test]
fn the_tree_may_be_deep() {
    let level = |depth: usize| format!("{0} F{depth}\n{0}  mandatory\n", " ".repeat(2 * depth));
    let text = format!("features\n{}{}Leaf", (0..1000).map(level).collect::<String>(), " ".repeat(2001));
    assert_eq!(uvl(&text).variables.len(), 1001);
}

#[test]
fn files_as_editors_save_them_give_the_same_family_and_lines() {
    let indented: String = LAMP.lines().map(|line| format!("  {line} \t\n")).collect();
    let respaced = [LAMP.replace("    ", "\t"), LAMP.replace("    ", "\u{a0}"), indented].map(String::into_bytes);
    for bytes in as_saved(LAMP).into_iter().chain(respaced) {
        let family = read("LAMP.UVL", bytes).unwrap();
        assert_eq!((rule_texts(&family), family), (rule_texts(&uvl(LAMP)), uvl(LAMP)));
    }
}

#[test]
fn damaged_files_are_read_or_refused() {
    assert_survives_damage("lamp.uvl", LAMP);
}
