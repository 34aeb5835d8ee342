//! Whether anyone at all of a domain may call an action.

use super::Access;
use super::demands::{Assume, Depth};
use crate::model::Id;

impl Access {
    /// Terms and request conditions are taken as met. `None` if it cannot be told.
    pub(crate) fn is_callable(&self, from: Id, service: Id, action: &str) -> Option<bool> {
        let Ok(action) = self.network.action(&self.fed, service, Some(action)) else {
            return Some(false);
        };
        let needs = self.demands(Assume::Met).of_holders(self, from, action, Depth::Permitted);
        Some(self.holder(from, &needs.ok()?).ok()?.is_some())
    }
}
