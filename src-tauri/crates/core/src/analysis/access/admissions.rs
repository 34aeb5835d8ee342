//! Whom other members' actions admit, as their border summaries say.

use rustc_hash::FxHashMap;

use crate::analysis::logic::{Atom, Formula, Program};
use crate::model::{Admission, Border, FederatedValues, Federation, Id, ValueSet};

/// The admissions of the summaries that were made for today's federated attributes.
pub(super) struct Admissions<'a> {
    program: &'a Program,
    /// The federated attributes, by URI.
    attributes: FxHashMap<&'a str, Id>,
    /// By provider, service and action.
    said: FxHashMap<(Id, &'a str, &'a str), &'a Admission>,
}

impl<'a> Admissions<'a> {
    pub fn of(fed: &'a Federation, program: &'a Program) -> Self {
        let (mut said, mut vocabulary) = (FxHashMap::default(), None);
        for (_, Border { domain, summary, .. }) in fed.all::<Border>().filter(|(_, it)| !it.is_own)
        {
            if summary.vocabulary == *vocabulary.get_or_insert_with(|| fed.vocabulary_digest()) {
                let all = summary.admits.iter().flatten();
                said.extend(all.map(|it| ((*domain, &*it.service, &*it.action), it)));
            }
        }
        let attributes = fed.attributes_of(None).map(|(id, it)| (&*it.uri, id)).collect();
        Self { program, attributes, said }
    }

    /// What a federated token needs. `None` unless a summary says it, in terms that all fit here.
    pub fn of_action(&self, provider: Id, service: &str, action: &str) -> Option<Formula> {
        let mut sets = Vec::new();
        for conditions in &self.said.get(&(provider, service, action))?.any_of {
            let mut all = Formula::always();
            for condition in conditions {
                all = all.and(&self.condition(condition)?).ok()?;
            }
            sets.extend_from_slice(all.sets());
        }
        Formula::any_of(sets).ok()
    }

    fn condition(
        &self,
        FederatedValues { attribute, values }: &FederatedValues,
    ) -> Option<Formula> {
        let (program, attribute) = (self.program, *self.attributes.get(attribute.as_str())?);
        let within =
            |low, high| Formula::all_of([program.tight(Atom::between(attribute, low, high))]);
        match values {
            ValueSet::AllBut(none) => none.is_empty().then(|| within(i64::MIN, i64::MAX)),
            ValueSet::Range(low, high) => {
                program.is_integer(attribute).then(|| within(low.0, high.0))
            }
            ValueSet::OneOf(values) => {
                let fact = |value: &String| program.fact(attribute, value);
                let facts: Vec<_> = values.iter().map(fact).collect::<Option<_>>()?;
                Formula::of_lists(facts.into_iter().map(|fact| vec![fact.into()])).ok()
            }
        }
    }
}
