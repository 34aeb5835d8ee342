//! The one [`Edit`] by which a federation changes, and the plans that become one: imports, merges
//! and publishing. It knows no storage.

mod accepting;
pub mod apply;
pub mod bundle;
mod definitions;
mod edit;
pub(crate) mod found_contracts;
pub mod import;
mod migration;
mod negotiating;
pub mod negotiation;
mod offered;
mod publishing;

pub use self::accepting::accept_suggestion;
pub use self::edit::Edit;
pub use self::migration::Migration;
pub use self::negotiating::draft_proposal;
