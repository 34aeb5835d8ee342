//! Removing a record or a value, and what goes with it.
//!
//! A rule or a row that mentions what is removed goes whole: dropping only the condition would
//! let more people in.

use std::collections::BTreeSet;

use crate::base::text::count;
use crate::base::{Dependent, Error, ErrorCode, Id, Result, visible};
use crate::model::claim::{Claim, Condition, Term};
use crate::model::federation::Federation;
use crate::model::finding::Acceptance;
use crate::model::proposal::Proposal;
use crate::model::record::Record;
use crate::model::records::{Attribute, Caller, Departure, Deprecation, Domain, Row};

impl Dependent {
    pub(super) fn of(fed: &Federation, id: Id, goes_too: bool) -> Self {
        let noun = fed.record(id).map_or("record", Record::noun);
        Self { id, domain: fed.domain_of(id), noun, text: fed.describe(id), goes_too }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Target<'a> {
    Record(Id),
    Value(Id, &'a str),
}

impl Federation {
    /// What depends on a record, or on one value of an attribute.
    pub fn uses_of(&self, id: Id, value: Option<&str>) -> Vec<Dependent> {
        let target = value.map_or(Target::Record(id), |value| Target::Value(id, value));
        cut(&mut self.clone(), target)
    }

    /// Removes a record, without checking the result, and gives the summary for history.
    pub(crate) fn remove(&mut self, id: Id, cascade: bool) -> Result<String> {
        remove(self, Target::Record(id), cascade)
    }
}

pub(crate) fn remove(fed: &mut Federation, target: Target, cascade: bool) -> Result<String> {
    let what = match target {
        Target::Record(Id::SETTINGS) => {
            return Err(Error::invalid("the federation itself cannot be removed"));
        }
        Target::Record(id) if fed.record(id).is_none() => {
            return Err(Error::new(ErrorCode::Unknown, "this was removed already"));
        }
        Target::Record(id) if fed.get::<Proposal>(id).is_some_and(|own| own.round > 0) => {
            return Err(Error::invalid(
                "a proposal that has been exchanged is kept, so that its files cannot count again",
            )
            .hint("Abandon it instead."));
        }
        Target::Record(id) => fed.describe(id),
        Target::Value(id, value) => {
            fed.require::<Attribute>(id)?.check_value(value)?;
            format!("value {} of {}", visible(value), fed.describe(id))
        }
    };
    // However a domain goes, the files that were exchanged with it must not count again.
    let departure = match target {
        Target::Record(id) => departure(fed, id).ok().filter(|it| !it.proposals.is_empty()),
        Target::Value(..) => None,
    };
    let uses = cut(fed, target);
    if let Some(departure) = departure {
        fed.add(departure);
    }
    match uses.len() {
        0 => Ok(format!("Remove {what}")),
        number if cascade => Ok(format!("Remove {what} and its {}", count(number, "use"))),
        number => {
            let message = format!("the {what} is used in {}", count(number, "place"));
            let error = Error::new(ErrorCode::InUse, message)
                .hint("Remove those first, or remove it together with them.");
            Err(Error { uses, ..error })
        }
    }
}

pub(crate) fn leave(fed: &mut Federation, domain: Id) -> Result<String> {
    let departure = departure(fed, domain)?;
    let summary = format!("Let {} leave the federation", departure.name);
    cut(fed, Target::Record(domain));
    fed.add(departure);
    Ok(summary)
}

fn departure(fed: &Federation, domain: Id) -> Result<Departure> {
    let name = fed.require::<Domain>(domain)?.name.clone();
    let exchanged = fed.all::<Proposal>().filter(|(_, own)| {
        own.round > 0 && (own.subject.domain == domain || own.subject.provider == Some(domain))
    });
    Ok(Departure { name, proposals: exchanged.map(|(_, own)| own.reference.clone()).collect() })
}

/// Removes the target and all that depends on it, and lists the latter.
fn cut(fed: &mut Federation, target: Target) -> Vec<Dependent> {
    let before = fed.clone();
    let mut gone = Gone { ids: BTreeSet::new(), value: None };
    match target {
        Target::Record(id) => drop(gone.ids.insert(id)),
        Target::Value(id, value) => gone.value = Some((id, value)),
    }
    loop {
        let known = gone.ids.len();
        for (&id, record) in &before.records {
            if gone.takes(record) {
                gone.ids.insert(id);
            }
        }
        if gone.ids.len() == known {
            break;
        }
    }
    let (Target::Record(own) | Target::Value(own, _)) = target;
    let mut uses = Vec::new();
    for (&id, record) in &before.records {
        let goes_too = gone.ids.contains(&id);
        if goes_too {
            fed.records.remove(&id);
        } else if let Some(trimmed) = gone.trimmed(&before, id, record) {
            fed.put(id, trimmed);
        } else {
            continue;
        }
        if id != own && !matches!(**record, Record::Comment(_)) {
            uses.push(Dependent::of(&before, id, goes_too));
        }
    }
    uses
}

struct Gone<'a> {
    ids: BTreeSet<Id>,
    value: Option<(Id, &'a str)>,
}

impl Gone<'_> {
    fn any(&self, ids: impl IntoIterator<Item = Id>) -> bool {
        ids.into_iter().any(|id| self.ids.contains(&id))
    }

    fn mention(&self, attribute: Id, value: Option<&str>) -> bool {
        self.ids.contains(&attribute) || value.is_some_and(|v| self.value == Some((attribute, v)))
    }

    fn claim(&self, claim: &Claim) -> bool {
        self.mention(claim.attribute, Some(&claim.value))
    }

    fn claims(&self, claims: &[Claim]) -> bool {
        claims.iter().any(|claim| self.claim(claim))
    }

    fn conditions(&self, conditions: &[Condition]) -> bool {
        conditions.iter().any(|condition| self.mention(condition.attribute, condition.test.value()))
    }

    fn row(&self, row: &Row) -> bool {
        self.any([row.table.holder()])
            || self.conditions(&row.when)
            || self.mention(row.grant.attribute, row.grant.value.as_deref())
    }

    /// Whether the record makes no sense without what is gone.
    fn takes(&self, record: &Record) -> bool {
        match record {
            Record::Settings(_) | Record::Domain(_) | Record::Departure(_) => false,
            Record::Attribute(attribute) => self.any(attribute.owner),
            Record::Row(row) => self.row(row),
            Record::Conflict(conflict) => {
                self.any([conflict.domain]) || self.claims(&conflict.claims)
            }
            Record::User(user) => self.any([user.domain]),
            Record::Agreement(agreement) => self.any([agreement.domain, agreement.from]),
            Record::Service(service) => self.any([service.domain]),
            Record::Authorization(rule) => {
                self.any([rule.domain, rule.service]) || self.conditions(&rule.when)
            }
            Record::Loan(loan) => self.any([loan.from, loan.to, loan.service]),
            Record::Expectation(test) => {
                let caller = match &test.caller {
                    Caller::User { user } => self.any([*user]),
                    Caller::Holder { domain, holds } => self.any([*domain]) || self.claims(holds),
                    Caller::Federated { holds } => self.claims(holds),
                };
                caller || self.any([test.service]) || self.claims(&test.with)
            }
            Record::Acceptance(known) => {
                let keys = [known.domain, known.origin, known.user, known.service];
                self.any(keys.into_iter().flatten())
                    || self.claims(&known.conflict)
                    || known.claim.iter().any(|c| self.mention(c.attribute, c.value.as_deref()))
            }
            Record::Certificate(certificate) => self.any(certificate.owner),
            Record::Proposal(own) => {
                self.any(own.subject.provider) || self.any([own.subject.domain])
            }
            Record::Border(border) => self.any([border.domain]),
            Record::Offer(offer) => self.any([offer.service]),
            Record::Comment(comment) => self.any([comment.about]),
        }
    }

    /// The record without the parts that depend on what is gone, if it has any.
    fn trimmed(&self, fed: &Federation, id: Id, record: &Record) -> Option<Record> {
        let mut trimmed = record.clone();
        match &mut trimmed {
            Record::Attribute(Attribute { values, deprecated, .. }) => {
                values.iter_mut().for_each(|all| all.retain(|it| !self.mention(id, Some(it))));
                deprecated.retain(|own| !self.mention(id, own.value.as_deref()));
                for Deprecation { successor, .. } in deprecated {
                    let is_gone = |it: Term| self.mention(it.attribute, it.value.as_deref());
                    successor.take_if(|own| own.term(fed).is_some_and(is_gone));
                }
            }
            Record::User(user) => user.holds.retain(|claim| !self.claim(claim)),
            Record::Agreement(agreement) => agreement.entrusts.retain(|&id| !self.any([id])),
            Record::Service(service) => {
                service.also_request.retain(|&id| !self.any([id]));
                service.holds.retain(|claim| !self.claim(claim));
                service.permit.retain(|rule| !self.conditions(&rule.when));
                service.calls.retain(|call| !self.any([call.service]));
            }
            Record::Acceptance(Acceptance { covers: Some(scope), .. }) => {
                scope.holders.retain(|conditions| !self.conditions(conditions));
                scope.rows.retain(|row| !self.row(row));
                scope.members.retain(|&id| !self.any([id]));
            }
            _ => {}
        }
        (trimmed != *record).then_some(trimmed)
    }
}
