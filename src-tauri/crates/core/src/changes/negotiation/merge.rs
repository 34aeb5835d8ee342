//! Applies a proposal's changes to what is in force now, which may have moved on since.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::base::{self, AGREEMENT, mention_key};
use super::change::terms_of;
use super::indexes::{Attributes, Known, Rivals, drop_stray_comments, rivals, rows_by_key};
use super::rejected::end_leftovers;
use super::{border, contracts, rollover, token_services};
use crate::base::text::dedupe;
use crate::base::{Error, Keyword, Result};
use crate::changes::definitions::federated;
use crate::model::*;

/// How one change fares.
pub(super) enum Merged {
    /// With the attributes, values and services that this workspace gains for it.
    Applied {
        declares: Vec<String>,
    },
    /// Things are as it asks already.
    Moot,
    Collides(String),
}

impl Merged {
    pub fn collision(&self) -> Option<&String> {
        if let Self::Collides(why) = self { Some(why) } else { None }
    }
}

/// Ends what was turned down, applies the live changes that do not collide, and says for each item
/// how it fared.
pub(super) fn merge(fed: &mut Federation, proposal: &Proposal) -> Vec<Option<Merged>> {
    let (start, mut next) = (Start::of(fed, proposal.subject, &proposal.base), fed.clone());
    let live = Vec::from_iter(proposal.live_items().map(|item| &item.change));
    let mut outcomes = match end_leftovers(&mut next, proposal) {
        Ok(()) => {
            let mut merger = Merger::new(&start, next, proposal);
            let outcomes = merger.apply_what_is_valid(&live);
            *fed = merger.fed;
            outcomes
        }
        Err(error) => live.iter().map(|_| Merged::Collides(error.message.clone())).collect(),
    }
    .into_iter();
    proposal.items.iter().map(|item| item.is_live().then(|| outcomes.next()).flatten()).collect()
}

/// Whether a change that is being drafted could ever be in force.
pub(super) fn check(fed: &Federation, proposal: &Proposal, change: &Amendment) -> Result<()> {
    let fresh = base::in_force(fed, proposal.subject);
    let start = Start::of(fed, proposal.subject, &fresh);
    let mut merger = Merger::new(&start, fed.clone(), proposal);
    if change.belongs_to(proposal.subject.kind) {
        merger.apply(change)?;
    }
    merger.validate()
}

/// The federation with every attribute and value that the proposal's rows mention.
pub(super) fn with_mentions(fed: &Federation, proposal: &Proposal) -> Federation {
    let start = Start::of(fed, proposal.subject, &proposal.base);
    let mut merger = Merger::new(&start, fed.clone(), proposal);
    for item in &proposal.items {
        let Amendment::Row { after: Some(row), .. } = &item.change else { continue };
        for (side, mention) in row.mentions() {
            // What collides is not there to be used.
            drop(merger.check_mention(side, mention).and_then(|()| merger.declare(side, mention)));
        }
    }
    merger.fed
}

/// How things are before any change of the proposal.
struct Start<'a> {
    base: FxHashSet<&'a str>,
    rows: FxHashMap<String, Id>,
    /// The rows that are not in the base.
    added_meanwhile: Rivals,
}

impl<'a> Start<'a> {
    fn of(fed: &Federation, subject: Subject, base: &'a [String]) -> Self {
        let base = FxHashSet::from_iter(base.iter().map(String::as_str));
        let unseen = subject.rows(fed).filter(|(_, row)| !base.contains(row.key().as_str()));
        Self { rows: rows_by_key(fed, subject), added_meanwhile: rivals(unseen), base }
    }
}

#[derive(Clone)]
struct Merger<'a> {
    start: &'a Start<'a>,
    proposal: &'a Proposal,
    fed: Federation,
    // These three follow `fed`.
    rows: FxHashMap<String, Id>,
    attributes: Attributes,
    agreement: Option<Id>,
    declares: Vec<String>,
}

fn collision(message: String) -> Error {
    Error::invalid(message).hint("Reject or counter this change.")
}

impl<'a> Merger<'a> {
    fn new(start: &'a Start<'a>, fed: Federation, proposal: &'a Proposal) -> Self {
        let subject = proposal.subject;
        Self {
            rows: rows_by_key(&fed, subject),
            attributes: Attributes::of(&fed, subject),
            agreement: subject.agreement(&fed).map(|(id, _)| id),
            declares: Vec::new(),
            start,
            proposal,
            fed,
        }
    }

