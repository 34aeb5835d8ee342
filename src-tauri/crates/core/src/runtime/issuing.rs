//! The exchanges: out of a domain, into one, and from one of its tokens to another.

use jiff::{SignedDuration, Timestamp};

use super::audit::AuditEvent;
use super::refusal::{Answer, Refusal};
use super::requester::Requester;
use super::session::Session;
use super::trust::{IssueRequest, Issued};
use crate::analysis::access::Route;
use crate::analysis::logic::Exchange;
use crate::base::text::listing;
use crate::formats::saml::{Assertion, AttributeStatement, Notes};
use crate::model::{Attribute, Claim, Id, Service};

pub(super) const LIFETIME: SignedDuration = SignedDuration::from_mins(5);

/// What a new token says.
struct Content {
    audience: String,
    subject: String,
    claims: Vec<Claim>,
    notes: Notes,
}

impl Session<'_> {
    /// The federation, the domain or the service that an address names.
    pub(super) fn addressee(&self, address: &str) -> Answer<Id> {
        self.directory.at(address).ok_or_else(|| match self.directory.all_at(address) {
            [] => Refusal::out_of_scope(format!("nothing goes by the address `{address}`")),
            several => {
                let names = listing(several.iter().map(|&id| self.fed.name_of(id)), 5);
                Refusal::out_of_scope(format!(
                    "{names} all go by the address `{address}`, so one must be named"
                ))
            }
        })
    }

    pub(super) fn exchange(
        &mut self,
        requester: &Requester,
        wanted: IssueRequest,
    ) -> Answer<Issued> {
        let target = self.addressee(&wanted.applies_to)?;
        let service = self.fed.get::<Service>(target).map(|_| self.fed.name_of(target));
        self.entry.service = service.clone().unwrap_or_default();
        self.entry.tell(format!("holds {}", self.told(&requester.claims)));
        let provider = self.fed.domain_of(target).unwrap_or(Id::SETTINGS);
        let within = format!("{}/", self.fed.name_of(provider));
        let calls = requester.calls_among(|name| match &service {
            Some(service) => name == service,
            None => target == Id::SETTINGS || name.starts_with(&within),
        })?;
        let mut content = match self.party {
            Id::SETTINGS => self.federated(requester, provider, target)?,
            party if party == provider => self.for_service(requester, target)?,
            _ => self.onward(requester, provider)?,
        };
        // The address that was asked for is the one that its owner will look for.
        if target == provider && wanted.applies_to.contains(':') || self.party == provider {
            content.audience = wanted.applies_to;
        }
        let Content { audience, subject, claims, notes } = content;
        let assertion = Assertion {
            version: wanted.version,
            proof: wanted.proof,
            notes: Notes { calls, ..notes },
            ..self.assertion(subject, audience, self.ends(LIFETIME).min(requester.expires))?
        };
        self.entry.event = AuditEvent::Issued;
        self.sign(assertion, &claims)
    }

    /// The federation's token for one provider. Its subject is the same there each time, and
    /// another at every other provider.
    fn federated(&self, requester: &Requester, provider: Id, target: Id) -> Answer<Content> {
        let home = requester.home;
        if home == Id::SETTINGS || [Id::SETTINGS, home].contains(&provider) {
            return Err(Refusal::out_of_scope(
                "the federation exchanges one domain's token for another domain",
            ));
        }
        if target != provider {
            self.access
                .open_route(home, target, Route::Federated, self.now)
                .map_err(Refusal::denied)?;
        }
        Ok(Content {
            audience: self.address_of(provider)?,
            subject: self.pseudonym(requester, provider)?,
            claims: self.access.behind(Exchange::Outbound(home), &requester.claims),
            notes: Notes::default(),
        })
    }

    /// This domain's token for a service of its own.
    fn for_service(&self, requester: &Requester, service: Id) -> Answer<Content> {
        self.own_service(service)?;
        let (exchange, _) = self.entrance(requester.home, service)?;
        let via = (requester.home != self.party).then_some(requester.home);
        let subject = match via {
            // The federation's subjects are pseudonyms already; a partner's could pass for a user's.
            Some(partner) if partner != Id::SETTINGS => self.pseudonym(requester, self.party)?,
            _ => requester.subject.clone(),
        };
        let via = via.map(|party| self.address_of(party)).transpose()?;
        Ok(Content {
            audience: self.fed.name_of(service),
            subject,
            claims: self.access.behind(exchange, &requester.claims),
            notes: Notes { via, ..Notes::default() },
        })
    }

    /// This domain's token for the federation, or for a partner, who gets only what its rows read.
    fn onward(&self, requester: &Requester, to: Id) -> Answer<Content> {
        if requester.home != self.party {
            return Err(Refusal::out_of_scope(
                "another issuer's token is exchanged only for this domain's services",
            ));
        }
        let (mut subject, mut claims) = (requester.subject.clone(), requester.claims.clone());
        if to != Id::SETTINGS {
            let agreement =
                self.access.open_agreement(to, self.party, self.now).map_err(Refusal::denied)?;
            claims.retain(|claim| self.access.is_read_by(agreement, claim.attribute));
            subject = self.pseudonym(requester, to)?;
        }
        Ok(Content { audience: self.address_of(to)?, subject, claims, notes: Notes::default() })
    }

    pub(super) fn own_service(&self, id: Id) -> Answer<&Service> {
        let is_own = |it: &&Service| it.domain == self.party && it.imported.is_none();
        self.fed.get::<Service>(id).filter(is_own).ok_or_else(|| {
            let (name, party) = (self.fed.name_of(id), &self.entry.party);
            Refusal::out_of_scope(format!("{name} is no service that {party} runs here"))
        })
    }

    /// How a token of `from` enters this domain on its way to a service, and under what agreement.
    pub(super) fn entrance(&self, from: Id, service: Id) -> Answer<(Exchange, Option<Id>)> {
        match from {
            home if home == self.party => Ok((Exchange::Home(home), None)),
            Id::SETTINGS if self.own_service(service)?.promoted => {
                Ok((Exchange::Inbound(self.party), None))
            }
            Id::SETTINGS => {
                Err(Refusal::denied(format!("{} is not promoted", self.fed.name_of(service))))
            }
            partner => {
                let agreement = self
                    .access
                    .open_agreement(self.party, partner, self.now)
                    .map_err(Refusal::denied)?;
                Ok((Exchange::Direct { agreement, provider: self.party }, Some(agreement)))
            }
        }
    }

    fn pseudonym(&self, requester: &Requester, provider: Id) -> Answer<String> {
        let [home, provider] = [requester.home, provider].map(|id| id.0.to_string());
        Ok(self.directory.signer(self.party)?.pseudonym(&[&home, &provider, &requester.subject]))
    }

    /// To the whole second, which every SAML library reads.
    pub(super) fn ends(&self, lifetime: SignedDuration) -> Timestamp {
        Timestamp::from_second(self.now.as_second() + lifetime.as_secs()).unwrap_or(self.now)
    }

    /// A bearer token of this party, with a number that cannot be guessed.
    pub(super) fn assertion(
        &self,
        subject: String,
        audience: String,
        expires: Timestamp,
    ) -> Answer<Assertion> {
        Ok(Assertion {
            id: format!("_{}", crate::base::signing::random_reference()?),
            issuer: self.address_of(self.party)?,
            audiences: vec![vec![audience]],
            starts: self.ends(SignedDuration::ZERO),
            subject,
            expires,
            ..Assertion::default()
        })
    }

    /// `claims` are in the order of a token, so those of one attribute are together.
    pub(super) fn sign(&mut self, mut assertion: Assertion, claims: &[Claim]) -> Answer<Issued> {
        for same in claims.chunk_by(|a, b| a.attribute == b.attribute) {
            let uris = vec![self.fed.require::<Attribute>(same[0].attribute)?.uri.clone()];
            let values = same.iter().map(|claim| claim.value.clone()).collect();
            assertion.attributes.push(AttributeStatement { uris, values });
        }
        self.entry.token.clone_from(&assertion.id);
        self.entry.tell(format!(
            "issued to {} for {} until {}, with {}",
            assertion.subject,
            assertion.audiences.concat().concat(),
            assertion.expires,
            self.told(claims)
        ));
        Ok(Issued { xml: assertion.signed(self.directory.signer(self.party)?)?, assertion })
    }
}
