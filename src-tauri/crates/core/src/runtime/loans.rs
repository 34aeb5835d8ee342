//! Users lend and revoke with their own home token. Each changes the workspace, once it is logged.

use super::audit::AuditEvent;
use super::presented::PresentedToken;
use super::refusal::{Answer, Refusal};
use super::session::{Logged, Session};
use super::soap::text_of;
use crate::analysis::logic::Exchange;
use crate::base::xml::Element;
use crate::base::{Error, ErrorCode, lock};
use crate::changes::Edit;
use crate::model::{Federation, Loan, Service, User};

impl Session<'_> {
    pub(super) fn lend(&mut self, caller: &PresentedToken, request: Element) -> Answer<()> {
        let until = text_of(request, "Until")?.and_then(|day| day.parse().ok());
        let today = jiff::tz::TimeZone::UTC.to_datetime(self.now).date();
        let until = until
            .filter(|&day| day >= today)
            .ok_or_else(|| Refusal::invalid("Until must be a day that has not passed."))?;
        let loan = Loan { until, ..self.loan(caller, request)? };
        // The lender's own listed claims count, here as in every decision: a loan is not lent on.
        let (access, lender) = (self.access, self.fed.require::<User>(loan.from)?);
        let claims = access.behind(Exchange::Home(self.party), &lender.holds);
        let target = (loan.service, &*self.entry.action);
        access.ground_for(self.party, target, &claims, None, self.now).map_err(Refusal::denied)?;
        let summary = format!("Lend {} until {until}", self.loan_words(&loan));
        self.record(AuditEvent::Lent, summary, &loan)
    }

    pub(super) fn revoke(&mut self, caller: &PresentedToken, request: Element) -> Answer<()> {
        let loan = self.loan(caller, request)?;
        if removals(self.fed, &loan).is_empty() {
            return Err(Refusal::denied("the caller has made no such loan"));
        }
        let summary = format!("Revoke the loan of {}", self.loan_words(&loan));
        self.record(AuditEvent::Revoked, summary, &loan)
    }

    fn loan_words(&self, loan: &Loan) -> String {
        format!("{} of {} to {}", self.entry.action, self.entry.service, self.fed.name_of(loan.to))
    }

    /// The loan that a request is about, whatever its last day.
    fn loan(&mut self, caller: &PresentedToken, request: Element) -> Answer<Loan> {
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
        let to = to.map_err(Refusal::denied)?;
        Ok(Loan { from, to, service, action, until: Default::default() })
    }

    /// Ends the loans like this one, and makes it if it is `Lent`.
    fn record(&mut self, event: AuditEvent, summary: String, loan: &Loan) -> Answer<()> {
        let reason = format!("Asked by {} through the gateway", self.entry.subject);
        self.entry.event = event;
        self.entry.tell(&summary);
        let plan = |fed: &Federation| {
            let is_as_asked =
                |id| fed.record(id).is_some() && fed.name_of(id) == self.fed.name_of(id);
            if ![loan.from, loan.to, loan.service].into_iter().all(is_as_asked) {
                return Err(Error::new(ErrorCode::Stale, "the workspace was changed meanwhile"));
            }
            let mut edits = removals(fed, loan);
            edits.extend(
                (event == AuditEvent::Lent).then(|| Edit::Add { record: loan.clone().into() }),
            );
            Ok(Edit::Batch { summary: summary.clone(), edits })
        };
        let mut log = || {
            let logged = lock(&self.runtime.log).append(&self.entry);
            self.logged = logged.as_ref().map_or(Logged::Failed, |&number| Logged::As(number));
            logged.map(drop)
        };
        let applied = lock(&self.runtime.state).0.apply_for_user(loan, &reason, &plan, &mut log);
        if let (Err(_), Logged::As(number)) = (&applied, self.logged) {
            self.entry.tell(format!("entry {number} did not take effect"));
            self.logged = Logged::NotYet;
        }
        applied.map_err(|error| match error.code {
            ErrorCode::Invalid | ErrorCode::Unknown => Refusal::denied(error),
            _ => Refusal::unavailable(error),
        })
    }
}

fn removals(fed: &Federation, like: &Loan) -> Vec<Edit> {
    let alike = fed.all::<Loan>().filter(|(_, loan)| fed.lends_the_same(loan, like));
    alike.map(|(id, _)| Edit::Remove { id, cascade: true }).collect()
}