    /// Checking the whole federation is slow, so a change that breaks a rule is found by halving.
    fn apply_what_is_valid(&mut self, changes: &[&Amendment]) -> Vec<Merged> {
        let before = self.clone();
        let collides = |error: Error| Merged::Collides(error.message);
        let outcomes = changes.iter().map(|it| self.apply(it).unwrap_or_else(collides)).collect();
        let Err(error) = self.validate() else { return outcomes };
        *self = before;
        if changes.len() < 2 {
            return changes.iter().map(|_| collides(error.clone())).collect();
        }
        let (first, second) = changes.split_at(changes.len() / 2);
        [first, second].into_iter().flat_map(|half| self.apply_what_is_valid(half)).collect()
    }

    fn validate(&mut self) -> Result<()> {
        drop_stray_comments(&mut self.fed);
        validate(&self.fed).map_err(|(_, error)| error)
    }

    /// A change that fails leaves nothing behind.
    fn apply(&mut self, change: &Amendment) -> Result<Merged> {
        self.declares.clear();
        let domain = self.proposal.subject.domain;
        let has_changed = match change {
            Amendment::Row { before, after } => self.row(before.as_ref(), after.as_ref())?,
            Amendment::Attribute { before, after } => {
                self.attempt(|own| own.attribute(before.as_ref(), after.as_ref()))?
            }
            Amendment::Entrust { service, entrusted } => {
                self.attempt(|own| own.entrust(service, *entrusted))?
            }
            Amendment::Terms { before, after } => self.attempt(|own| own.terms(before, after))?,
            Amendment::Contract { service, contract } => self.attempt(|own| {
                contracts::merge(&mut own.fed, own.proposal, service, contract.as_ref())
            })?,
            Amendment::TokenService { address, listed } => self.attempt(|own| {
                token_services::merge_address(&mut own.fed, domain, address, *listed)
            })?,
            Amendment::Scope { scope, listed } => self
                .attempt(|own| token_services::merge_scope(&mut own.fed, domain, scope, *listed))?,
            Amendment::Certificate { base64, listed, until } => self.attempt(|own| {
                token_services::merge_certificate(&mut own.fed, domain, base64, *listed, *until)
            })?,
            Amendment::Rollover { side, next, until } => self
                .attempt(|own| rollover::merge(&mut own.fed, own.proposal, *side, next, *until))?,
            Amendment::Border { summary, made } => {
                self.attempt(|own| border::merge(&mut own.fed, own.proposal, summary, *made))?
            }
        };
        let declares = std::mem::take(&mut self.declares);
        Ok(if has_changed { Merged::Applied { declares } } else { Merged::Moot })
    }

    /// Says whether the change did anything, and takes it back if it fails.
    fn attempt(&mut self, change: impl FnOnce(&mut Self) -> Result<()>) -> Result<bool> {
        let before = (self.fed.clone(), self.agreement);
        if let Err(error) = change(self) {
            (self.fed, self.agreement) = before;
            return Err(error);
        }
        Ok(before.0.changed_ids(&self.fed).next().is_some())
    }

    /// Says whether it did anything. Rows come by the thousand, so each is checked before it is
    /// applied, and needs no copy of the federation to go back to.
    fn row(&mut self, before: Option<&PortableRow>, after: Option<&PortableRow>) -> Result<bool> {
        let (old_key, new_key) = (before.map(PortableRow::key), after.map(PortableRow::key));
        let old = old_key.as_ref().and_then(|key| self.rows.get(key).copied());
        let goes = old_key.filter(|key| old.is_some() && Some(key) != new_key.as_ref());
        let comes = after.zip(new_key).filter(|(_, key)| !self.rows.contains_key(key));
        let has_changed = goes.is_some() || comes.is_some();
        if let Some((after, key)) = comes {
            self.check_row(before, old, after)?;
            let id = self.add_row(after)?;
            self.rows.insert(key, id);
        }
        if let Some(id) = goes.and_then(|key| self.rows.remove(&key)) {
            self.fed.records.remove(&id);
        }
        Ok(has_changed)
    }

    fn check_row(
        &self,
        before: Option<&PortableRow>,
        old: Option<Id>,
        after: &PortableRow,
    ) -> Result<()> {
        if let Some(before) = before.filter(|before| !self.start.rows.contains_key(&before.key())) {
            return Err(collision(format!("the row {before} is not in force here any more")));
        }
        let mut rivals = self.start.added_meanwhile.get(&after.question()).into_iter().flatten();
        if let Some((_, rival)) = rivals.find(|(id, _)| Some(*id) != old) {
            return Err(collision(format!("the row {rival} was added here meanwhile")));
        }
        after.mentions().try_for_each(|(side, mention)| self.check_mention(side, mention))?;
        if !matches!(after.grant.test, Test::Any | Test::Is(_)) {
            return Err(collision("a row cannot grant a comparison".to_owned()));
        }
        self.check_agreement()
    }

