//! The one door: every change to a federation is an [`Edit`], applied whole or not at all.

mod contracts;
pub(crate) mod foreign;
mod lines;
mod removal;
mod restore;
mod update;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use self::contracts::{Declarations, MapTarget};
pub use self::lines::Direction;
use self::removal::Target;
pub use self::removal::Use;
use crate::access::Access;
use crate::contract::Contract;
use crate::model::{Acceptance, Federation, FindingCode, Id, Offer, Record, Term, validate};
use crate::{Error, ErrorCode, Result};

#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(tag = "edit", rename_all = "kebab-case")]
pub enum Edit {
    /// Adds a record. A row that exists already is left as it is. An acceptance of an escalation or
    /// a duty conflict that is there gets its present scope, unless it brings one.
    Add { record: Record },
    /// Adds a record under the id that [`Federation::reserve`] foresaw, so that later edits of a
    /// batch can refer to it. Refused as stale if someone else has added a record since.
    #[serde(skip)]
    AddAs { id: Id, record: Record },
    /// Sets the fields in which `after` differs from `before`. Refused as stale if someone else
    /// has changed one of them; other fields keep their current values.
    Update { id: Id, before: Box<Record>, after: Box<Record> },
    /// Removes a record. Without `cascade` it is refused, with the list of users, if it is in use.
    Remove { id: Id, cascade: bool },
    /// Renames a value wherever it is used.
    RenameValue { attribute: Id, from: String, to: String },
    /// Takes a value off an attribute's list; `cascade` is as for `Remove`.
    RemoveValue { attribute: Id, value: String, cascade: bool },
    /// Makes the line between two terms run exactly in `direction`. `other` is the federation's
    /// or a partner's. With no direction, a line to the federation runs every way that it can,
    /// and a line to a partner runs inbound. A missing agreement is created.
    DrawLine { local: Term, other: Term, direction: Option<Direction> },
    /// Adds a service with a contract. A name that is taken gains a number.
    #[serde(skip)]
    AddContract {
        domain: Id,
        name: String,
        contract: Arc<Contract>,
        promoted: bool,
        declare: Declarations,
    },
    #[serde(skip)]
    ReplaceContract { service: Id, contract: Arc<Contract> },
    /// Declares claims as a domain's attributes, and issuers as its token services.
    Declare { domain: Id, declare: Declarations },
    /// Has promotion leave the tokens of a third-party issuer alone.
    KeepIssuer { service: Id, issuer: String },
    /// Lists federated attributes as optional claims of a promoted contract.
    AlsoRequest { service: Id, attributes: Vec<Id> },
    /// Maps a claim that a contract names, declaring it first if need be.
    MapClaim { domain: Id, uri: String, value: Option<String>, to: MapTarget },
    /// Stores a new version of each service that differs from the one on offer, and marks all as
    /// promoted; see [`Workspace::publish`](crate::store::Workspace::publish).
    #[serde(skip)]
    Publish { services: Vec<Id>, author: String, at: jiff::Timestamp },
    /// Takes a service's version off offer, and clears its mark as promoted.
    Withdraw { service: Id },
    /// The only way to make or change a proposal.
    Negotiate { step: crate::negotiation::Step },
    /// Takes the federation's settings, attributes and published contracts from a bundle.
    #[serde(skip)]
    ImportBundle { bundle: Arc<crate::bundle::Bundle> },
    /// Makes the federation an earlier state of itself; see [`Workspace::return_to`](crate::store::Workspace::return_to).
    #[serde(skip)]
    Restore { federation: Arc<Federation>, summary: String },
    /// Several edits as one step of history. Only the end result must be valid.
    Batch { summary: String, edits: Vec<Edit> },
}

/// What an edit did.
#[derive(Debug, Clone, PartialEq, Eq, Default, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Applied {
    /// As history lists it, such as `Add domain CUS`.
    pub summary: String,
    /// The records that it made, oldest first.
    pub created: Vec<Id>,
    /// False if everything was as asked already; nothing is then recorded.
    pub changed: bool,
}

impl Federation {
    /// The federation after `edit`, if that keeps every rule.
    pub fn edited(&self, edit: Edit) -> Result<(Self, Applied)> {
        self.changed_by(|next| perform(next, edit))
    }

    /// The federation after `change`, which gives its summary, if that keeps every rule.
    pub(crate) fn changed_by(
        &self,
        change: impl FnOnce(&mut Self) -> Result<String>,
    ) -> Result<(Self, Applied)> {
        let mut next = self.clone();
        let summary = change(&mut next)?;
        validate(&next).map_err(|(id, error)| self.blame(&next, id, error))?;
        let created = next.records.range(Id(self.next_id)..).map(|(&id, _)| id).collect();
        let changed = self.changed_ids(&next).next().is_some();
        Ok((next, Applied { summary, created, changed }))
    }

