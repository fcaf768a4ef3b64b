//! The steps of a plan as the dates and durations of ISO 8601. All time counts: there are no nights or holidays.

use chrono::{Datelike, NaiveDateTime, TimeDelta};
use mortise_model::{Dimension, Family, Number};
use step_express::Diagnostic;

const DAY: i64 = 86_400_000;
/// Other years need a sign, which few programs read.
const YEARS: std::ops::RangeInclusive<i32> = 1..=9999;

pub(crate) struct Calendar {
    start: NaiveDateTime,
    /// In milliseconds, if that is not too large a number.
    step: Option<Number>,
}

/// In the words of IFC.
pub(crate) struct Period {
    pub(crate) start: String,
    pub(crate) finish: String,
    pub(crate) duration: String,
}

impl Calendar {
    pub(crate) fn new(start: &str, family: &Family) -> Result<Self, Diagnostic> {
        let mut completed = ["", ":00", "T00:00:00"].iter().filter_map(|rest| format!("{start}{rest}").parse().ok());
        // A year of two digits would be read as one in antiquity.
        let has_full_year = start.find('-') == Some(4);
        let start =
            completed.find(|it: &NaiveDateTime| has_full_year && YEARS.contains(&it.year())).ok_or_else(|| {
                Diagnostic::new(format!("the start \"{start}\" is not a date"))
                    .with_hint("write it as 2027-03-01 or 2027-03-01T08:00, without a time zone")
                    .about_options(&["start"])
            })?;
        let step = &family.process.step;
        let unit = if step.unit.dimension() == Dimension::NONE { DAY } else { 1000 };
        Ok(Self { start, step: step.base().and_then(|step| step.times(Number::whole(unit))) })
    }

    pub(crate) fn period(&self, start: u32, end: u32) -> Result<Period, Diagnostic> {
        let moment = |steps: u32| {
            let offset = i64::try_from(self.step?.times(steps.into())?.round().to_whole()?).ok()?;
            let moment = self.start.checked_add_signed(TimeDelta::try_milliseconds(offset)?)?;
            YEARS.contains(&moment.year()).then_some(moment)
        };
        let (start, finish) = moment(start)
            .zip(moment(end))
            .ok_or_else(|| Diagnostic::new("the work would end after the year 9999").about_options(&["start"]))?;
        let text = |moment: NaiveDateTime| format!("{}T{}", moment.date(), moment.time());
        Ok(Period { start: text(start), finish: text(finish), duration: duration((finish - start).num_milliseconds()) })
    }
}

fn duration(milliseconds: i64) -> String {
    let part = |number: i64, letter: char| if number == 0 { String::new() } else { format!("{number}{letter}") };
    let (days, rest) = (milliseconds / DAY, milliseconds % DAY);
    if rest == 0 {
        return format!("P{days}D");
    }
    let seconds = match (rest / 1000 % 60, rest % 1000) {
        (whole, 0) => part(whole, 'S'),
        (whole, fraction) => format!("{whole}.{fraction:03}S"),
    };
    format!("P{}T{}{}{seconds}", part(days, 'D'), part(rest / 3_600_000, 'H'), part(rest / 60_000 % 60, 'M'))
}