    fn add_row(&mut self, row: &PortableRow) -> Result<Id> {
        let when = row.when.iter().map(|mention| self.declare(Side::Domain, mention));
        let when = when.collect::<Result<_>>()?;
        let Condition { attribute, test } = self.declare(Side::Host, &row.grant)?;
        let grant = Term { attribute, value: test.value().map(str::to_owned) };
        let table = match self.proposal.subject {
            Subject { kind: SubjectKind::Agreement, .. } => Table::Agreement(self.agreement()?),
            Subject { domain, .. } => Table::Outbound(domain),
        };
        Ok(self.fed.add(Row { table, when, grant, value: row.value.clone() }))
    }

    fn check_mention(
        &self,
        side: Side,
        PortableTerm { attribute: wanted, test }: &PortableTerm,
    ) -> Result<()> {
        let was_known = |value| self.start.base.contains(&*mention_key(side, &wanted.uri, value));
        let Some(known) = self.attributes.get(side, &wanted.uri) else {
            if was_known(None) {
                let name = &wanted.name;
                return Err(collision(format!("the attribute {name} was removed here meanwhile")));
            }
            return Ok(());
        };
        let Attribute { name, value_type, .. } = self.fed.require(known.id)?;
        if *value_type != wanted.value_type {
            let (what, kind) = (self.fed.describe(known.id), value_type.word());
            return Err(collision(format!("the {what} is {kind} here")));
        }
        match test.value().filter(|&value| !known.allows(value) && was_known(Some(value))) {
            Some(gone) => {
                Err(collision(format!("the value {gone} of {name} was removed here meanwhile")))
            }
            None => Ok(()),
        }
    }

    /// The condition in this workspace's ids, with its attribute and values declared if need be.
    fn declare(
        &mut self,
        side: Side,
        PortableTerm { attribute: wanted, test }: &PortableTerm,
    ) -> Result<Condition> {
        let Some(known) = self.attributes.of_side(side).get_mut(&wanted.uri) else {
            let id = self.fed.add(wanted.declared(&self.fed, self.proposal.subject.party(side)));
            let known = Known::of(id, self.fed.require(id)?);
            self.attributes.of_side(side).insert(wanted.uri.clone(), known);
            self.declares.push(format!("the {} <{}>", self.fed.describe(id), wanted.uri));
            return Ok(Condition { attribute: id, test: test.clone() });
        };
        // Each side knows its own values best: only a value that a row names is added to them.
        let (id, is_theirs) = (known.id, side != self.proposal.side);
        let listed = wanted.values.iter().flatten().map(String::as_str).filter(|_| is_theirs);
        let named = test.value().into_iter().chain(listed);
        let mut new = Vec::from_iter(named.filter(|it| !known.allows(it)).map(str::to_owned));
        dedupe(&mut new);
        if is_theirs && wanted.values.is_none() && known.values.take().is_some() {
            self.declares.push(format!("any value for the {}", self.fed.describe(id)));
            self.fed.change::<Attribute>(id, |own| own.values = None)?;
        } else if let Some(values) = known.values.as_mut().filter(|_| !new.is_empty()) {
            values.extend(new.iter().cloned());
            let what = self.fed.describe(id);
            self.declares
                .extend(new.iter().map(|value| format!("the value {value} of the {what}")));
            self.add_values(id, new)?;
        }
        Ok(Condition { attribute: id, test: test.clone() })
    }

    fn add_values(&mut self, attribute: Id, new: Vec<String>) -> Result<()> {
        let add = |own: &mut Attribute| own.values.get_or_insert_default().extend(new);
        match self.fed.records.get_mut(&attribute).map(Arc::make_mut) {
            // Text has one spelling, so a long list can grow in place.
            Some(Record::Attribute(own)) if own.value_type == ValueType::Text => add(own),
            _ => self.fed.change(attribute, add)?,
        }
        Ok(())
    }

