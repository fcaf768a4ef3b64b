//! The facts of a plan that rules on time ask for.

use super::Value::{self, Bool, Number};
use crate::{ActivityId, Relation, Timing};

/// What the evaluator knows of a plan.
pub(crate) struct Times {
    pub(crate) intervals: Vec<Option<(u32, u32)>>,
    pub(crate) suffices: Vec<bool>,
}

impl Times {
    pub(crate) fn value(&self, timing: Timing) -> Option<Value> {
        let of = |id: ActivityId| self.intervals[id.index()];
        Some(match timing {
            Timing::Start(id) => Number(of(id)?.0.into()),
            Timing::End(id) => Number(of(id)?.1.into()),
            Timing::Makespan => Number(self.intervals.iter().flatten().map(|it| it.1).max().unwrap_or(0).into()),
            Timing::Relation(relation, a, b) => Bool(relates(relation, of(a)?, of(b)?)),
            Timing::Suffices(id) => Bool(self.suffices[id.index()]),
        })
    }
}

pub(crate) fn relates(relation: Relation, a: (u32, u32), b: (u32, u32)) -> bool {
    match relation {
        Relation::Before => a.1 < b.0,
        Relation::Meets => a.0 < b.0 && a.1 == b.0,
        Relation::Overlaps => a.0 < b.0 && b.0 < a.1 && a.1 < b.1,
        Relation::Starts => a.0 == b.0 && a.1 < b.1,
        Relation::During => b.0 < a.0 && a.1 < b.1,
        Relation::Finishes => b.0 < a.0 && a.1 == b.1,
        Relation::Equals => a == b,
        Relation::After => relates(Relation::Before, b, a),
        Relation::MetBy => relates(Relation::Meets, b, a),
        Relation::OverlappedBy => relates(Relation::Overlaps, b, a),
        Relation::StartedBy => relates(Relation::Starts, b, a),
        Relation::Contains => relates(Relation::During, b, a),
        Relation::FinishedBy => relates(Relation::Finishes, b, a),
        Relation::Precedes => a.1 <= b.0,
    }
}
