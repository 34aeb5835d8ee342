//! Whether anyone at all of a domain may call an action.

use super::demand_cache::{Assume, Depth};
use super::engine::Access;
use crate::model::Id;

impl Access {
    /// Terms and request conditions are taken as met. `None` if it cannot be told, as when the
    /// provider of an imported service decides, or partners may lack a credential.
    pub(crate) fn is_callable(&self, from: Id, service: Id, action: &str) -> Option<bool> {
        let Ok(action) = self.network.action(&self.fed, service, Some(action)) else {
            return Some(false);
        };
        let has_holder = |assume| {
            let needs = self.demands(assume).of_holders(self, from, action, Depth::Permitted);
            Some(self.holder(from, &needs.ok()?).ok()?.is_some())
        };
        if has_holder(self.certain())? {
            return Some(true);
        }
        (!has_holder(Assume::Met)?).then_some(false)
    }
}
