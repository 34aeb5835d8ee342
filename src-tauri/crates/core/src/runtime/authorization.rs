//! Two-level control: the caller's domain decides, and the provider checks the signer and the terms.

use jiff::SignedDuration;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use serde::{Deserialize, Serialize};

use super::audit::{AuditEvent, IssuedAuthorization};
use super::presented::PresentedToken;
use super::refusal::{Answer, Refusal};
use super::requester::{Requester, allows};
use super::session::Session;
use super::trust::Issued;
use crate::analysis::access::Route;
use crate::analysis::logic::Exchange;
use crate::base::lock;
use crate::formats::saml::{Assertion, Proof};
use crate::model::{Agreement, Claim, Id, Loan, Service};

const LIFETIME: SignedDuration = SignedDuration::from_hours(1);
/// A kept token with less time left is not handed out again.
const WORTH_REUSING: SignedDuration = SignedDuration::from_mins(1);

/// What an authorization token rests on. It is handed out again only for the very same.
#[derive(Serialize, Deserialize)]
struct Purpose {
    subject: String,
    /// The requester's, to be held against the rules as they are when the token is shown.
    claims: Vec<Claim>,
    ground: Id,
    action: String,
    /// What else the token says or is signed with: issuer, audience, certificate, holder's key.
    form: [String; 4],
}

impl Session<'_> {
    /// A token that names a service and an action, and nobody.
    pub(super) fn authorize(
        &mut self,
        requester: &Requester,
        applies_to: &str,
        action: Option<&str>,
        proof: Proof,
    ) -> Answer<Issued> {
        let service = self.addressee(applies_to)?;
        if requester.home != self.party || self.fed.get::<Service>(service).is_none() {
            return Err(Refusal::out_of_scope(
                "a domain authorizes its own callers, for a partner's service",
            ));
        }
        let (access, name) = (self.access, self.fed.name_of(service));
        self.entry.service.clone_from(&name);
        let action = self.fed.one_action_of(service, action);
        let action = action.map_err(|error| {
            Refusal::invalid("The request must name an Action of the service.").because(error)
        })?;
        action.clone_into(&mut self.entry.action);
        let demands_key =
            || self.fed.require_contract(service).is_ok_and(|it| it.demands_public_key());
        let holder = match &proof {
            Proof::Bearer => Vec::new(),
            // A key lets the provider tell callers apart, so it is named only where it must be.
            Proof::Holder(holder) if demands_key() => holder.key.bytes(),
            _ => {
                return Err(Refusal::invalid(
                    "An authorization token is a bearer token: ask for the key type Bearer.",
                ));
            }
        };
        if !allows(&requester.calls, &name, action) {
            return Err(Refusal::denied("this is no declared call"));
        }
        let agreement = access
            .open_route(self.party, service, Route::Entrusted, self.now)
            .map_err(Refusal::denied)?;
        if let Some((agreement, day, most)) = self.allowance(agreement)?
            && lock(&self.runtime.log).calls_on(agreement, day)? >= most
        {
            return Err(used_up(most));
        }
        let (claims, user) = (&requester.claims, requester.user);
        let ground = access.ground_for(self.party, (service, action), claims, user, self.now);
        let ground = ground.map_err(Refusal::denied)?;
        self.entry.event = AuditEvent::Issued;
        self.entry.tell(format!("an authorization, by the {}", self.fed.describe(ground)));
        let purpose = serde_json::to_string(&Purpose {
            subject: requester.subject.clone(),
            claims: requester.claims.clone(),
            ground,
            action: action.to_owned(),
            form: [
                self.address_of(self.party)?,
                name.clone(),
                self.directory.signer(self.party)?.certificate.clone(),
                crate::base::text::hex(&holder),
            ],
        });
        let purpose = purpose.map_err(Refusal::unavailable)?;
        let loan = self.fed.get::<Loan>(ground);
        let loan_ends = loan
            .and_then(|loan| TimeZone::UTC.to_timestamp(loan.until.tomorrow().ok()?.into()).ok());
        let latest = self.ends(LIFETIME).min(requester.expires);
        let expires = loan_ends.map_or(latest, |ends| ends.min(latest));
        let mut assertion = Assertion { proof, ..self.assertion(String::new(), name, expires)? };
        let kept = lock(&self.runtime.log).kept_for(&purpose, expires)?;
        let is_usable = |kept: &IssuedAuthorization| {
            kept.expires == expires || kept.expires.duration_since(self.now) >= WORTH_REUSING
        };
        if let Some(kept) = kept.filter(is_usable) {
            self.entry.token.clone_from(&kept.number);
            self.entry.tell("handed out again");
            return Ok(Issued {
                assertion: Assertion { id: kept.number, expires: kept.expires, ..assertion },
                xml: kept.xml,
            });
        }
        (assertion.subject, assertion.authorizes) = (assertion.id.clone(), Some(action.to_owned()));
        let issued = self.sign(assertion, &[])?;
        let kept = IssuedAuthorization {
            number: issued.assertion.id.clone(),
            purpose,
            ground,
            borrower: loan.map(|loan| loan.to),
            expires,
            xml: issued.xml.clone(),
        };
        lock(&self.runtime.log).keep(&kept, self.now)?;
        Ok(issued)
    }

    /// An authorization token of the gateway's ends with the rule or the loan that it rests on,
    /// and as soon as its requester would not be given another.
    pub(super) fn check_not_ended(&self, token: &PresentedToken) -> Answer<()> {
        let Some(action) = token.assertion.authorizes.as_ref().filter(|_| token.is_ours) else {
            return Ok(());
        };
        let ended =
            || Refusal::denied("the loan or the rule behind the authorization token has ended");
        let kept = lock(&self.runtime.log).kept_as(&token.assertion.id)?;
        let kept = kept.filter(|it| self.fed.record(it.ground).is_some()).ok_or_else(ended)?;
        let service = self.addressee(&token.assertion.audiences.concat().concat())?;
        // An earlier release kept no claims, and its tokens meet only a rule that asks for none.
        let held = serde_json::from_str(&kept.purpose).map_or(Vec::new(), |it: Purpose| it.claims);
        let held = Vec::from_iter(held.iter().filter_map(|it| self.claim(it.attribute, &it.value)));
        let access = self.access;
        let claims = access.behind(Exchange::Home(token.issuer), &held);
        let ground =
            access.ground_for(token.issuer, (service, action), &claims, kept.borrower, self.now);
        ground.map(drop).map_err(|why| Refusal::denied(format!("{}: {why}", ended().why)))
    }

    /// Counts a call that is about to be permitted.
    pub(super) fn count_call(&self, agreement: Option<Id>) -> Answer<()> {
        match self.allowance(agreement)? {
            Some((agreement, day, most))
                if !lock(&self.runtime.log).count_call(agreement, day, most)? =>
            {
                Err(used_up(most))
            }
            _ => Ok(()),
        }
    }

    /// Today, in the agreement's zone, and its calls per day, if it limits them.
    fn allowance(&self, agreement: Option<Id>) -> Answer<Option<(Id, Date, u32)>> {
        let Some(id) = agreement else { return Ok(None) };
        let terms = &self.fed.require::<Agreement>(id)?.terms;
        let day = terms.time_zone()?.to_datetime(self.now).date();
        Ok(terms.calls_per_day.map(|most| (id, day, most)))
    }
}

fn used_up(most: u32) -> Refusal {
    Refusal::denied(format!("the agreement's {most} calls a day are used up"))
}
