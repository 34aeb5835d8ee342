//! The number that names a record.

use serde::{Deserialize, Serialize};

/// Names one record for good: ids are unique across kinds, and never reused.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Id(pub(crate) u32);

impl Id {
    /// The federation's own settings.
    pub const SETTINGS: Self = Self(0);

    /// As its JSON form has it.
    pub fn number(self) -> u32 {
        self.0
    }
}
