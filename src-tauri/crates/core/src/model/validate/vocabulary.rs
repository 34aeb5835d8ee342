//! Whether claims and conditions use the right attributes, in the right way.

use rustc_hash::FxHashSet;

use crate::base::{Error, Id, Result};
use crate::model::claim::{Claim, Condition, Term};
use crate::model::federation::Federation;
use crate::model::records::{Attribute, Caller, Source, ValueType};

pub(super) struct Vocabulary<'a> {
    fed: &'a Federation,
    /// Every listed value, so that attributes with thousands of them stay cheap to check.
    listed: FxHashSet<(Id, &'a str)>,
}

impl<'a> Vocabulary<'a> {
    pub fn of(fed: &'a Federation) -> Self {
        let values = |(id, attribute): (Id, &'a Attribute)| {
            attribute.values.iter().flatten().map(move |value| (id, value.as_str()))
        };
        Self { fed, listed: fed.all::<Attribute>().flat_map(values).collect() }
    }

    /// For a few claims, where an index would cost more than it saves.
    pub fn unindexed(fed: &'a Federation) -> Self {
        Self { fed, listed: FxHashSet::default() }
    }

    pub fn term(&self, owner: Option<Id>, term: &Term) -> Result<&'a Attribute> {
        not_request(self.mention(owner, term.attribute, term.value.as_deref())?)
    }

    pub fn conditions(&self, owner: Option<Id>, conditions: &[Condition]) -> Result<()> {
        conditions.iter().try_for_each(|c| not_request(self.condition(owner, c)?).map(drop))
    }

    /// The conditions of a permit rule, which alone may ask for `request` attributes.
    pub fn permit(&self, domain: Id, conditions: &[Condition]) -> Result<()> {
        conditions
            .iter()
            .try_for_each(|condition| self.condition(Some(domain), condition).map(drop))
    }

    pub fn claims(&self, domain: Id, claims: &[Claim]) -> Result<()> {
        claims.iter().try_for_each(|claim| self.claim(domain, claim).map(drop))
    }

    /// Claims that are held outright, not granted by rows.
    pub fn own_claims(&self, domain: Id, claims: &[Claim]) -> Result<()> {
        for claim in claims {
            let attribute = self.claim(domain, claim)?;
            if attribute.source == Source::Derived {
                let message = format!("`{}` is derived: only rows grant it", attribute.name);
                return Err(Error::invalid(message).hint(
                    "List the claims that it follows from, or change its source to `user`.",
                ));
            }
        }
        Ok(())
    }

    /// The claims of one person, who has one value of each integer attribute at most.
    pub fn holder(&self, domain: Id, claims: &[Claim]) -> Result<()> {
        self.own_claims(domain, claims)?;
        let mut integers = FxHashSet::default();
        for claim in claims {
            let attribute = self.fed.require::<Attribute>(claim.attribute)?;
            if attribute.value_type == ValueType::Integer && !integers.insert(claim.attribute) {
                let message = format!("a user has one value of `{}` at most", attribute.name);
                return Err(Error::invalid(message).hint("Keep one of them."));
            }
        }
        Ok(())
    }

    pub fn caller(&self, caller: &Caller) -> Result<()> {
        let holds = match caller {
            Caller::User { .. } => return self.fed.home_of(caller).map(drop),
            Caller::Holder { holds, .. } => self.holder(self.fed.home_of(caller)?, holds),
            Caller::Federated { holds } => {
                self.conditions(None, &Vec::from_iter(holds.iter().map(Into::into)))
            }
        };
        holds.map_err(|error| error.on("holds"))
    }

    pub fn request(&self, claims: &[Claim]) -> Result<()> {
        for claim in claims {
            let attribute = self.fed.require::<Attribute>(claim.attribute)?;
            attribute.check_value(&claim.value)?;
            if attribute.source != Source::Request {
                let message = format!("`{}` does not come with the request", attribute.name);
                return Err(Error::invalid(message).hint("Give it to the caller instead."));
            }
        }
        Ok(())
    }

    fn claim(&self, domain: Id, claim: &Claim) -> Result<&'a Attribute> {
        not_request(self.mention(Some(domain), claim.attribute, Some(&claim.value))?)
    }

    fn condition(&self, owner: Option<Id>, condition: &Condition) -> Result<&'a Attribute> {
        let attribute = self.mention(owner, condition.attribute, condition.test.value())?;
        if condition.test.range().is_some() {
            attribute.check_comparable()?;
        }
        condition.test.pattern().map_or(Ok(()), |pattern| attribute.check_pattern(pattern))?;
        Ok(attribute)
    }

    fn mention(&self, owner: Option<Id>, id: Id, value: Option<&str>) -> Result<&'a Attribute> {
        let attribute = self.fed.require::<Attribute>(id)?;
        if attribute.owner != owner {
            let owner =
                owner.map_or_else(|| "the federation".to_owned(), |id| self.fed.name_of(id));
            return Err(Error::invalid(format!("the {} does not fit here", self.fed.describe(id)))
                .hint(format!("Use an attribute of {owner}.")));
        }
        if let Some(value) = value.filter(|&value| !self.listed.contains(&(id, value))) {
            attribute.check_value(value)?;
        }
        Ok(attribute)
    }
}

fn not_request(attribute: &Attribute) -> Result<&Attribute> {
    if attribute.source != Source::Request {
        return Ok(attribute);
    }
    Err(Error::invalid(format!("`{}` comes with the request", attribute.name))
        .hint("Only permit rules may use it. Change its source to use it here."))
}
