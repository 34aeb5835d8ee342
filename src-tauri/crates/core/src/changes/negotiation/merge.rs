//! Applies a proposal's changes to what is in force now, which may have moved on since.

use super::change::terms_of;
use super::rejected::end_leftovers;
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
    let run = |fed: &mut Federation, checks_each: bool| -> Vec<Option<Merged>> {
        let start = fed.clone();
        let ended = end_leftovers(fed, proposal);
        let mut one = |item: &ProposalItem| {
            let mut next = fed.clone();
            let merger = Merger::new(&start, &mut next, proposal);
            let applied = ended.clone().and_then(|()| merger.apply(&item.change));
            let check = |merged| validate(&next).map(|()| merged).map_err(|(_, error)| error);
            let checked = if checks_each { applied.and_then(check) } else { applied };
            match checked {
                Ok(merged) => {
                    *fed = next;
                    merged
                }
                Err(error) => Merged::Collides(error.message),
            }
        };
        proposal.items.iter().map(|item| item.is_live().then(|| one(item))).collect()
    };
    // Checking the whole federation after each change is slow, and seldom needed.
    let mut quick = fed.clone();
    let outcomes = run(&mut quick, false);
    if validate(&quick).is_err() {
        return run(fed, true);
    }
    *fed = quick;
    outcomes
}

/// Among the keys of a base: there was an agreement.
const AGREEMENT: &str = "agreement";

/// What is in force on a subject, to tell later what changed meanwhile.
pub(super) fn base(fed: &Federation, subject: Subject) -> Vec<String> {
    let agreement = subject.agreement(fed).map(|_| AGREEMENT.to_owned());
    subject.rows(fed).map(|(_, row)| row.key()).chain(agreement).collect()
}

/// Whether a change that is being drafted could ever be in force.
pub(super) fn check(fed: &Federation, proposal: &Proposal, change: &Amendment) -> Result<()> {
    let mut next = fed.clone();
    let fresh = Proposal { base: base(fed, proposal.subject), ..proposal.clone() };
    if change.belongs_to(proposal.subject.kind) {
        Merger::new(fed, &mut next, &fresh).apply(change)?;
    }
    validate(&next).map_err(|(_, error)| error)
}

/// Notes which of the attributes and values that a change mentions exist here now. Should one
/// of them be removed later, the change collides rather than bringing it back.
pub(super) fn remember(fed: &Federation, proposal: &mut Proposal, change: &Amendment) {
    let Amendment::Row { after: Some(row), .. } = change else { return };
    for (side, mention) in row.mentions() {
        let found = mention.attribute.find(fed, proposal.subject.party(side));
        let Some(known) = found.and_then(|id| fed.get::<Attribute>(id)) else { continue };
        let values = [None, mention.test.value().filter(|value| known.allows(value))];
        proposal.base.extend(values.map(|value| mention_key(side, &known.uri, value)));
    }
    // What is drafted now is drafted with these rows in view.
    let rivals = proposal.subject.rows(fed).filter(|(_, own)| own.question() == row.question());
    proposal.base.extend(rivals.map(|(_, own)| own.key()));
    dedupe(&mut proposal.base);
}

fn mention_key(side: Side, uri: &str, value: Option<&str>) -> String {
    format!("{} {uri:?}{}", side.word(), value.map(|value| format!("={value}")).unwrap_or_default())
}

/// The federation with every attribute and value that the proposal's rows mention.
pub(super) fn with_mentions(fed: &Federation, proposal: &Proposal) -> Federation {
    let mut known = fed.clone();
    let mut merger = Merger::new(fed, &mut known, proposal);
    for item in &proposal.items {
        let Amendment::Row { after: Some(row), .. } = &item.change else { continue };
        // What collides is not there to be used.
        row.mentions().for_each(|(side, mention)| drop(merger.declare(side, mention)));
    }
    known
}

struct Merger<'a> {
    /// Before any change of the proposal.
    start: &'a Federation,
    fed: &'a mut Federation,
    proposal: &'a Proposal,
    declares: Vec<String>,
}

