//! Federations with role hierarchies and trees of calls, whose demands cannot be multiplied out.

use std::collections::BTreeMap;
use std::fmt::Write;

use entente_core::ErrorCode;
use entente_core::analysis::access::{
    Access, DecisionRequest, Finding, Matching, Reach, Verdict, compare,
};
use entente_core::base::cancel::Task;
use entente_core::contract::Severity;
use entente_core::model::{Caller, Domain, FindingCode, Outcome, Service, User};

use crate::support::{federation, now};

/// Each domain has 40 roles in hierarchies of four, 110 rows, 100 users, and 20 services whose
/// calls branch twice and go three deep. One row in `stray` grants a role at random.
pub fn description(domains: usize, stray: Option<usize>) -> String {
    let mut random = fastrand::Rng::with_seed(7);
    let values = |prefix| (0..40).map(|n| format!("'{prefix}{n}',")).collect::<String>();
    let mut text = format!("attributes = [{{ name = 'post', values = [{}] }}]\n", values("p"));
    for domain in 0..domains {
        let (mut derive, mut outbound, mut inbound, mut users) = Default::default();
        let row = |rows: &mut String, when: String, grant: String| {
            writeln!(rows, "{{ when = [{when}], grant = '{grant}' }},").unwrap();
        };
        for role in 0..40 {
            let post = (role + 4 * domain) % 40;
            if role % 4 > 0 {
                row(&mut derive, format!("'role=r{role}'"), format!("role=r{}", role - 1));
            }
            let years = if random.usize(..10) == 0 { ", 'years>=3'" } else { "" };
            row(&mut outbound, format!("'role=r{role}'{years}"), format!("post=p{post}"));
            let strays = stray.is_some_and(|one_in| random.usize(..one_in) == 0);
            let granted = if strays { random.usize(..40) } else { role };
            row(&mut inbound, format!("'post=p{post}'"), format!("role=r{granted}"));
        }
        for user in 0..100 {
            let roles: String =
                (0..8).map(|_| format!("'role=r{}',", random.usize(..40))).collect();
            let users: &mut String = &mut users;
            writeln!(users, "{{ name = 'u{user}', holds = [{roles} 'years={}'] }},", user % 9)
                .unwrap();
        }
        writeln!(
            text,
            "[[domains]]\nname = 'D{domain}'\n\
             attributes = [{{ name = 'role', values = [{}] }}, {{ name = 'years', type = 'integer' }}]\n\
             derive = [{derive}]\noutbound = [{outbound}]\ninbound = [{inbound}]\nusers = [{users}]",
            values("r")
        )
        .unwrap();
        for service in 0..20 {
            let mut rule = || format!("{{ when = ['role=r{}'] }},", random.usize(..40));
            let permit = rule() + &rule();
            let callees =
                [0..0, 0..8, 8..14][usize::from(service >= 8) + usize::from(service >= 14)].clone();
            let calls: String = (0..callees.len().min(2))
                .map(|_| (random.usize(..domains), random.usize(callees.clone())))
                .map(|(domain, service)| format!("{{ service = 'D{domain}/s{service}' }},"))
                .collect();
            writeln!(
                text,
                "[[domains.services]]\nname = 's{service}'\npromoted = true\n\
                 permit = [{permit}]\ncalls = [{calls}]"
            )
            .unwrap();
        }
    }
    text
}

#[test]
fn nothing_is_left_incomplete_and_the_matrix_agrees_with_decisions() {
    for stray in [None, Some(10)] {
        let fed = federation(&description(6, stray));
        let access = Access::new(fed.clone()).unwrap();
        let findings = access.check(now()).findings;
        let count = |code| findings.iter().filter(|finding| finding.code == code).count();
        assert_eq!(count(FindingCode::Incomplete), 0);
        assert_eq!(count(FindingCode::Escalation) > 0, stray.is_some());
        assert!(count(FindingCode::IndirectDenial) > 0);
        let services = Vec::from_iter(fed.all::<Service>().map(|(id, _)| id));
        let domains = Vec::from_iter(fed.all::<Domain>().map(|(id, _)| id));
        let grid = access.grid(&services, &domains).unwrap();
        assert!(grid.iter().flat_map(|row| &row.cells).all(|c| c.permitted.is_some()));

        let targets = access.targets();
        let permits: Vec<_> = access.matrix(now()).unwrap().permits().collect();
        let users = Vec::from_iter(fed.all::<User>().step_by(40).map(|(user, _)| user));
        let callers = Vec::from_iter(users.iter().map(|&user| Caller::User { user }));
        for (user, reach) in users.into_iter().zip(access.reach_of_each(&callers, now()).unwrap()) {
            for (index, target) in targets.iter().enumerate() {
                let question = DecisionRequest::new(Caller::User { user }, target.service_id, None);
                let is_permitted = access.outcome(&question, now()).unwrap() == Outcome::Permit;
                assert_eq!(permits.contains(&(user, index)), is_permitted);
                assert_eq!(reach[index] == Reach::Permitted, is_permitted);
            }
        }
    }
}

