//! Who gets in: one call decided forwards, and all holders at once by working backwards from
//! what services demand. The time is an argument.
//!
//! `docs/access.md` gives the model.

mod admissions;
mod alternatives;
mod audience;
mod audience_summary;
mod border;
mod callable;
mod check;
mod compare;
mod crossings;
mod decide;
mod demand_cache;
mod demands;
mod difference;
mod enforcing;
mod engine;
mod grid;
mod guards;
mod holders;
mod loans;
mod matrix;
mod members;
mod network;
mod risky_fixes;
mod route;
mod stand_ins;
mod unexpired;
mod witness;

pub use self::audience::{Audience, DomainAudience, Needs, RestatedRule};
pub use self::audience_summary::Standing;
pub use self::check::FindingTally;
pub use self::check::{
    AcceptanceReview, AcceptanceStatus, CappedReport, Crossing, Finding, FindingChoice, Report,
    TestResult, Unlisted,
};
pub use self::check::{
    Cause, CauseRecord, ChangeStep, Checkup, Effort, FindingCounts, FindingPage, FindingQuery,
    LikeCauses, OfferedChange, leading,
};
pub use self::compare::{
    AccessChange, Comparison, Matching, OtherChange, OtherKind, UserChange, Verdict, compare,
};
pub use self::decide::{Attempt, ClosedRoute, Decision, DecisionRequest, Denial, Fix, Hop};
pub(crate) use self::difference::difference;
pub use self::engine::Access;
pub use self::grid::{GridCell, GridRow};
pub(crate) use self::guards::Guard;
pub use self::matrix::{Matrix, Reach};
pub use self::network::Target;
pub use self::route::Route;
pub use self::witness::{RowRef, Witness};
