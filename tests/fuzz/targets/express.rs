//! EXPRESS schemas, whose rules are then run on a small population.
#![no_main]

use mortise_fuzz::accepted;
use step_express::express::Schema;
use step_express::part21::File;
use step_express::validate::{Limits, validate};

const POPULATION: &str = "ISO-10303-21;HEADER;FILE_SCHEMA(('S'));ENDSEC;DATA;
    #1=BOX('abc',4.);#2=CUBE('abd',*);#3=BAG_OF((#1,SIZES((1.,2.))));#4=GRID(1,(.T.,$));
    #5=(BOX(4.)PAINTED(.RED.)THING('abc'));#6=PROBE(9223372036854775807,'t\\X\\FCr',(3,1,2),\"0F\");
    ENDSEC;END-ISO-10303-21;";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(schema) = accepted(Schema::parse(bytes, "fuzz.exp")) else { return };
    schema.entities().for_each(drop);
    let mut limits = Limits::default();
    limits.steps = 5000;
    validate(&File::read(POPULATION.into(), "fuzz.stp").expect("it is well formed"), &schema, limits);
});
