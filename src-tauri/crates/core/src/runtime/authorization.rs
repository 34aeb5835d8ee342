//! Two-level control: the caller's domain decides, and the provider checks the signer and the terms.

use jiff::SignedDuration;
use jiff::civil::Date;
use jiff::tz::TimeZone;

use super::presented::Presented;
use super::refusal::{Answer, Refusal};
use super::requester::{Requester, allows};
use super::trust::Issued;
use super::{Session, lock};
use crate::access::Route;
use crate::audit::{AuditEvent, Kept};
use crate::model::{Agreement, Id, Loan, Service};
use crate::saml::Assertion;

const LIFETIME: SignedDuration = SignedDuration::from_hours(1);
/// A kept token with less time left is not handed out again.
const WORTH_REUSING: SignedDuration = SignedDuration::from_mins(1);

impl Session<'_> {
    /// A token that names a service and an action, and nobody.
    pub(super) fn authorize(
        &mut self,
        requester: &Requester,
        applies_to: &str,
        action: Option<&str>,
    ) -> Answer<Issued> {
        let service = self.addressee(applies_to)?;
        if requester.home != self.party || self.fed.get::<Service>(service).is_none() {
            return Err(Refusal::out_of_scope(
                "a domain authorizes its own callers, for a partner's service",
            ));
        }
        let (access, name) = (&self.directory.access, self.fed.name_of(service));
        self.entry.service.clone_from(&name);
        let action = self.fed.one_action_of(service, action);
        let action = action.map_err(|error| {
            Refusal::invalid("The request must name an Action of the service.").because(error)
        })?;
        action.clone_into(&mut self.entry.action);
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
        let ground = access.ground_for(
            self.party,
            (service, action),
            &requester.claims,
            requester.user,
            self.now,
        );
        let ground = ground.map_err(Refusal::denied)?;
        self.entry.event = AuditEvent::Issued;
        self.entry.tell(format!("an authorization, by the {}", self.fed.describe(ground)));
        let purpose = format!(
            "{:?}",
            (
                self.party.0,
                &requester.subject,
                &name,
                action,
                ground.0,
                &self.directory.signer(self.party)?.certificate
            )
        );
        let loan = self.fed.get::<Loan>(ground);
        let loan_ends = loan
            .and_then(|loan| TimeZone::UTC.to_timestamp(loan.until.tomorrow().ok()?.into()).ok());
        let expires = self.ends(LIFETIME).min(loan_ends.unwrap_or(jiff::Timestamp::MAX));
        let mut assertion = self.assertion(String::new(), name, expires)?;
        let kept = lock(&self.runtime.log).kept_for(&purpose)?;
        let is_usable = |kept: &Kept| {
            (WORTH_REUSING..=LIFETIME).contains(&kept.expires.duration_since(self.now))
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
        let kept = Kept {
            number: issued.assertion.id.clone(),
            ground,
            borrower: loan.map(|loan| loan.to),
            expires,
            xml: issued.xml.clone(),
        };
        lock(&self.runtime.log).keep(&purpose, &kept, self.now)?;
        Ok(issued)
    }

    /// An authorization token of the gateway's ends with the rule or the loan that it rests on.
    pub(super) fn check_not_ended(&self, token: &Presented) -> Answer<()> {
        let Some(action) = token.assertion.authorizes.as_ref().filter(|_| token.is_ours) else {
            return Ok(());
        };
        let kept = lock(&self.runtime.log).kept_as(&token.assertion.id)?;
        let still_counts = |kept: &Kept| match self.fed.get::<Loan>(kept.ground) {
            Some(loan) => {
                let ground = self.directory.access.ground_for(
                    token.issuer,
                    (loan.service, action),
                    &[],
                    kept.borrower,
                    self.now,
                );
                ground.is_ok()
            }
            None => self.fed.record(kept.ground).is_some(),
        };
        let ended =
            || Refusal::denied("the loan or the rule behind the authorization token has ended");
        kept.filter(still_counts).map(drop).ok_or_else(ended)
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
