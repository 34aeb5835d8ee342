//! Every change to a federation is an [`Edit`], applied whole or not at all.

use crate::model::Border;
use std::sync::Arc;

use jiff::civil::Date;
use serde::Deserialize;

use super::{negotiation, publishing};
use crate::analysis::access::Access;
use crate::base::{Error, ErrorCode, Result};
use crate::contract::Contract;
use crate::model::edit::{
    Applied, AtCopies, Declarations, Direction, MapTarget, Target, contracts, copies, lines,
    removal, restore, saved_tests, update,
};
use crate::model::{
    Acceptance, Certificate, Departure, Federation, FindingCode, Id, Offer, Record, Term,
};

/// A change to a federation, which [`Federation::edited`] applies whole or not at all.
#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(tag = "edit", rename_all = "kebab-case")]
pub enum Edit {
    /// Adds a record. A row that exists already is left as it is, and a saved test takes the place
    /// of those for the same call. An acceptance of an escalation or a duty conflict that is there
    /// gets its present scope, unless it brings one.
    Add {
        /// Neither a proposal nor an offer: those have edits of their own.
        record: Record,
    },
    /// Adds a record under the id that [`Federation::reserve`] foresaw, so that later edits of a
    /// batch can refer to it. Refused as stale if someone else has added a record since.
    #[serde(skip)]
    AddAs {
        /// The next free id.
        id: Id,
        /// As for `Add`, though a program may also bring a whole proposal this way.
        record: Record,
    },
    /// Sets the fields in which `after` differs from `before`. Refused as stale if someone else
    /// has changed one of them; other fields keep their current values.
    Update {
        /// The record to change.
        id: Id,
        /// The record as the editor last saw it.
        before: Box<Record>,
        /// The record as the editor wants it.
        after: Box<Record>,
    },
    /// Removes a record. Without `cascade` it is refused, with the list of users, if it is in use.
    Remove {
        /// The record to remove.
        id: Id,
        /// Whether to remove what uses it too.
        cascade: bool,
    },
    /// Renames a value wherever it is used.
    RenameValue {
        /// The attribute whose value it is.
        attribute: Id,
        /// The value as it is now.
        from: String,
        /// What it becomes.
        to: String,
    },
    /// `RenameValue`, so that it goes on crossing the copy rows that carry it; see
    /// [`Federation::copied_value`].
    RenameCopiedValue {
        /// The attribute whose value it is.
        attribute: Id,
        /// The value as it is now.
        from: String,
        /// What it becomes.
        to: String,
        /// What becomes of it at the copies' other ends.
        at_copies: AtCopies,
    },
    /// Takes a value off an attribute's list; `cascade` is as for `Remove`.
    RemoveValue {
        /// The attribute that lists it.
        attribute: Id,
        /// The value to take off.
        value: String,
        /// Whether to remove what uses it too.
        cascade: bool,
    },
    /// Makes the line between two terms run exactly in `direction`. `other` is the federation's
    /// or a partner's. With no direction, a line to the federation runs every way that it can,
    /// and a line to a partner runs inbound. A missing agreement is created, and one that is left
    /// blank is removed. A way that a row with conditions covers gets no row without them: if
    /// that leaves nothing to do, or no direction was given, the edit is refused.
    DrawLine {
        /// A domain's attribute, or one of its values.
        local: Term,
        /// The attribute or value at the far end.
        other: Term,
        /// Seen from the domain of `local`.
        direction: Option<Direction>,
    },
    /// Removes a line's rows, and an agreement that is left blank.
    EraseLine {
        /// One row, or two that mirror each other.
        rows: Vec<Id>,
    },
    /// Adds a service with a contract. A name that is taken gains a number.
    #[serde(skip)]
    AddContract {
        /// The provider.
        domain: Id,
        /// The service's name within the domain.
        name: String,
        /// The original, in the domain's own attributes.
        contract: Arc<Contract>,
        /// Whether to mark the service as promoted.
        promoted: bool,
        /// Claims and issuers to declare in the domain first, as `Declare` does.
        declare: Declarations,
    },
    /// Gives a service another contract. Refused for an imported one.
    #[serde(skip)]
    ReplaceContract {
        /// The service, which keeps its rules and calls.
        service: Id,
        /// The new original.
        contract: Arc<Contract>,
    },
    /// Declares claims as a domain's attributes, and issuers as its token services.
    Declare {
        /// The domain that gains them.
        domain: Id,
        /// A claim whose URI the domain has already is passed over.
        declare: Declarations,
    },
    /// Has promotion leave the tokens of a third-party issuer alone.
    KeepIssuer {
        /// The service whose contract names the issuer.
        service: Id,
        /// Its address.
        issuer: String,
    },
    /// Lists federated attributes as optional claims of a promoted contract.
    AlsoRequest {
        /// The service whose contract lists them.
        service: Id,
        /// The federated attributes to ask for.
        attributes: Vec<Id>,
    },
    /// Maps a claim that a contract names, declaring it first if need be.
    MapClaim {
        /// The provider.
        domain: Id,
        /// The claim, as the contract names it.
        uri: String,
        /// One value of the claim; `None` for the whole attribute.
        value: Option<String>,
        /// The federated attribute or value that is to stand for it.
        to: MapTarget,
    },
    /// Stores a new version of each service that differs from the one on offer, and marks all as
    /// promoted; see [`Workspace::publish`](crate::io::workspace::Workspace::publish).
    #[serde(skip)]
    Publish {
        /// The services to publish.
        services: Vec<Id>,
        /// Who the new versions say published them.
        author: String,
        /// When they say that was.
        at: jiff::Timestamp,
    },
    /// Takes a service's version off offer, and clears its mark as promoted.
    Withdraw {
        /// Its versions stay on record.
        service: Id,
    },
    /// The only way to make or change a proposal.
    Negotiate {
        /// What this side does.
        step: negotiation::NegotiationStep,
    },
    /// Takes the federation's settings, attributes and published contracts from a bundle.
    #[serde(skip)]
    ImportBundle {
        /// Verified, and from a trusted signer.
        bundle: Arc<crate::formats::bundle::Bundle>,
    },
    /// Leaves two certificates on record for the federation's bundles.
    #[serde(skip)]
    AnnounceBundleSigner {
        /// The one that members trust now.
        present: Certificate,
        /// The one that follows it.
        next: Certificate,
        /// The last day on which `present` counts.
        until: Date,
        /// The time now, by which that day must not be over.
        at: jiff::Timestamp,
    },
    /// Sets or clears the last day on which a certificate counts.
    EndCertificate {
        /// Its record.
        certificate: Id,
        /// In UTC.
        #[cfg_attr(feature = "typescript", ts(type = "string | null"))]
        until: Option<Date>,
    },
    /// Removes a member with all that depends on it, and remembers that it has left.
    Leave {
        /// The member.
        domain: Id,
    },
    /// Marks a federated attribute or value as deprecated, in place of any earlier mark.
    Deprecate {
        /// What is being retired.
        term: Term,
        /// What takes its place: an attribute for an attribute, and a value for a value.
        successor: Option<Term>,
        /// The last day on which it is to be used.
        #[cfg_attr(feature = "typescript", ts(type = "string"))]
        until: Date,
    },
    /// Takes that mark off.
    Reinstate {
        /// What was being retired.
        term: Term,
    },
    /// Makes the federation an earlier state of itself; see
    /// [`Workspace::return_to`](crate::io::workspace::Workspace::return_to).
    #[serde(skip)]
    Restore {
        /// The earlier state.
        federation: Arc<Federation>,
        /// As history will list it.
        summary: String,
    },
    /// Makes the federation what a description says. Refused as stale if it has changed since
    /// the plan was made.
    #[serde(skip)]
    Apply {
        /// From [`plan`](crate::operations::apply::plan).
        plan: Arc<super::apply::ApplyPlan>,
    },
    /// Several edits as one step of history. Only the end result must be valid.
    Batch {
        /// As history will list it.
        summary: String,
        /// Applied in order.
        edits: Vec<Edit>,
    },
}

