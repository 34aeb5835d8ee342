//! Home tokens, which whoever has the keys can issue. There is no password store.

use jiff::SignedDuration;

use super::audit::AuditEvent;
use super::refusal::{Answer, Refusal};
use super::session::{Runtime, Session};
use crate::analysis::logic::Exchange;
use crate::base::{Error, Result, lock};
use crate::formats::saml::{Assertion, HolderKey, Notes, Proof, Version};
use crate::model::{Caller, Certificate, Id, Service, User};

/// Whom a home token is about.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum TokenSubject {
    /// A listed user, or an unlisted holder of the given claims.
    Person(Caller),
    /// A service, whose token is its credential.
    Service(Id),
}

/// What to put in a home token: one that a domain issues to its own user or service.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct HomeTokenRequest {
    /// Whom it is about. Their domain issues it.
    pub holder: TokenSubject,
    /// An address, or the name of a domain or a service; `None` for the federation.
    pub audience: Option<String>,
    /// How long it is good for, from now.
    pub minutes: u32,
    /// False for SAML 2.0.
    pub is_saml_1_1: bool,
    /// The certificate whose key must sign each message that carries the token.
    pub bound_to: Option<Certificate>,
}

impl HomeTokenRequest {
    /// A bearer token for the federation, good for a quarter of an hour.
    pub fn new(holder: TokenSubject) -> Self {
        Self { holder, audience: None, minutes: 15, is_saml_1_1: false, bound_to: None }
    }
}

impl Runtime {
    /// Issues a home token, and gives the signed assertion. It is entered in the log.
    pub fn first_token(&self, wanted: &HomeTokenRequest) -> Result<String> {
        let directory = self.directory()?;
        let fed = directory.access.federation();
        let home = match &wanted.holder {
            TokenSubject::Person(caller) => {
                fed.check_call(caller, &[]).and_then(|()| fed.home_of(caller))?
            }
            TokenSubject::Service(id) => fed.require::<Service>(*id)?.domain,
        };
        let mut session = self.session(&directory, home);
        let xml = session.first_token(wanted).map_err(|refusal| {
            Error::invalid(format!("no token is issued: {}", refusal.why))
                .hint("Check the holder, the certificate and the keys.")
        })?;
        lock(&self.log).append(&session.entry).map(|_| xml)
    }
}

impl Session<'_> {
    fn first_token(&mut self, wanted: &HomeTokenRequest) -> Answer<String> {
        let (subject, holds, service) = match &wanted.holder {
            TokenSubject::Person(Caller::User { user }) => {
                let user = self.fed.require::<User>(*user)?;
                (user.name.clone(), &user.holds[..], None)
            }
            // No user's name has a slash, so nobody's loans count for these two.
            TokenSubject::Person(Caller::Holder { holds, .. } | Caller::Federated { holds }) => {
                ("unlisted/holder".to_owned(), &holds[..], None)
            }
            TokenSubject::Service(id) => {
                let name = format!("service/{}", self.own_service(*id)?.name);
                (name, &[][..], Some(self.fed.name_of(*id)))
            }
        };
        let audience = match &wanted.audience {
            None => self.address_of(Id::SETTINGS)?,
            Some(name) if name.contains(':') => name.clone(),
            Some(name) => self.address_of(self.addressee(name)?).unwrap_or_else(|_| name.clone()),
        };
        let key = |certificate: &Certificate| {
            let key = HolderKey::of_certificate(certificate.der()?).filter(|it| !it.key.is_weak());
            key.ok_or_else(|| {
                Refusal::invalid("the certificate's key is too short, or of an unknown kind")
            })
        };
        self.entry.event = AuditEvent::Issued;
        self.entry.subject = format!("{}/{subject}", self.entry.party);
        self.entry.tell("a first token");
        let claims = if service.is_some() {
            Vec::new()
        } else {
            self.access.behind(Exchange::Home(self.party), holds)
        };
        let bound_to = wanted.bound_to.as_ref().map(key).transpose()?;
        let expires = self.ends(SignedDuration::from_mins(wanted.minutes.into()));
        let assertion = Assertion {
            version: if wanted.is_saml_1_1 { Version::OneOne } else { Version::Two },
            proof: bound_to.map_or(Proof::Bearer, Proof::Holder),
            notes: Notes { service, ..Notes::default() },
            ..self.assertion(subject, audience, expires)?
        };
        Ok(self.sign(assertion, &claims)?.xml)
    }
}
