//! Which record of one version is which of the other.

use rustc_hash::FxHashMap;

use crate::analysis::access::engine::Access;
use crate::analysis::access::members::OtherMembers;
use crate::analysis::logic::{Atom, Formula, TooComplex};
use crate::model::{Attribute, Conflict, Federation, Id, Record};

/// How a comparison tells which records of two versions are the same one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Matching {
    /// For any two federations. Attributes match by URI, else by name.
    ByName,
    /// For two states of one workspace, where a rename changes nothing.
    ById,
}

pub(super) struct Pairing<'a> {
    pub sides: [&'a Access; 2],
    /// For each side, the other's id for each of its named records.
    counterparts: [FxHashMap<Id, Id>; 2],
    pub domains: Vec<Pair<Id>>,
    pub actions: Vec<Pair<usize>>,
    /// Whether attributes and conflicts are the same on both sides, ids included, so that equal
    /// demands admit the same holders.
    pub has_same_holders: bool,
    /// Whether each named record that both sides have has one id, and no id names two records.
    pub keeps_its_ids: bool,
    pub matching: Matching,
    pub members: [OtherMembers; 2],
}

impl<'a> Pairing<'a> {
    pub fn of(old: &'a Access, new: &'a Access, matching: Matching) -> Self {
        let mut pairing = Self {
            sides: [old, new],
            counterparts: Default::default(),
            domains: Vec::new(),
            actions: Vec::new(),
            has_same_holders: false,
            keeps_its_ids: false,
            matching,
            members: [old, new].map(|side| OtherMembers::of(&side.fed)),
        };
        let uri = |fed: &Federation, id, _: &Record| {
            fed.get::<Attribute>(id).map(|attribute| attribute.uri.clone())
        };
        let name = |_: &Federation, _, record: &Record| {
            record.scoped_name().map(|(_, name)| name.to_owned())
        };
        if matching == Matching::ById {
            pairing.pair_by(|_, id, record| record.scoped_name().map(|_| id.0.to_string()));
        }
        pairing.pair_by(uri);
        pairing.pair_by(name);
        pairing.domains = pairing.paired([&old.domains, &new.domains]);
        let counterpart = |action: usize| {
            let own = &new.network.actions[action];
            let mut others = old.network.actions_of(pairing.counterpart(NEW, own.service)?);
            others.find(|&other| old.network.actions[other].name == own.name)
        };
        let mut actions: Vec<Pair<usize>> =
            new.every_action().map(|action| [counterpart(action), Some(action)]).collect();
        let kept: rustc_hash::FxHashSet<usize> =
            actions.iter().filter_map(|pair| pair[OLD]).collect();
        let gone = old.every_action().filter(|action| !kept.contains(action));
        actions.extend(gone.map(|action| [Some(action), None]));
        let is_itself = |id| pairing.counterpart(OLD, id) == Some(id);
        let has_same_holders = old.fed.all::<Attribute>().eq(new.fed.all())
            && old.fed.all::<Conflict>().eq(new.fed.all())
            && old.fed.all::<Attribute>().all(|(id, _)| is_itself(id));
        let is_named =
            |fed: &Federation, id| fed.record(id).and_then(Record::scoped_name).is_some();
        let keeps_its_ids = old.fed.records.keys().all(|&id| match pairing.counterpart(OLD, id) {
            Some(other) => other == id,
            None => !(is_named(&old.fed, id) && is_named(&new.fed, id)),
        });
        Self { actions, has_same_holders, keeps_its_ids, ..pairing }
    }

    /// Pairs the records that are still single and have the same kind, domain and key.
    fn pair_by(&mut self, key: impl Fn(&Federation, Id, &Record) -> Option<String>) {
        let full_key = |side: usize, id: Id, record: &Record| {
            let fed = &self.sides[side].fed;
            let domain = record.scoped_name()?.0.map(|domain| self.name_of(side, domain));
            Some((record.noun(), domain, key(fed, id, record)?))
                .filter(|_| self.counterpart(side, id).is_none())
        };
        // Domains come first, since a renamed one's members are known by its new name.
        let pairs = |domains: bool| {
            let keyed = |side: usize| {
                let records =
                    self.sides[side].fed.records.iter().filter(move |(_, record)| {
                        matches!(***record, Record::Domain(_)) == domains
                    });
                records.filter_map(move |(&id, record)| Some((full_key(side, id, record)?, id)))
            };
            let old: FxHashMap<_, Id> = keyed(OLD).collect();
            keyed(NEW).filter_map(|(key, new)| Some((*old.get(&key)?, new))).collect::<Vec<_>>()
        };
        let domains = pairs(true);
        if domains.is_empty() {
            let members = pairs(false);
            return self.link(members);
        }
        self.link(domains);
        self.pair_by(key);
    }

    fn link(&mut self, pairs: Vec<(Id, Id)>) {
        for (old, new) in pairs {
            self.counterparts[OLD].insert(old, new);
            self.counterparts[NEW].insert(new, old);
        }
    }

    pub fn counterpart(&self, side: usize, id: Id) -> Option<Id> {
        self.counterparts[side].get(&id).copied()
    }

    /// The new ones with their counterparts, then the old ones that have none.
    pub fn paired(&self, ids: [&[Id]; 2]) -> Vec<Pair<Id>> {
        let gone = ids[OLD].iter().filter(|&&old| self.counterpart(OLD, old).is_none());
        let gone = gone.map(|&old| [Some(old), None]);
        ids[NEW].iter().map(|&new| [self.counterpart(NEW, new), Some(new)]).chain(gone).collect()
    }

    /// The newer name.
    pub fn name(&self, pair: Pair<Id>) -> String {
        [NEW, OLD]
            .into_iter()
            .find_map(|side| Some(self.sides[side].origin_name(pair[side]?)))
            .unwrap_or_default()
    }

    /// The newer name of one side's record, so that a rename is no change.
    pub fn name_of(&self, side: usize, id: Id) -> String {
        match self.counterpart(side, id).filter(|_| side == OLD) {
            Some(new) => self.sides[NEW].fed.name_of(new),
            None => self.sides[side].fed.name_of(id),
        }
    }

    pub fn action_names(&self, pair: Pair<usize>) -> (String, String) {
        let target =
            [NEW, OLD].into_iter().find_map(|side| Some(self.sides[side].target(pair[side]?)));
        target.map(|target| (target.service, target.action)).unwrap_or_default()
    }

    /// The other side's demand, on the claims of side `to`. A value that the other side's
    /// attribute cannot have meets nothing there.
    pub fn translated(&self, formula: &Formula, to: usize) -> Result<Formula, TooComplex> {
        let (here, there) = (&self.sides[to].program, &self.sides[1 - to].program);
        formula.substitute(|atom| {
            let own = self
                .counterpart(1 - to, atom.attribute)
                .filter(|&own| here.is_integer(own) == there.is_integer(atom.attribute));
            let Some((attribute, range)) = own.zip(there.ranges.get(&atom.attribute)) else {
                return Ok(Formula::never());
            };
            let windows = atom
                .fact()
                .map_or_else(|| here.windows(attribute, range), |it| vec![(it.code, it.code)]);
            let narrowed = |(low, high)| here.both(Atom::between(attribute, low, high), atom);
            Formula::of_lists(windows.into_iter().flat_map(narrowed).map(|atom| vec![atom]))
        })
    }
}

/// Something of the old version and its counterpart in the new; either may be missing.
pub(super) type Pair<T> = [Option<T>; 2];
pub(super) const OLD: usize = 0;
pub(super) const NEW: usize = 1;