impl Federation {
    /// The federation after `edit`, if that keeps every rule.
    pub fn edited(&self, edit: Edit) -> Result<(Self, Applied)> {
        self.changed_by(|next| perform(next, edit))
    }

    /// The id that a new record would get, and the edit that adds it under that id.
    pub fn reserve(&self, record: impl Into<Record>) -> (Id, Edit) {
        let id = Id(self.next_id);
        (id, Edit::AddAs { id, record: record.into() })
    }
}

/// The findings of other codes depend on the time; [`Access::accepting`] gives their scope.
fn lacks_scope(accepted: &Acceptance) -> bool {
    accepted.covers.is_none()
        && matches!(accepted.code, FindingCode::Escalation | FindingCode::DutyConflict)
}

fn perform(fed: &mut Federation, edit: Edit) -> Result<String> {
    let by_hand = || Error::invalid("a proposal changes only through the steps of a negotiation");
    let unsigned = || Error::invalid("a border summary comes only in a proposal or a bundle");
    let offered = || Error::invalid("what is on offer changes only by publishing or withdrawing");
    match edit {
        Edit::Add { record: Record::Offer(_) } | Edit::AddAs { record: Record::Offer(_), .. } => {
            Err(offered())
        }
        Edit::Update { id, .. } | Edit::Remove { id, .. } if fed.get::<Offer>(id).is_some() => {
            Err(offered())
        }
        Edit::Add { record: Record::Border(_) } | Edit::AddAs { record: Record::Border(_), .. } => {
            Err(unsigned())
        }
        Edit::Update { id, .. } if fed.get::<Border>(id).is_some() => Err(unsigned()),
        Edit::Publish { services, author, at } => publishing::publish(fed, services, &author, at),
        Edit::Withdraw { service } => publishing::withdraw(fed, service),
        Edit::Add { record: Record::Proposal(_) } => Err(by_hand()),
        Edit::Update { after, .. } if matches!(*after, Record::Proposal(_)) => Err(by_hand()),
        Edit::Negotiate { step } => negotiation::perform(fed, step),
        Edit::ImportBundle { bundle } => super::bundle::import(fed, &bundle).map(|it| it.summary),
        Edit::AnnounceBundleSigner { present, next, until, at } => {
            super::bundle::announce(fed, [&present, &next], until, at)
        }
        Edit::EndCertificate { certificate, until } => {
            fed.change::<Certificate>(certificate, |own| own.until = until)?;
            let day = until.map_or_else(|| "its expiry".to_owned(), |day| day.to_string());
            Ok(format!("Let the {} count until {day}", fed.describe(certificate)))
        }
        Edit::Leave { domain } => removal::leave(fed, domain),
        Edit::Update { id, .. } | Edit::Remove { id, .. } if fed.get::<Departure>(id).is_some() => {
            Err(Error::invalid(
                "a departure is kept, so that the member's files cannot count again",
            )
            .hint("To take the member back, add a domain of its name."))
        }
        Edit::Deprecate { term, successor, until } => {
            fed.deprecate(&term, successor.as_ref(), until)
        }
        Edit::Reinstate { term } => fed.reinstate(&term),
        Edit::Apply { plan } => plan.perform(fed),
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
        Edit::Add { record: Record::Expectation(test) } => saved_tests::save(fed, test),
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
        Edit::RenameCopiedValue { attribute, from, to, at_copies } => {
            copies::rename(fed, attribute, [&from, &to], at_copies)
        }
        Edit::EraseLine { rows } => lines::erase(fed, &rows),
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
