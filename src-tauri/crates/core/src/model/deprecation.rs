//! Marking federated attributes and values as deprecated.

use jiff::civil::Date;

use super::claim::Term;
use super::federation::Federation;
use super::records::{Attribute, Deprecation, Successor};
use crate::base::{Error, Result, visible};

impl Deprecation {
    /// `function` or `function=head`, for the attribute of this name.
    pub(crate) fn subject(&self, name: &str) -> String {
        self.value
            .as_ref()
            .map_or_else(|| name.to_owned(), |value| format!("{name}={}", visible(value)))
    }
}

impl Successor {
    pub(crate) fn of(fed: &Federation, term: &Term) -> Result<Self> {
        let attribute = fed.require::<Attribute>(term.attribute)?;
        if attribute.owner.is_some() {
            let message = format!("the {} cannot be a successor", fed.describe(term.attribute));
            return Err(Error::invalid(message).hint("Name a federated attribute."));
        }
        Ok(Self { uri: attribute.uri.clone(), value: term.value.clone() })
    }

    pub(crate) fn term(&self, fed: &Federation) -> Option<Term> {
        Some(Term { attribute: fed.attribute_by_uri(None, &self.uri)?, value: self.value.clone() })
    }
}

impl Federation {
    /// Such as `function=head until 2027-06-30, then function=director`.
    pub(crate) fn deprecation_text(&self, name: &str, own: &Deprecation) -> String {
        let successor = own.successor.as_ref().and_then(|it| it.term(self));
        let then =
            successor.map(|it| format!(", then {}", self.term_words(&it))).unwrap_or_default();
        format!("{} until {}{then}", own.subject(name), own.until)
    }

    pub(crate) fn deprecate(
        &mut self,
        term: &Term,
        successor: Option<&Term>,
        until: Date,
    ) -> Result<String> {
        let successor = successor.map(|it| Successor::of(self, it)).transpose()?;
        let new = Deprecation { value: term.value.clone(), successor, until };
        let text = self.deprecation_text(&self.name_of(term.attribute), &new);
        self.change::<Attribute>(term.attribute, |own| {
            match own.deprecated.iter_mut().find(|old| old.value == new.value) {
                Some(old) => *old = new,
                None => own.deprecated.push(new),
            }
        })?;
        Ok(format!("Deprecate {text}"))
    }

    pub(crate) fn reinstate(&mut self, term: &Term) -> Result<String> {
        self.change::<Attribute>(term.attribute, |own| {
            own.deprecated.retain(|it| it.value != term.value);
        })?;
        Ok(format!("Mark {} as not deprecated", self.term_words(term)))
    }

    /// Lets each successor that is named by `old` follow a change of its URI or value.
    pub(super) fn rename_successors(&mut self, old: &str, rename: impl Fn(&mut Successor)) {
        let naming = self.attributes_of(None).filter(|(_, own)| !own.deprecated.is_empty());
        for (id, mut own) in Vec::from_iter(naming.map(|(id, own)| (id, own.clone()))) {
            let successors = own.deprecated.iter_mut().filter_map(|it| it.successor.as_mut());
            successors.filter(|it| it.uri == old).for_each(&rename);
            self.put(id, own.into());
        }
    }
}
