//! Home tokens, which whoever has the keys can issue. There is no password store.

use jiff::SignedDuration;

use super::audit::AuditEvent;
use super::refusal::{Answer, Refusal};
use super::session::{Runtime, Session, lock};
use crate::analysis::logic::Exchange;
use crate::base::{Error, Result};
use crate::formats::saml::{Assertion, HolderKey, Notes, Proof, Version};
use crate::model::{Caller, Certificate, Id, Service, User};

#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum TokenSubject {
    Person(Caller),
    /// A service, whose token is its credential.
    Service(Id),
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct HomeTokenRequest {
    pub holder: TokenSubject,
    /// An address, or the name of a domain or a service; `None` for the federation.
    pub audience: Option<String>,
    pub minutes: u32,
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
    /// The signed assertion. It is entered in the log.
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
            TokenSubject::Person(Caller::Holder { holds, .. }) => {
                ("unlisted/holder".to_owned(), &holds[..], None)
            }
            TokenSubject::Service(id) => {
                let name = format!("service/{}", self.own_service(*id)?.name);
                (name, &[][..], Some(self.fed.name_of(*id)))
            }
        };
        let audience = match &wanted.audience {
            None => self.directory.party(Id::SETTINGS)?.address.clone(),
            Some(name) if name.contains(':') => name.clone(),
            Some(name) => self
                .directory
                .party(self.addressee(name)?)
                .map_or_else(|_| name.clone(), |party| party.address.clone()),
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
            self.directory.access.behind(Exchange::Home(self.party), holds)
        };
        let assertion = Assertion {
            version: if wanted.is_saml_1_1 { Version::OneOne } else { Version::Two },
            proof: wanted
                .bound_to
                .as_ref()
                .map(key)
                .transpose()?
                .map_or(Proof::Bearer, Proof::Holder),
            notes: Notes { service, ..Notes::default() },
            ..self.assertion(
                subject,
                audience,
                self.ends(SignedDuration::from_mins(wanted.minutes.into())),
            )?
        };
        Ok(self.sign(assertion, &claims)?.xml)
    }
}
