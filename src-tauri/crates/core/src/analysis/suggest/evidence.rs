//! The reasons to think that two attributes mean the same, and what each weighs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::equivalents::{meaning_of, standard_name};
use super::words::{Phrase, Weights};
use crate::base::text::{dedupe, dedupe_by, likeness, listing};
use crate::contract::short_name;
use crate::model::{Attribute, Federation, Id, Row, Source, Table, Term, User};

const STANDARD_URIS: f64 = 0.9;
const STANDARD_NAMES: f64 = 0.75;
const SAME_NAME: f64 = 0.8;
const SAME_LABEL: f64 = 0.7;
const SAME_VALUES: f64 = 0.75;
const PRECEDENT_BY_URI: f64 = 0.85;
const PRECEDENT_BY_NAME: f64 = 0.65;
/// Only equal URIs are certain.
const CEILING: f64 = 0.99;
const LEAST_LIKENESS: f64 = 0.3;
const LISTED: usize = 4;

/// What is known of one attribute.
pub(super) struct Profile<'a> {
    pub id: Id,
    pub attribute: &'a Attribute,
    /// Its name, and the end of its URI.
    names: Vec<Phrase>,
    label: Option<Phrase>,
    /// The standard attribute that it is, and whether its URI says so.
    meaning: Option<(&'static str, bool)>,
    /// The values that it lists or that users hold, by their [`likeness`].
    values: FxHashMap<String, &'a str>,
}

/// Another domain's line to the federation.
pub(super) struct Precedent<'a> {
    domain: Id,
    attribute: &'a Attribute,
    name: String,
    pub value: Option<&'a str>,
    pub federated_value: Option<&'a str>,
}

pub(super) struct Evidence<'a> {
    fed: &'a Federation,
    pub local: Vec<Profile<'a>>,
    pub federated: Vec<Profile<'a>>,
    weights: Weights,
    /// By federated attribute.
    precedents: FxHashMap<Id, Vec<Precedent<'a>>>,
}

pub(super) struct Verdict {
    pub score: f64,
    pub reasons: Vec<String>,
}

type Reason = Option<(f64, String)>;

impl<'a> Profile<'a> {
    fn new(id: Id, attribute: &'a Attribute, held: &[&'a str]) -> Self {
        let mut names = vec![Phrase::new(&attribute.name)];
        if !attribute.uri.starts_with("urn:oid:") && !attribute.uri.starts_with("urn:entente:") {
            names.push(Phrase::new(short_name(&attribute.uri)));
        }
        dedupe_by(&mut names, |name| name.words.clone());
        let label = attribute.label.as_deref().map(Phrase::new);
        let by_name = names.iter().chain(&label).find_map(|it| meaning_of(&it.text));
        let by_uri = standard_name(&attribute.uri).map(|name| (name, true));
        let values = attribute.values.iter().flatten().map(String::as_str).chain(held.to_vec());
        Self {
            id,
            attribute,
            names,
            label,
            meaning: by_uri.or(by_name.map(|name| (name, false))),
            values: values.map(|value| (likeness(value), value)).collect(),
        }
    }

    fn phrases(&self) -> impl Iterator<Item = &Phrase> {
        self.names.iter().chain(&self.label)
    }
}

impl<'a> Evidence<'a> {
    pub fn of(fed: &'a Federation, domain: Id) -> Self {
        let mut held: FxHashMap<Id, Vec<&str>> = FxHashMap::default();
        for claim in fed.all::<User>().flat_map(|(_, user)| &user.holds) {
            held.entry(claim.attribute).or_default().push(&claim.value);
        }
        let profiles = |owner| -> Vec<Profile> {
            let crossing = fed.attributes_of(owner).filter(|(_, it)| it.source != Source::Request);
            let held = |id| held.get(&id).map_or(&[][..], Vec::as_slice);
            crossing.map(|(id, attribute)| Profile::new(id, attribute, held(id))).collect()
        };
        let (local, federated) = (profiles(Some(domain)), profiles(None));
        let all = local.iter().chain(&federated);
        let weights = Weights::of(all.map(|it| it.phrases().flat_map(|p| &p.words).collect()));
        Self { fed, local, federated, weights, precedents: precedents(fed, domain) }
    }

    /// Independent reasons add up, as chances do.
    pub fn weigh(&self, local: &Profile, federated: &Profile) -> Verdict {
        let is_same = local.attribute.uri == federated.attribute.uri;
        let reasons = [
            is_same.then(|| (1.0, "They have the same URI.".to_owned())),
            equivalence(local, federated).filter(|_| !is_same),
            self.names(local, federated),
            self.labels(local, federated),
            overlap(local, federated),
            self.precedent(local, federated),
        ];
        let mut reasons: Vec<(f64, String)> = reasons.into_iter().flatten().collect();
        reasons.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut score = 1.0 - reasons.iter().map(|(weight, _)| 1.0 - weight).product::<f64>();
        // `homePhone` and `mobilePhone` look alike, and are known not to be.
        let meanings = local.meaning.zip(federated.meaning);
        if meanings.is_some_and(|(own, other)| own.0 != other.0) {
            score *= 0.6;
        }
        if local.attribute.value_type != federated.attribute.value_type {
            score *= 0.7;
        }
        let score = if is_same { 1.0 } else { score * CEILING };
        Verdict { score, reasons: reasons.into_iter().map(|(_, text)| text).collect() }
    }

