//! Each kind of constraint, kept and broken.

use step_express::express::Schema;
use step_express::part21::File;
use step_express::validate::{Limits, Report, validate, validate_syntax};

pub(crate) fn file(data: &str) -> File {
    File::read(
        format!("ISO-10303-21;HEADER;FILE_SCHEMA(('S'));ENDSEC;DATA;\n{data}\nENDSEC;END-ISO-10303-21;").into(),
        "x.stp",
    )
    .unwrap()
}

pub(crate) fn report(source: &str, data: &str) -> Report {
    let schema = Schema::parse(source.as_bytes(), "s.exp").unwrap_or_else(|faults| panic!("{faults}"));
    let mut limits = Limits::default();
    limits.steps = 100_000;
    validate(&file(data), &schema, limits)
}

const SCHEMA: &str = r"
SCHEMA base;
  TYPE size = REAL; WHERE positive : SELF > 0; END_TYPE;
  TYPE colour = EXTENSIBLE ENUMERATION OF (red); END_TYPE;
  ENTITY item ABSTRACT SUPERTYPE; code : STRING(3) FIXED; UNIQUE one : code; END_ENTITY;
END_SCHEMA;
SCHEMA s;
  USE FROM base (item AS thing, size, colour);
  TYPE more = ENUMERATION BASED_ON colour WITH (blue); END_TYPE;
  TYPE sizes = LIST [1:2] OF size; END_TYPE;
  TYPE any = SELECT (size, sizes, thing); END_TYPE;
  TYPE narrow = any; WHERE NOT ('S.BOX' IN TYPEOF(SELF)); END_TYPE;
  SUBTYPE_CONSTRAINT kinds FOR thing; ONEOF (box, ball) ANDOR painted; END_SUBTYPE_CONSTRAINT;
  ENTITY box SUBTYPE OF (thing); side : size; DERIVE half : size := side / 2 - 1; END_ENTITY;
  ENTITY cube SUBTYPE OF (box); DERIVE SELF\box.side : size := 4; WHERE half = 1; END_ENTITY;
  ENTITY ball SUBTYPE OF (thing); INVERSE holder : bag_of FOR contents; END_ENTITY;
  ENTITY painted SUBTYPE OF (thing); paint : OPTIONAL colour; WHERE paint <> blue; END_ENTITY;
  ENTITY bag_of; contents : SET [0:2] OF any; END_ENTITY;
  ENTITY narrow_bag SUBTYPE OF (bag_of); SELF\bag_of.contents : SET OF narrow; END_ENTITY;
  ENTITY grid; n : INTEGER; cells : ARRAY [0:n] OF OPTIONAL BOOLEAN; END_ENTITY;
  RULE few FOR (grid, box); WHERE large : SIZEOF(QUERY(g <* grid | g.n > 5)) = 0; many : SIZEOF(box) < 3; END_RULE;
END_SCHEMA;";

#[test]
fn each_kind_of_constraint_is_checked() {
    for (data, expected) in [
        ("#1=BOX('abc',4.);#2=CUBE('abd',*);#3=BAG_OF((#1,SIZES((1.,2.))));#4=GRID(1,(.T.,$));", ""),
        ("#1=(BOX(4.)PAINTED($)THING('abc'));#2=BALL('abd');#3=NARROW_BAG((#2,SIZE(1.)));", ""),
        ("#1=THING('abc');", "#1 subtypes"),
        ("#1=(BALL()BOX(4.)THING('abc'));#2=BAG_OF((#1));", "#1 subtypes"),
        ("#1=(BOX(4.)PAINTED($));", "#1 subtypes"),
        ("#1=(BAG_OF(())GRID(0,($)));", "#1 subtypes"),
        ("#1=CRATE();", "#1 entity"),
        ("#1=BOX('abc');", "#1 entity"),
        ("#1=BOX('ab',4.);", "#1 item.code"),
        ("#1=BOX($,4.);", "#1 item.code"),
        ("#1=BOX(123,4.);", "#1 item.code"),
        ("#1=BOX('abc',*);", "#1 box.side"),
        ("#1=CUBE('abc',4.);", "#1 box.side"),
        ("#1=BOX('abc',1.);", "#1 size.positive"),
        ("#1=BOX('abc',4.);#2=PAINTED('abc',.RED.);", "#2 item.one"),
        ("#1=PAINTED('abc',.BLUE.);", "#1 painted.1"),
        ("#1=PAINTED('abc',.GREEN.);", "#1 painted.paint"),
        ("#1=BALL('abc');", "#1 ball.holder"),
        ("#1=BAG_OF((1.));", "#1 bag_of.contents"),
        ("#1=BAG_OF((#1));", "#1 bag_of.contents"),
        ("#1=BAG_OF((#9));", "#1 reference"),
        ("#1=BAG_OF((SIZE(1.),SIZE(1.)));", "#1 bag_of.contents"),
        ("#1=BAG_OF((SIZES(())));", "#1 bag_of.contents"),
        ("#1=BAG_OF((SIZES((-1.))));", "#1 size.positive"),
        ("#1=NARROW_BAG((#2));#2=BOX('abc',4.);", "#1 narrow.1"),
        ("#1=GRID(1,(.T.));", "#1 grid.cells"),
        ("#1=GRID(0,(.U.));", "#1 grid.cells"),
        ("#7=GRID(6,($,$,$,$,$,$,$));", "#7 few.large"),
        ("#1=CUBE('a  ',*);#2=CUBE('b  ',*);#3=CUBE('c  ',*);", "#0 few.many"),
    ] {
        let report = report(SCHEMA, data);
        let found: Vec<_> =
            report.findings.iter().map(|it| format!("#{} {}", it.instance.unwrap_or(0), it.rule)).collect();
        assert_eq!((&*found.join(", "), report.not_evaluated.len()), (expected, 0), "{data}: {report:?}");
    }
}

#[test]
fn without_a_schema_syntax_and_references_are_checked() {
    let report = validate_syntax(&file("#1=A(#2,(#5));\n#2=B(1 2);\n#3=C();\n#3=C();"));
    let found: Vec<_> = report.findings.iter().map(|it| (it.instance.unwrap(), it.line.unwrap(), &*it.rule)).collect();
    assert_eq!(found, [(1, 2, "reference"), (2, 3, "syntax"), (3, 5, "duplicate")]);
}