    fn attribute(
        &mut self,
        before: Option<&AttributeDefinition>,
        after: Option<&AttributeDefinition>,
    ) -> Result<()> {
        let found = before.into_iter().chain(after).find_map(|wanted| wanted.find(&self.fed, None));
        let (id, after) = match (found, before, after) {
            (Some(id), _, Some(after)) => (id, after),
            (Some(id), _, None) => return self.fed.remove(id, false).map(drop),
            (None, Some(AttributeDefinition { name, .. }), Some(_)) => {
                return Err(collision(format!("the attribute {name} is not here any more")));
            }
            (None, None, Some(new)) => {
                self.fed.add(federated(&self.fed, new));
                return Ok(());
            }
            (None, _, None) => return Ok(()),
        };
        let own = self.fed.require::<Attribute>(id)?.clone();
        // One that is here already, perhaps in part from an earlier row, is completed.
        let partial = AttributeDefinition {
            values: own.values.as_ref().map(|_| Vec::new()),
            label: None,
            description: None,
            scoped: false,
            purpose: None,
            ..after.clone()
        };
        let before = before.unwrap_or(&partial);
        let differs = |what: &str| collision(format!("the {what} of {} is another here", own.name));
        let values = match (&before.values, &after.values, own.values.clone()) {
            (Some(old), Some(new), Some(mut values)) => {
                values.retain(|value| new.contains(value) || !old.contains(value));
                values.extend(new.iter().filter(|value| !old.contains(value)).cloned());
                Some(values)
            }
            (old, new, values) => {
                three_way(old, new, &values).ok_or_else(|| differs("list of values"))?
            }
        };
        let merged = Attribute {
            name: three_way(&before.name, &after.name, &own.name).ok_or_else(|| differs("name"))?,
            uri: after.uri.clone(),
            value_type: Some(after.value_type)
                .filter(|_| [before.value_type, after.value_type].contains(&own.value_type))
                .ok_or_else(|| differs("type"))?,
            label: three_way(&before.label, &after.label, &own.label)
                .ok_or_else(|| differs("label"))?,
            description: three_way(&before.description, &after.description, &own.description)
                .ok_or_else(|| differs("description"))?,
            scoped: three_way(&before.scoped, &after.scoped, &own.scoped).unwrap_or(after.scoped),
            purpose: three_way(&before.purpose, &after.purpose, &own.purpose)
                .ok_or_else(|| differs("purpose"))?,
            values,
            ..own.clone()
        };
        self.fed.change::<Attribute>(id, |own| *own = merged)
    }

    fn entrust(&mut self, name: &str, entrusted: bool) -> Result<()> {
        let Subject { provider: Some(provider), .. } = self.proposal.subject else { return Ok(()) };
        let service = match Names::of(&self.fed).find::<Service>(&self.fed, Some(provider), name) {
            Ok(service) => service,
            Err(_) if !entrusted => return Ok(()),
            Err(unknown) if self.proposal.side == Side::Host => return Err(unknown),
            Err(_) => {
                let service = self.fed.add(Service::new(provider, name));
                self.declares.push(format!("the {}", self.fed.describe(service)));
                service
            }
        };
        if entrusted || self.agreement.is_some() {
            let id = self.agreement()?;
            self.fed.change::<Agreement>(id, |own| {
                if entrusted {
                    own.entrusts.push(service)
                } else {
                    own.entrusts.retain(|&id| id != service)
                }
            })?;
        }
        Ok(())
    }

    fn terms(&mut self, before: &Terms, after: &Terms) -> Result<()> {
        let current = terms_of(&self.fed, self.proposal.subject);
        let terms = three_way(before, after, &current)
            .ok_or_else(|| collision(format!("the terms here are now {current}")))?;
        let id = self.agreement()?;
        self.fed.change::<Agreement>(id, |own| own.terms = terms)
    }

    /// An agreement that was ended is not made again: it would return without its terms.
    fn check_agreement(&self) -> Result<()> {
        if self.agreement.is_none() && self.start.base.contains(AGREEMENT) {
            return Err(collision("the agreement was removed here meanwhile".to_owned()));
        }
        Ok(())
    }

    /// Created if there is none yet.
    fn agreement(&mut self) -> Result<Id> {
        self.check_agreement()?;
        let subject = self.proposal.subject;
        Ok(*self.agreement.get_or_insert_with(|| {
            self.declares.push("the agreement itself".to_owned());
            self.fed.add(Agreement {
                domain: subject.provider.unwrap_or(subject.domain),
                from: subject.domain,
                entrusts: Vec::new(),
                terms: Terms::default(),
            })
        }))
    }
}

/// `None` if both the proposal and this workspace have changed it, differently.
fn three_way<T: PartialEq + Clone>(before: &T, after: &T, current: &T) -> Option<T> {
    if before == after {
        Some(current.clone())
    } else {
        (current == before || current == after).then(|| after.clone())
    }
}
