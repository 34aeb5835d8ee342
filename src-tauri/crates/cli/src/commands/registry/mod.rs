//! The federation's registry.

mod publish;
mod push;
mod search;
mod versions;

pub use self::publish::{Publish, Withdraw};
pub use self::push::Push;
pub use self::search::Search;
pub use self::versions::Versions;