    fn closest<'p>(
        &self,
        pairs: impl Iterator<Item = (&'p Phrase, &'p Phrase)>,
    ) -> Option<(f64, &'p str, &'p str)> {
        let scored = pairs.map(|(a, b)| (self.weights.likeness(a, b), &*a.text, &*b.text));
        scored.filter(|it| it.0 >= LEAST_LIKENESS).max_by(|a, b| a.0.total_cmp(&b.0))
    }

    fn names(&self, local: &Profile, federated: &Profile) -> Reason {
        let pairs = local.names.iter().flat_map(|a| federated.names.iter().map(move |b| (a, b)));
        let (likeness, a, b) = self.closest(pairs)?;
        let text = match likeness < 1.0 {
            true => format!("The names {a} and {b} are alike."),
            false => format!("Both are named {b}."),
        };
        Some((SAME_NAME * likeness, text))
    }

    fn labels(&self, local: &Profile, federated: &Profile) -> Reason {
        let own = local.label.iter().flat_map(|a| federated.phrases().map(move |b| (a, b)));
        let other = federated.label.iter().flat_map(|b| local.names.iter().map(move |a| (a, b)));
        let (likeness, a, b) = self.closest(own.chain(other))?;
        let text = match likeness < 1.0 {
            true => format!("The labels “{a}” and “{b}” are alike."),
            false => format!("By their labels, both are “{b}”."),
        };
        Some((SAME_LABEL * likeness, text))
    }

    /// The lines that other domains drew to `federated` from an attribute like `local`.
    pub fn precedents<'s>(
        &'s self,
        local: &'s Profile,
        federated: &Profile,
    ) -> impl Iterator<Item = &'s Precedent<'a>> {
        self.precedents.get(&federated.id).into_iter().flatten().filter(|precedent| {
            precedent.attribute.uri == local.attribute.uri
                || local.names.iter().any(|name| name.squashed == precedent.name)
        })
    }

    fn precedent(&self, local: &Profile, federated: &Profile) -> Reason {
        let found: Vec<&Precedent> = self.precedents(local, federated).collect();
        let name = &found.first()?.attribute.name;
        let by_uri = found.iter().any(|it| it.attribute.uri == local.attribute.uri);
        let mut domains: Vec<String> = found.iter().map(|it| self.fed.name_of(it.domain)).collect();
        dedupe(&mut domains);
        let text = format!("{} mapped {name} to it.", listing(domains, LISTED));
        Some((if by_uri { PRECEDENT_BY_URI } else { PRECEDENT_BY_NAME }, text))
    }
}

fn equivalence(local: &Profile, federated: &Profile) -> Reason {
    let ((own, own_by_uri), (other, other_by_uri)) = local.meaning.zip(federated.meaning)?;
    let weight = if own_by_uri && other_by_uri { STANDARD_URIS } else { STANDARD_NAMES };
    (own == other)
        .then(|| (weight, format!("Both are known names of the standard attribute {own}.")))
}

fn overlap(local: &Profile, federated: &Profile) -> Reason {
    // Any two flags or small scales share these.
    let is_telling =
        |key: &str| !["true", "false", "yes", "no"].contains(&key) && key.parse::<i64>().is_err();
    let shared = local.values.iter().filter(|(key, _)| federated.values.contains_key(*key));
    let mut shared: Vec<&str> = shared.filter(|it| is_telling(it.0)).map(|it| *it.1).collect();
    if shared.is_empty() {
        return None;
    }
    shared.sort_unstable();
    let share = 2.0 * shared.len() as f64 / (local.values.len() + federated.values.len()) as f64;
    Some((SAME_VALUES * share, format!("Both have {}.", listing(shared, LISTED))))
}

fn precedents(fed: &Federation, own: Id) -> FxHashMap<Id, Vec<Precedent<'_>>> {
    let mut precedents: FxHashMap<Id, Vec<Precedent>> = FxHashMap::default();
    let mut seen: FxHashSet<(Term, Term)> = FxHashSet::default();
    for (_, row) in fed.all::<Row>().filter(|(_, row)| row.table.holder() != own) {
        let [condition] = row.when.as_slice() else { continue };
        let from = (condition.attribute, condition.test.value());
        let to = (row.grant.attribute, row.grant.value.as_deref());
        let (local, federated) = match row.table {
            Table::Outbound(_) => (from, to),
            Table::Inbound(_) => (to, from),
            _ => continue,
        };
        let term = |(attribute, value): (Id, Option<&str>)| Term {
            attribute,
            value: value.map(str::to_owned),
        };
        // "Anyone with an affiliation is active" does not say that the two mean the same.
        let is_like_for_like = local.1.is_some() == federated.1.is_some();
        let Some(attribute) = fed.get::<Attribute>(local.0) else { continue };
        if is_like_for_like && seen.insert((term(local), term(federated))) {
            precedents.entry(federated.0).or_default().push(Precedent {
                domain: row.table.holder(),
                attribute,
                name: super::words::squashed(&attribute.name),
                value: local.1,
                federated_value: federated.1,
            });
        }
    }
    precedents
}
