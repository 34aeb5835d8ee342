//! On whose behalf a token is asked for: the caller's, or that of someone whom a service acts for.

use jiff::Timestamp;

use super::presented::PresentedToken;
use super::refusal::{Answer, Refusal};
use super::session::Session;
use crate::analysis::logic::Exchange;
use crate::model::{CallAs, Claim, Id, Service, User};

pub(super) struct Requester {
    /// Whose attributes the claims are in: a domain, or [`Id::SETTINGS`].
    pub home: Id,
    pub subject: String,
    /// Closed.
    pub claims: Vec<Claim>,
    /// No token outlives the one that it was exchanged for.
    pub expires: Timestamp,
    /// The only services and actions to issue for; empty for any.
    pub calls: Vec<(String, String)>,
    /// A listed user who asks in person, and whose loans therefore count.
    pub user: Option<Id>,
}

impl Session<'_> {
    /// A token for this party to exchange. A domain also takes its own home tokens, which are
    /// addressed to the federation. One that is addressed to a service is never among them.
    pub(super) fn check_exchangeable(&self, token: &PresentedToken) -> Answer<()> {
        let is_home_token = token.issuer == self.party && self.is_addressed(token, Id::SETTINGS);
        if !is_home_token {
            self.check_addressed(token, self.party)?;
        }
        if token.assertion.authorizes.is_some() || token.assertion.notes.admitted.is_some() {
            return Err(Refusal::unauthenticated(
                "the token is for one call, and cannot be exchanged",
            ));
        }
        Ok(())
    }

    /// The service whose own credential the token is.
    pub(super) fn service_of(&self, token: &PresentedToken) -> Answer<Option<Id>> {
        let own = |name: &String| {
            let id = self.directory.names.qualified::<Service>(self.fed, name).ok();
            let is_its = |id: &Id| {
                self.fed
                    .get::<Service>(*id)
                    .is_some_and(|it| it.domain == token.issuer && it.imported.is_none())
            };
            id.filter(is_its).ok_or_else(|| {
                Refusal::unauthenticated(format!("its issuer has no service {name}"))
            })
        };
        token.assertion.notes.service.as_ref().map(own).transpose()
    }

    pub(super) fn requester(
        &mut self,
        caller: &PresentedToken,
        acted_for: Option<PresentedToken>,
    ) -> Answer<Requester> {
        self.check_exchangeable(caller)?;
        match (self.service_of(caller)?, acted_for) {
            (None, None) => Ok(self.in_person(caller)),
            (None, Some(_)) => {
                Err(Refusal::denied("only a service, with its own credential, may act for someone"))
            }
            (Some(service), None) => {
                let own = self.fed.require::<Service>(service)?;
                let claims = self.access.behind(Exchange::Home(own.domain), &own.holds);
                let actions = self.fed.actions_of(own).unwrap_or_default();
                let calls = self.declared(service, &actions, CallAs::Itself)?;
                Ok(Requester { claims, calls, user: None, ..self.in_person(caller) })
            }
            (Some(service), Some(token)) => {
                self.note_subject(&token);
                self.entry.tell(format!(
                    "asked by {}, with the credential {}",
                    self.fed.name_of(service),
                    caller.assertion.id
                ));
                let calls =
                    self.declared(service, &self.actions_for(service, &token)?, CallAs::Requester)?;
                let expires = token.assertion.expires.min(caller.assertion.expires);
                Ok(Requester { calls, expires, user: None, ..self.in_person(&token) })
            }
        }
    }

    fn in_person(&self, token: &PresentedToken) -> Requester {
        let (home, assertion) = (token.issuer, &token.assertion);
        let is_own_word = assertion.notes == Default::default();
        Requester {
            home,
            subject: assertion.subject.clone(),
            claims: self.access.behind(Exchange::Home(home), &token.claims),
            expires: assertion.expires,
            calls: assertion.notes.calls.clone(),
            user: is_own_word
                .then(|| self.directory.names.known::<User>(Some(home), &assertion.subject))
                .flatten(),
        }
    }

    /// The actions of a service that the token's holder was, or would be, admitted to.
    fn actions_for(&self, service: Id, token: &PresentedToken) -> Answer<Vec<&str>> {
        self.check_addressed(token, service)?;
        let own = self.fed.require::<Service>(service)?;
        if token.issuer != own.domain {
            return Err(Refusal::denied(
                "a service acts only for the holder of its own domain's token",
            ));
        }
        let mut actions = self.fed.actions_of(own).unwrap_or_default();
        actions.retain(|action| match &token.assertion.notes.admitted {
            Some(admitted) => admitted == action,
            None => self.would_admit(service, action, token),
        });
        Ok(actions)
    }

    fn declared(
        &self,
        service: Id,
        actions: &[&str],
        wanted: CallAs,
    ) -> Answer<Vec<(String, String)>> {
        let calls = actions.iter().flat_map(|action| self.access.calls_of(service, action));
        let calls = calls.filter(|&(_, _, made_as)| made_as == wanted);
        let mut calls: Vec<_> = calls
            .map(|(callee, action, _)| (self.fed.name_of(callee), action.to_owned()))
            .collect();
        crate::base::text::dedupe(&mut calls);
        if calls.is_empty() {
            let whom = if wanted == CallAs::Itself { "as itself" } else { "for this requester" };
            let name = self.fed.name_of(service);
            return Err(Refusal::denied(format!(
                "{name} declares no call that it may make {whom}"
            )));
        }
        Ok(calls)
    }
}

impl Requester {
    /// Its limits, less the services that `is_kept` refuses. A limited token never becomes a free one.
    pub fn calls_among(&self, is_kept: impl Fn(&str) -> bool) -> Answer<Vec<(String, String)>> {
        let kept =
            Vec::from_iter(self.calls.iter().filter(|(service, _)| is_kept(service)).cloned());
        if kept.is_empty() && !self.calls.is_empty() {
            let calls = self.calls.iter().map(|(service, action)| format!("{action} of {service}"));
            let why = format!(
                "this is no declared call: the token is good only for {}",
                crate::base::text::listing(calls, 8)
            );
            return Err(Refusal::denied(why));
        }
        Ok(kept)
    }
}

/// Whether a token with these limits is good for the action.
pub(super) fn allows(calls: &[(String, String)], service: &str, action: &str) -> bool {
    calls.is_empty() || calls.iter().any(|call| call.0 == service && call.1 == action)
}