#[test]
fn a_shortlist_counts_all_that_a_check_finds_and_lists_all_about_one_domain() {
    let mut text = description(6, Some(10));
    for service in 8..20 {
        let keys = format!("origin = 'D1'\nservice = 'D2/s{service}'");
        writeln!(text, "[[accept]]\ncode = 'indirect-denial'\n{keys}\nreason = 'Known'").unwrap();
    }
    let fed = federation(&text);
    let (access, own) = (Access::new(fed.clone()).unwrap(), fed.find_domain("D4").unwrap());
    let all = access.check(now()).findings;
    let is_about_own = |finding: &Finding| {
        [finding.key.origin, finding.key.domain].contains(&Some(own))
            || finding.service.as_ref().is_some_and(|name| name.starts_with("D4/"))
    };
    for domain in [None, Some(own)] {
        let (mut counts, mut expected) = (BTreeMap::<_, usize>::new(), all.clone());
        expected.retain(|finding| {
            domain.is_some() && is_about_own(finding) || {
                let count = counts.entry((finding.severity, finding.code)).or_default();
                *count += 1;
                *count <= 3
            }
        });
        let beyond = counts.into_iter().filter(|&(_, count)| count > 3);
        let beyond = Vec::from_iter(beyond.map(|(kind, count)| (kind, count - 3)));

        let list = access.shortlist(3, domain, now());
        let warnings = all.iter().filter(|finding| finding.severity == Severity::Warning);
        assert_eq!(list.count(Severity::Warning), warnings.count());
        let unlisted = list.unlisted.iter().map(|it| ((it.severity, it.code), it.count));
        assert_eq!((list.findings, Vec::from_iter(unlisted)), (expected, beyond.clone()));
        let kinds = Vec::from_iter(beyond.iter().map(|&(kind, _)| kind));
        assert!(kinds.contains(&(Severity::Note, FindingCode::IndirectDenial)));
        assert!(kinds.contains(&(Severity::Error, FindingCode::Escalation)));
    }
}

#[test]
fn the_top_of_a_tree_of_calls_has_an_audience_and_a_mend() {
    let fed = federation(&description(6, None));
    let (access, service) =
        (Access::new(fed.clone()).unwrap(), fed.find_service("D0/s19").unwrap());
    let audience = access.audience(service, None, now()).unwrap();
    assert_eq!(audience.chain.len(), 6);
    for domain in &audience.domains {
        assert!(!domain.permitted.incomplete && !domain.permitted.sets.is_empty());
    }
    let nobody = Caller::Holder { domain: fed.find_domain("D1").unwrap(), holds: Vec::new() };
    let decision = access.decide(&DecisionRequest::new(nobody, service, None), now()).unwrap();
    assert!(decision.denial.unwrap().mends.iter().any(|mend| mend.permits));
}

#[test]
fn a_changed_row_and_a_new_conflict_are_compared_to_the_end() {
    let text = description(6, None);
    let old = federation(&text);
    let row = "{ when = ['post=p5'], grant = 'role=r1' },";
    let conflict = "name = 'D2'\nconflicts = [['role=r2', 'role=r6']]\n";
    for edited in [text.replacen(row, "", 1), text.replace("name = 'D2'\n", conflict)] {
        let changes = compare(&old, &federation(&edited), Matching::ByName, now()).unwrap().changes;
        assert!(changes.iter().all(|change| change.verdict == Verdict::Narrower));
        assert!(!changes.is_empty());
    }
}

#[test]
fn cancelled_work_gives_no_answer_and_spoils_no_later_one() {
    let fed = federation(&description(3, Some(10)));
    let access = Access::new(fed.clone()).unwrap();
    let questions: [&(dyn Fn() -> usize + Sync); 4] = [
        &|| access.check(now()).findings.len(),
        &|| access.escalations().len(),
        &|| access.matrix(now()).unwrap().count(),
        &|| compare(&fed, &fed, Matching::ById, now()).unwrap().changes.len(),
    ];
    for question in questions {
        let work = Task::default();
        let cancelled = work.run(
            || {},
            || {
                work.cancel();
                Ok(question())
            },
        );
        assert_eq!(cancelled.unwrap_err().code, ErrorCode::Cancelled);
    }
    let work = Task::default();
    let report = work.run(|| {}, || Ok(access.check(now()))).unwrap();
    assert_eq!(report, Access::new(fed).unwrap().check(now()));
    assert_eq!(work.progress(), None);
}
