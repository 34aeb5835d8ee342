//! Findings and acceptances as a user names them.

use super::federation::Federation;
use super::finding::{Acceptance, FindingCode};
use super::names::Names;
use super::records::{Domain, User};
use super::service::Service;
use crate::base::{Error, ErrorCode, Id, Keyword, Result};

/// The keys of an [`Acceptance`], by name. One that is left out matches anything.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct FindingKeys {
    pub code: FindingCode,
    pub domain: Option<String>,
    pub origin: Option<String>,
    pub user: Option<String>,
    pub service: Option<String>,
    pub action: Option<String>,
    /// Each names findings of its own; those of a duty conflict together name the conflict.
    pub claims: Vec<String>,
}

impl FindingKeys {
    pub fn of(code: FindingCode) -> Self {
        let (domain, origin, user, service, action, claims) = Default::default();
        Self { code, domain, origin, user, service, action, claims }
    }

    /// The acceptances that have these keys. It is an error if there is none.
    pub fn acceptances(&self, fed: &Federation) -> Result<Vec<Id>> {
        let mut found = Vec::new();
        for group in self.resolve(fed)? {
            let is_named = |own: &Acceptance| {
                let members = own.covers.as_ref().map_or(&[][..], |scope| &scope.members);
                group.iter().any(|keys| keys.names(own, members))
            };
            let known = found.len();
            found.extend(fed.all().filter(|(_, own)| is_named(own)).map(|(id, _)| id));
            if found.len() == known {
                let about = group[0].keys_text(&|id| fed.name_of(id));
                let message = format!("no {} finding is accepted for {about}", self.code.word());
                return Err(Error::new(ErrorCode::Unknown, message)
                    .hint("`entente finding list` shows those that are."));
            }
        }
        crate::base::text::dedupe(&mut found);
        Ok(found)
    }

    /// For each claim, one or more readings: with no domain given, several may have such a claim.
    pub(crate) fn resolve(&self, fed: &Federation) -> Result<Vec<Vec<Acceptance>>> {
        let names = Names::of(fed);
        let domain = |name: &String| names.find::<Domain>(fed, None, name);
        let keys = Acceptance {
            domain: self.domain.as_ref().map(domain).transpose()?,
            origin: self.origin.as_ref().map(domain).transpose()?,
            user: self.user.as_ref().map(|it| names.qualified::<User>(fed, it)).transpose()?,
            service: (self.service.as_ref())
                .map(|it| names.qualified::<Service>(fed, it))
                .transpose()?,
            action: self.action.clone(),
            ..Acceptance::of(self.code)
        };
        let owners: Vec<Option<Id>> =
            match keys.domain.or(keys.service.and_then(|it| fed.domain_of(it))) {
                None => fed.all::<Domain>().map(|(id, _)| Some(id)).chain([None]).collect(),
                owner => vec![owner],
            };
        let of_conflict = |&owner: &Option<Id>| {
            let claims = self.claims.iter().map(|text| names.claim(fed, owner, text));
            Ok(Acceptance { conflict: claims.collect::<Result<_>>()?, ..keys.clone() })
        };
        let of_claim = |text: &String| {
            let declared = owners.iter().map(|&owner| {
                Ok(Acceptance { claim: Some(names.term(fed, owner, text)?), ..keys.clone() })
            });
            let by_uri = (self.code == FindingCode::Unmapped)
                .then(|| Ok(Acceptance { claim_uri: Some(text.clone()), ..keys.clone() }));
            readable(declared.chain(by_uri).collect())
        };
        match self.code {
            _ if self.claims.is_empty() => Ok(vec![vec![keys]]),
            FindingCode::DutyConflict => {
                Ok(vec![readable(owners.iter().map(of_conflict).collect())?])
            }
            _ => self.claims.iter().map(of_claim).collect(),
        }
    }
}

/// Those that could be read, or else the first refusal.
fn readable(mut readings: Vec<Result<Acceptance>>) -> Result<Vec<Acceptance>> {
    if readings.iter().any(Result::is_ok) {
        readings.retain(Result::is_ok);
    }
    readings.into_iter().collect()
}