fn collision(message: String) -> Error {
    Error::invalid(message).hint("Reject or counter this change.")
}

impl<'a> Merger<'a> {
    fn new(start: &'a Federation, fed: &'a mut Federation, proposal: &'a Proposal) -> Self {
        Self { start, fed, proposal, declares: Vec::new() }
    }

    fn apply(mut self, change: &Amendment) -> Result<Merged> {
        let before = self.fed.clone();
        match change {
            Amendment::Row { before, after } => self.row(before.as_ref(), after.as_ref())?,
            Amendment::Attribute { before, after } => {
                self.attribute(before.as_ref(), after.as_ref())?
            }
            Amendment::Entrust { service, entrusted } => self.entrust(service, *entrusted)?,
            Amendment::Border { summary, made } => {
                super::border::merge(self.fed, self.proposal, summary, *made)?
            }
            Amendment::Terms { before, after } => self.terms(before, after)?,
            Amendment::Contract { service, contract } => {
                super::contracts::merge(self.fed, self.proposal, service, contract.as_ref())?
            }
        }
        Ok(if before.changed_ids(self.fed).next().is_some() {
            Merged::Applied { declares: self.declares }
        } else {
            Merged::Moot
        })
    }

    fn row(&mut self, before: Option<&PortableRow>, after: Option<&PortableRow>) -> Result<()> {
        let subject = self.proposal.subject;
        let find = |fed, wanted: &PortableRow| {
            let key = wanted.key();
            subject
                .rows(fed)
                .find(|(_, row)| row.grant.test == wanted.grant.test && row.key() == key)
                .map(|(id, _)| id)
        };
        let old = before.and_then(|before| find(self.fed, before));
        if let Some(after) = after.filter(|after| find(self.fed, after).is_none()) {
            if let Some(before) = before.filter(|before| find(self.start, before).is_none()) {
                return Err(collision(format!("the row {before} is not in force here any more")));
            }
            let is_rival = |(id, row): &(Id, PortableRow)| {
                row.grant.attribute.uri == after.grant.attribute.uri
                    && Some(*id) != old
                    && row.question() == after.question()
                    && !self.proposal.base.contains(&row.key())
            };
            if let Some((_, rival)) = subject.rows(self.start).find(is_rival) {
                return Err(collision(format!("the row {rival} was added here meanwhile")));
            }
            let when = after.when.iter().map(|mention| self.declare(Side::Domain, mention));
            let when = when.collect::<Result<_>>()?;
            let grant = self
                .declare(Side::Host, &after.grant)?
                .as_term()
                .ok_or_else(|| collision("a row cannot grant a comparison".to_owned()))?;
            let table = if subject.kind == SubjectKind::Agreement {
                Table::Agreement(self.agreement()?)
            } else {
                Table::Outbound(subject.domain)
            };
            self.fed.add(Row { table, when, grant });
        }
        match old {
            Some(id) if before.map(PortableRow::key) != after.map(PortableRow::key) => {
                self.fed.remove(id, true).map(drop)
            }
            _ => Ok(()),
        }
    }

