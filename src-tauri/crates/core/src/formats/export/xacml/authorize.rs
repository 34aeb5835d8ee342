//! Whom a domain sends to the services that partners have entrusted to it.

use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;

use super::elements::{encoded, identifier, policy, rule};
use super::expression::{Writer, all, any, call_has, of_call, one_of};
use super::terms;
use crate::analysis::access::{Access, Guard};
use crate::analysis::logic::{Atom, Exchange};
use crate::base::Result;
use crate::formats::export::markup::Node;
use crate::model::{Agreement, Authorization, Id, Loan};

/// `None` if nothing is entrusted to the domain.
pub(super) fn policy_set(
    writer: &mut Writer,
    domain: Id,
    guards: &[Guard],
) -> Result<Option<Node>> {
    let (fed, access) = (writer.logic.fed, writer.draft.access);
    let agreements = fed.all::<Agreement>().filter(|(_, it)| it.from == domain);
    let mut rules: BTreeMap<Id, Vec<Node>> =
        agreements.flat_map(|(_, it)| &it.entrusts).map(|&id| (id, Vec::new())).collect();
    writer.draft.note_imported(rules.keys().copied());
    let mut add = |guard: &Guard, kind: &str, words: String, condition: Node| {
        // A rule for a service that is not entrusted opens no route.
        if let Some(rules) =
            rules.get_mut(&guard.service).filter(|_| !guard.is_imported && guard.is_understood)
        {
            let name = format!("{kind}-{}:{}", rules.len() + 1, encoded(guard.action));
            rules.push(rule(name, words, guard.action, condition));
        }
    };
    for (id, own) in fed.all::<Authorization>().filter(|(_, it)| it.domain == domain) {
        let atoms: Vec<Atom> = own.when.iter().map(|it| writer.logic.program.atom(it)).collect();
        let condition = writer.behind(&[Exchange::Home(domain)], &atoms, id);
        for action in access.guards_of(own.service, own.action.as_deref())? {
            add(&guards[action], "authorize", fed.conditions_text(&own.when), condition.clone());
        }
    }
    let (mut lent, mut last_days) = (BTreeSet::new(), BTreeMap::<Id, BTreeSet<Date>>::new());
    for (_, loan) in fed.all::<Loan>().filter(|(id, _)| fed.domain_of(*id) == Some(domain)) {
        let actions = access.guards_of(loan.service, loan.action.as_deref())?;
        lent.extend(actions.into_iter().map(|action| (loan.to, action)));
        last_days.entry(loan.to).or_default().insert(loan.until);
    }
    for (user, action) in lent {
        let name = fed.name_of(user);
        let condition = all([
            call_has("user", &name),
            one_of("integer", of_call("hop", "integer"), &[1]),
            while_lent(access, user, action, &last_days[&user]),
        ]);
        add(&guards[action], "loan", format!("Lent to {name}"), condition);
        writer.draft.note(
            "A loan counts only in a request with urn:entente:xacml:user and urn:entente:xacml:hop. \
             It was judged on the listed users' claims: export again when those change.",
        );
    }
    if rules.is_empty() {
        return Ok(None);
    }
    let id = identifier(writer.draft, "authorizations", domain);
    let policies = rules.into_iter().map(|(service, rules)| {
        let name = fed.name_of(service);
        policy(format!("{id}:{}", encoded(&name)), &name).children(rules)
    });
    let policies = policies.collect();
    let words = format!("Whom {} sends to the services entrusted to it.", fed.name_of(domain));
    Ok(Some(super::elements::policy_set(id, words, policies)))
}

/// Whether a loan counts can change only when one of the borrower's loans ends: its own, or one
/// whose lender's claims made a conflict.
fn while_lent(access: &Access, user: Id, action: usize, last_days: &BTreeSet<Date>) -> Node {
    let (mut spans, mut start) = (Vec::new(), None);
    for &day in last_days {
        let end = terms::end_of(day, &TimeZone::UTC);
        if access.has_loan(user, action, start.unwrap_or(Timestamp::MIN)) {
            spans.push(terms::between(start, end));
        }
        start = end.or(start);
    }
    any(spans)
}

pub(super) const AUTHORIZE_FILE: &str = "authorize.xml";
