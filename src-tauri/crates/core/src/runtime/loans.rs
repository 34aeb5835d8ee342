//! Users lend and revoke with their own home token. Each is an edit of the workspace.

use super::presented::Presented;
use super::refusal::{Answer, Refusal};
use super::soap::text_of;
use super::{Session, lock};
use crate::audit::AuditEvent;
use crate::edit::Edit;
use crate::model::{Id, Loan, Service, User};
use crate::xml::Element;

impl Session<'_> {
    pub(super) fn lend(&mut self, caller: &Presented, request: Element) -> Answer<()> {
        let until = text_of(request, "Until")?.and_then(|day| day.parse().ok());
        let today = jiff::tz::TimeZone::UTC.to_datetime(self.now).date();
        let until = until
            .filter(|&day| day >= today)
            .ok_or_else(|| Refusal::invalid("Until must be a day that has not passed."))?;
        let loan = Loan { until, ..self.loan(caller, request)? };
        // The lender's own listed claims count, here as in every decision: a loan is not lent on.
        let (access, lender) = (&self.directory.access, self.fed.require::<User>(loan.from)?);
        let claims = access.behind(crate::logic::Gate::Home(self.party), &lender.holds);
        let target = (loan.service, &*self.entry.action);
        access.ground_for(self.party, target, &claims, None, self.now).map_err(Refusal::denied)?;
        let mut edits = self.removals(&loan);
        let summary = format!(
            "Lend {} of {} to {} until {until}",
            self.entry.action,
            self.entry.service,
            self.fed.name_of(loan.to)
        );
        edits.push(Edit::Add { record: loan.into() });
        self.record(AuditEvent::Lent, summary, edits)
    }

    pub(super) fn revoke(&mut self, caller: &Presented, request: Element) -> Answer<()> {
        let loan = self.loan(caller, request)?;
        let edits = self.removals(&loan);
        if edits.is_empty() {
            return Err(Refusal::denied("the caller has made no such loan"));
        }
        let summary = format!(
            "Revoke the loan of {} of {} to {}",
            self.entry.action,
            self.entry.service,
            self.fed.name_of(loan.to)
        );
        self.record(AuditEvent::Revoked, summary, edits)
    }

    /// The loan that a request is about, whatever its last day.
    fn loan(&mut self, caller: &Presented, request: Element) -> Answer<Loan> {
        let lender = self.requester(caller, None)?.user.filter(|_| caller.issuer == self.party);
        let from = lender.ok_or_else(|| {
            Refusal::denied("only a listed user of the domain lends, with their home token")
        })?;
        let [to, service, action] = ["To", "Service", "Action"].map(|name| text_of(request, name));
        let to =
            self.directory.names.find::<User>(self.fed, Some(self.party), &to?.unwrap_or_default());
        let service = self.addressee(&service?.unwrap_or_default())?;
        self.fed.require::<Service>(service).map_err(Refusal::out_of_scope)?;
        self.entry.service = self.fed.name_of(service);
        self.entry.action =
            self.fed.action_of(service, action?.as_deref()).map_err(Refusal::denied)?.to_owned();
        let action = Some(self.entry.action.clone());
        Ok(Loan {
            from,
            to: to.map_err(Refusal::denied)?,
            service,
            action,
            until: Default::default(),
        })
    }

    fn removals(&self, like: &Loan) -> Vec<Edit> {
        let is_alike = |(_, own): &(Id, &Loan)| {
            (own.from, own.to, own.service) == (like.from, like.to, like.service)
                && self.fed.action_of(own.service, own.action.as_deref()).ok()
                    == like.action.as_deref()
        };
        self.fed
            .all::<Loan>()
            .filter(is_alike)
            .map(|(id, _)| Edit::Remove { id, cascade: true })
            .collect()
    }

    fn record(&mut self, event: AuditEvent, summary: String, edits: Vec<Edit>) -> Answer<()> {
        let reason = format!("Asked by {} through the gateway", self.entry.subject);
        self.entry.event = event;
        self.entry.tell(&summary);
        let applied = lock(&self.runtime.state)
            .0
            .apply_because(Edit::Batch { summary, edits }, Some(&reason));
        applied.map(drop).map_err(Refusal::denied)
    }
}