    /// The condition in this workspace's ids, with its attribute and values declared if need be.
    fn declare(
        &mut self,
        side: Side,
        PortableTerm { attribute: wanted, test }: &PortableTerm,
    ) -> Result<Condition> {
        let owner = self.proposal.subject.party(side);
        let was_known = |value| self.proposal.base.contains(&mention_key(side, &wanted.uri, value));
        let Some(id) = wanted.find(self.fed, owner) else {
            if was_known(None) {
                let name = &wanted.name;
                return Err(collision(format!("the attribute {name} was removed here meanwhile")));
            }
            let id = self.fed.add(wanted.declared(self.fed, owner));
            self.declares.push(format!("the {} <{}>", self.fed.describe(id), wanted.uri));
            return Ok(Condition { attribute: id, test: test.clone() });
        };
        let known = self.fed.require::<Attribute>(id)?;
        if known.value_type != wanted.value_type {
            let (what, kind) = (self.fed.describe(id), known.value_type.word());
            return Err(collision(format!("the {what} is {kind} here")));
        }
        if let Some(gone) =
            test.value().filter(|&value| !known.allows(value) && was_known(Some(value)))
        {
            let name = &known.name;
            return Err(collision(format!(
                "the value {gone} of {name} was removed here meanwhile"
            )));
        }
        // Each side knows its own values best: only a value that a row names is added to them.
        let is_theirs = side != self.proposal.side;
        let listed = wanted.values.iter().flatten().map(String::as_str).filter(|_| is_theirs);
        let named = test.value().into_iter().chain(listed);
        let mut new = Vec::from_iter(named.filter(|it| !known.allows(it)).map(str::to_owned));
        dedupe(&mut new);
        let opens = is_theirs && wanted.values.is_none() && known.values.is_some();
        if opens {
            self.declares.push(format!("any value for the {}", self.fed.describe(id)));
            self.fed.change::<Attribute>(id, |own| own.values = None)?;
        } else if !new.is_empty() {
            let what = self.fed.describe(id);
            self.declares
                .extend(new.iter().map(|value| format!("the value {value} of the {what}")));
            self.fed.change::<Attribute>(id, |own| {
                own.values.iter_mut().for_each(|values| values.extend(new.clone()))
            })?;
        }
        Ok(Condition { attribute: id, test: test.clone() })
    }

    fn attribute(
        &mut self,
        before: Option<&AttributeDefinition>,
        after: Option<&AttributeDefinition>,
    ) -> Result<()> {
        let found = before.into_iter().chain(after).find_map(|wanted| wanted.find(self.fed, None));
        let (id, after) = match (found, before, after) {
            (Some(id), _, Some(after)) => (id, after),
            (Some(id), _, None) => return self.fed.remove(id, false).map(drop),
            (None, Some(AttributeDefinition { name, .. }), Some(_)) => {
                return Err(collision(format!("the attribute {name} is not here any more")));
            }
            (None, None, Some(new)) => {
                self.fed.add(federated(self.fed, new));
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
            values,
            ..own.clone()
        };
        self.fed.change::<Attribute>(id, |own| *own = merged)
    }

    fn entrust(&mut self, name: &str, entrusted: bool) -> Result<()> {
        let Subject { provider: Some(provider), .. } = self.proposal.subject else { return Ok(()) };
        let service = match Names::of(self.fed).find::<Service>(self.fed, Some(provider), name) {
            Ok(service) => service,
            Err(_) if !entrusted => return Ok(()),
            Err(unknown) if self.proposal.side == Side::Host => return Err(unknown),
            Err(_) => {
                let service = self.fed.add(Service::new(provider, name));
                self.declares.push(format!("the {}", self.fed.describe(service)));
                service
            }
        };
        if entrusted || self.proposal.subject.agreement(self.fed).is_some() {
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
        let current = terms_of(self.fed, self.proposal.subject);
        let terms = three_way(before, after, &current)
            .ok_or_else(|| collision(format!("the terms here are now {current}")))?;
        let id = self.agreement()?;
        self.fed.change::<Agreement>(id, |own| own.terms = terms)
    }

    /// Created if there is none yet. One that was ended is not: it would return without its terms.
    fn agreement(&mut self) -> Result<Id> {
        let subject = self.proposal.subject;
        if let Some((id, _)) = subject.agreement(self.fed) {
            return Ok(id);
        }
        if self.proposal.base.iter().any(|key| key == AGREEMENT) {
            return Err(collision("the agreement was removed here meanwhile".to_owned()));
        }
        self.declares.push("the agreement itself".to_owned());
        Ok(self.fed.add(Agreement {
            domain: subject.provider.unwrap_or(subject.domain),
            from: subject.domain,
            entrusts: Vec::new(),
            terms: Terms::default(),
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