    /// The id that a new record would get, and the edit that adds it under that id.
    pub fn reserve(&self, record: impl Into<Record>) -> (Id, Edit) {
        let id = Id(self.next_id);
        (id, Edit::AddAs { id, record: record.into() })
    }

    /// The records that differ between two versions of one federation.
    pub(crate) fn changed_ids<'a>(&'a self, next: &'a Self) -> impl Iterator<Item = Id> + 'a {
        let altered = self.records.iter().filter(|(id, old)| next.records.get(id) != Some(old));
        let added = next.records.iter().filter(|(id, _)| !self.records.contains_key(id));
        altered.chain(added).map(|(&id, _)| id)
    }

    /// When an edit breaks a record that it did not touch, says which one.
    fn blame(&self, next: &Self, id: Id, mut error: Error) -> Error {
        let untouched = self.record(id) == next.record(id);
        if untouched && error.code != ErrorCode::AlreadyExists && error.field != Some("uri") {
            error.message =
                format!("this would break the {}: {}", self.describe(id), error.message);
            error.hint = Some("Change or remove that first.".to_owned());
            error.field = None;
            error.uses = vec![Use::of(self, id, false)];
        }
        error
    }
}

/// The findings of other codes depend on the time; [`Access::accepting`] gives their scope.
fn lacks_scope(accepted: &Acceptance) -> bool {
    accepted.covers.is_none()
        && matches!(accepted.code, FindingCode::Escalation | FindingCode::DutyConflict)
}

fn perform(fed: &mut Federation, edit: Edit) -> Result<String> {
    let by_hand = || Error::invalid("a proposal changes only through the steps of a negotiation");
    let offered = || Error::invalid("what is on offer changes only by publishing or withdrawing");
    match edit {
        Edit::Add { record: Record::Offer(_) } | Edit::AddAs { record: Record::Offer(_), .. } => {
            Err(offered())
        }
        Edit::Update { id, .. } | Edit::Remove { id, .. } if fed.get::<Offer>(id).is_some() => {
            Err(offered())
        }
        Edit::Publish { services, author, at } => {
            crate::registry::publish(fed, services, &author, at)
        }
        Edit::Withdraw { service } => crate::registry::withdraw(fed, service),
        Edit::Add { record: Record::Proposal(_) } => Err(by_hand()),
        Edit::Update { after, .. } if matches!(*after, Record::Proposal(_)) => Err(by_hand()),
        Edit::Negotiate { step } => crate::negotiation::perform(fed, step),
        Edit::ImportBundle { bundle } => crate::bundle::import(fed, &bundle).map(|it| it.summary),
        Edit::Restore { federation, summary } => {
            restore::restore(fed, &federation);
            Ok(summary)
        }
        Edit::Add { record: Record::Row(row) } => {
            let id = lines::add_row(fed, row);
            Ok(format!("Add {}", fed.describe(id)))
        }
        Edit::Add { record: Record::Acceptance(mut accepted) } if lacks_scope(&accepted) => {
            accepted.covers = Access::new(Arc::new(fed.clone()))?.scope_for(&accepted)?;
            let id = fed.add(accepted);
            Ok(format!("Add {}", fed.describe(id)))
        }
        Edit::Add { record } => {
            let id = fed.add(record);
            Ok(format!("Add {}", fed.describe(id)))
        }
        Edit::AddAs { id, record } if id.0 == fed.next_id => {
            fed.add(record);
            Ok(format!("Add {}", fed.describe(id)))
        }
        Edit::AddAs { .. } => {
            Err(Error::new(ErrorCode::Stale, "the workspace was changed meanwhile")
                .hint("Try again."))
        }
        Edit::Update { id, before, after } => update::update(fed, id, &before, &after),
        Edit::Remove { id, cascade } => fed.remove(id, cascade),
        Edit::RenameValue { attribute, from, to } => {
            update::rename_value(fed, attribute, &from, &to)
        }
        Edit::RemoveValue { attribute, value, cascade } => {
            removal::remove(fed, Target::Value(attribute, &value), cascade)
        }
        Edit::DrawLine { local, other, direction } => lines::draw(fed, &local, &other, direction),
        Edit::AddContract { domain, name, contract, promoted, declare } => {
            contracts::declare(fed, domain, &declare)?;
            contracts::add(fed, domain, &name, contract, promoted)
        }
        Edit::ReplaceContract { service, contract } => contracts::replace(fed, service, contract),
        Edit::Declare { domain, declare } => contracts::declare(fed, domain, &declare),
        Edit::KeepIssuer { service, issuer } => contracts::keep_issuer(fed, service, issuer),
        Edit::AlsoRequest { service, attributes } => {
            contracts::also_request(fed, service, attributes)
        }
        Edit::MapClaim { domain, uri, value, to } => {
            contracts::map_claim(fed, domain, &uri, value, to)
        }
        Edit::Batch { summary, edits } => {
            edits.into_iter().try_for_each(|edit| perform(fed, edit).map(drop))?;
            Ok(summary)
        }
    }
}
