//! A border as grants that read only the incoming token, for engines that run each rule once.

use std::collections::{BTreeMap, BTreeSet};

use super::border::Border;
use crate::analysis::logic::{Atom, Exchange, Formula, TooComplex};
use crate::formats::export::builder::ExportBuilder;
use crate::formats::export::checks::{Accepts, Check, Logic};
use crate::model::{Attribute, Id, Row};

pub(super) struct Grant<'a> {
    /// The last row on the way, to blame or to name the grant by.
    pub row: Id,
    pub id: Id,
    pub attribute: &'a Attribute,
    pub value: Granted<'a>,
    pub when: Vec<Check<'a>>,
}

pub(super) enum Granted<'a> {
    Value(String),
    /// Every incoming value that the check accepts.
    Copy(Check<'a>),
}

/// Where an attribute's values come from.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Origin {
    Value(String),
    /// An attribute of the incoming token, and the values that survive if not all do.
    Incoming(Id, Option<BTreeSet<String>>),
}

/// For each attribute and origin, what the incoming token must meet, and the row that says so.
type Flows = BTreeMap<Id, BTreeMap<Origin, (Formula, Id)>>;

pub(super) fn grants<'a>(logic: &Logic<'a>, border: &Border) -> Result<Vec<Grant<'a>>, TooComplex> {
    let mut source = Flows::new();
    for (id, attribute) in logic.fed.attributes_of(border.from) {
        let listed = attribute.values.clone().map(BTreeSet::from_iter);
        source.entry(id).or_default().insert(Origin::Incoming(id, listed), (Formula::always(), id));
    }
    let at_home = &border.gates[..border.gates.len() - 1];
    close(logic, at_home, &border.before, &mut source)?;
    let mut target = Flows::new();
    for &(id, row) in &border.rows {
        add(&mut target, id, row, flowing(logic, at_home, row, &source)?)?;
    }
    close(logic, &border.gates, &border.after, &mut target)?;
    let mut grants = Vec::new();
    for (id, origins) in target {
        for (origin, (needs, row)) in origins {
            grants.extend(logic.alternatives(&needs).into_iter().filter_map(|when| {
                let value = granted(logic, origin.clone())?;
                Some(Grant { row, id, attribute: logic.fed.get(id)?, value, when })
            }));
        }
    }
    Ok(grants)
}

fn granted<'a>(logic: &Logic<'a>, origin: Origin) -> Option<Granted<'a>> {
    Some(match origin {
        Origin::Value(value) => Granted::Value(value),
        Origin::Incoming(id, values) => Granted::Copy(Check {
            id,
            attribute: logic.fed.get(id)?,
            accepts: values.map_or(Accepts::Any, |values| Accepts::OneOf(Vec::from_iter(values))),
        }),
    })
}

/// Conditions are worked out on the closed token already, so only copies need further rounds.
fn close(
    logic: &Logic,
    gates: &[Exchange],
    rows: &[(Id, &Row)],
    flows: &mut Flows,
) -> Result<(), TooComplex> {
    let mut rows = rows.to_vec();
    loop {
        let mut grew = false;
        for &(id, row) in &rows {
            let flowing = flowing(logic, gates, row, flows)?;
            grew |= add(flows, id, row, flowing)?;
        }
        rows.retain(|(_, row)| row.grant.value.is_none());
        if !grew {
            return Ok(());
        }
    }
}

/// What a row grants when it reads the token behind `gates`, whose flows are `read`.
fn flowing(
    logic: &Logic,
    gates: &[Exchange],
    row: &Row,
    read: &Flows,
) -> Result<Vec<(Origin, Formula)>, TooComplex> {
    let conditions = row.when.iter().skip(usize::from(row.grant.value.is_none()));
    let atoms: Vec<Atom> = conditions.map(|condition| logic.program.atom(condition)).collect();
    let needs = logic.before(gates, &atoms)?;
    if let Some(value) = &row.grant.value {
        return Ok(vec![(Origin::Value(value.clone()), needs)]);
    }
    let allowed = logic.fed.get::<Attribute>(row.grant.attribute).and_then(|it| it.values.clone());
    let allowed = allowed.map(BTreeSet::from_iter);
    let origins = row.when.first().and_then(|copied| read.get(&copied.attribute));
    let surviving = origins
        .into_iter()
        .flatten()
        .filter_map(|(origin, (so_far, _))| Some((narrowed(origin, allowed.as_ref())?, so_far)));
    surviving.map(|(origin, so_far)| Ok((origin, so_far.and(&needs)?))).collect()
}

/// `None` if none of its values is allowed.
fn narrowed(origin: &Origin, allowed: Option<&BTreeSet<String>>) -> Option<Origin> {
    let Some(allowed) = allowed else { return Some(origin.clone()) };
    match origin {
        Origin::Value(value) => allowed.contains(value).then(|| origin.clone()),
        Origin::Incoming(id, values) => {
            let values = values.as_ref().map_or_else(|| allowed.clone(), |own| own & allowed);
            (!values.is_empty()).then_some(Origin::Incoming(*id, Some(values)))
        }
    }
}

/// Whether any of it is new.
fn add(
    flows: &mut Flows,
    id: Id,
    row: &Row,
    more: Vec<(Origin, Formula)>,
) -> Result<bool, TooComplex> {
    let mut grew = false;
    for (origin, needs) in more {
        let origins = flows.entry(row.grant.attribute).or_default();
        let (known, _) = origins.entry(origin).or_insert((Formula::never(), id));
        if !needs.sets().iter().all(|set| known.covers(set)) {
            (*known, grew) = (known.or(&needs)?, true);
        }
    }
    Ok(grew)
}

impl Grant<'_> {
    /// The copied claim comes first.
    pub fn selected(&self) -> impl Iterator<Item = &Check<'_>> {
        let copied = if let Granted::Copy(check) = &self.value { Some(check) } else { None };
        copied.into_iter().chain(&self.when)
    }

    pub fn check_uris(&self, draft: &mut ExportBuilder) {
        self.selected().map(|it| it.id).chain([self.id]).for_each(|id| draft.check_uri(id));
    }
}
