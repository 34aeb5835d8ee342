//! A service's actions, and which of them a name stands for.

use super::federation::Federation;
use super::service::Service;
use crate::base::text::{dedupe, quoted_list};
use crate::base::{Error, Id, Result};
use crate::contract::Operation;

impl Federation {
    /// None for a service with no contract, or one that cannot be read.
    pub(crate) fn operations_of(&self, service: &Service) -> &[Operation] {
        let requirements = self.contract_of(service).and_then(|it| it.requirements().ok());
        requirements.map_or(&[], |all| &all.operations)
    }

    /// A service's actions: those listed, else its contract's operations, else `call`.
    /// `None` if they depend on a contract that cannot be read.
    pub(crate) fn actions_of<'a>(&'a self, service: &'a Service) -> Option<Vec<&'a str>> {
        if let Some(listed) = &service.actions {
            let mut actions = Vec::new();
            for name in listed {
                let meant = self.operations_named(service, name);
                actions.extend(meant.is_empty().then_some(name.as_str()).into_iter().chain(meant));
            }
            dedupe(&mut actions);
            return Some(actions);
        }
        let operations = match self.contract_of(service) {
            Some(contract) => contract.operations().ok()?,
            None => Vec::new(),
        };
        Some(if operations.is_empty() { vec!["call"] } else { operations })
    }

    fn operations_named(&self, service: &Service, name: &str) -> Vec<&str> {
        let meant = self.operations_of(service).iter().filter(|it| it.answers_to(name));
        meant.map(|operation| operation.name.as_str()).collect()
    }

    /// Whether `name`, in a rule, a call or a test, stands for this action of the service.
    pub(crate) fn stands_for(&self, service: Id, name: &str, action: &str) -> bool {
        // Only a name with a dot in it can be another's longer form.
        let is_meant = |own| self.operations_named(own, name).contains(&action);
        name == action
            || ((name.contains('.') || action.contains('.'))
                && self.get(service).is_some_and(is_meant))
    }

    /// The name that `action` gives or, where it is `None`, that of the service's only action.
    /// Operations that share a name count as one here, and that name stands for them all.
    pub(crate) fn action_of<'a>(&'a self, service: Id, action: Option<&'a str>) -> Result<&'a str> {
        let own = self.require(service)?;
        let Some(actions) = self.actions_of(own) else { return Ok(action.unwrap_or("call")) };
        let shared = || {
            let first = self.operations_of(own).iter().find(|it| it.name == actions[0])?;
            let name = first.identity.name.as_str();
            actions.iter().all(|action| self.stands_for(service, name, action)).then_some(name)
        };
        match (action, actions.as_slice()) {
            (Some(action), _) if actions.contains(&action) => Ok(action),
            (None, [only]) => Ok(only),
            (Some(action), _) => {
                let mut meant = self.operations_named(own, action);
                meant.retain(|name| actions.contains(name));
                let what = || format!("action of {}:", self.name_of(service));
                match meant[..] {
                    [] => Err(Error::unknown(&what(), action, actions)),
                    [only] => Ok(only),
                    _ => Ok(action),
                }
            }
            (None, []) => Err(self.several(service, &actions)),
            (None, _) => shared().ok_or_else(|| self.several(service, &actions)),
        }
    }

    /// The same, where one action is needed: a message on the wire is for one operation.
    pub(crate) fn one_action_of<'a>(
        &'a self,
        service: Id,
        action: Option<&'a str>,
    ) -> Result<&'a str> {
        let name = self.action_of(service, action)?;
        match &self.operations_named(self.require(service)?, name)[..] {
            [] | [_] => Ok(name),
            several => Err(self.several(service, several)),
        }
    }

    fn several(&self, service: Id, actions: &[&str]) -> Error {
        Error::invalid(format!("{} has several actions", self.name_of(service)))
            .hint(format!("Name one of {}.", quoted_list(actions)))
    }
}
