//! What rules can say of time.

use crate::value::named::named;
use crate::{ActivityId, ResourceId};

named! {
    /// How one activity lies in time to another: the thirteen relations of Allen, and plain precedence.
    Relation {
        /// It ends some time before the other starts.
        Before "before"
        /// It starts earlier, and ends as the other starts.
        Meets "meets"
        /// It starts earlier, and ends while the other is under way.
        Overlaps "overlaps"
        /// They start together, and it ends earlier.
        Starts "starts"
        /// It starts later and ends earlier.
        During "during"
        /// It starts later, and they end together.
        Finishes "finishes"
        /// They start together and end together.
        Equals "equals"
        /// The other is before it.
        After "after"
        /// The other meets it.
        MetBy "met_by"
        /// The other overlaps it.
        OverlappedBy "overlapped_by"
        /// The other starts it.
        StartedBy "started_by"
        /// The other is during it.
        Contains "contains"
        /// The other finishes it.
        FinishedBy "finished_by"
        /// It ends no later than the other starts.
        Precedes "precedes"
    }
}

/// A fact about a plan, which only rules and a process's objectives can use. Times are plain numbers of steps.
/// It has no value if an activity that it names does not take place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Timing {
    /// When an activity starts.
    Start(ActivityId),
    /// When it ends.
    End(ActivityId),
    /// When the last activity ends, or 0.
    Makespan,
    /// Whether the first activity lies so to the second.
    Relation(Relation, ActivityId, ActivityId),
    /// Whether a resource's level always stays from zero to its most.
    Suffices(ResourceId),
}
