//! With real tokens, the whole chain of a call ends as `decide` says.

use entente_core::analysis::access::{Access, DecisionRequest};
use entente_core::model::{Caller, Expectation, Outcome, User};

use crate::support::{MORNING, Served, example};

fn agrees_with_decide(case: &str) {
    let served = Served::of(example(case));
    let (fed, morning) = (&served.fed, MORNING.parse().unwrap());
    let access = Access::new(fed.clone()).unwrap();
    let mut questions: Vec<_> = fed
        .all::<Expectation>()
        .map(|(_, test)| (DecisionRequest::from(test), test.at.unwrap_or(morning)))
        .collect();
    for (user, _) in fed.all::<User>() {
        let targets = access.targets().into_iter();
        questions.extend(targets.map(|it| {
            (DecisionRequest::new(Caller::User { user }, it.service_id, Some(it.action)), morning)
        }));
    }
    let mut seen = Vec::new();
    for (question, at) in questions {
        served.set_time(at);
        let (decided, run) =
            (access.decide(&question, at).unwrap(), served.gateway.rehearse(&question).unwrap());
        let told: Vec<_> = run
            .exchanges
            .iter()
            .map(|it| (&it.title, it.entry.as_ref().map(|entry| &entry.detail)))
            .collect();
        assert_eq!(run.decision, decided.decision, "{}\n{told:#?}", decided.summary);
        seen.push(run.decision);
    }
    assert!(seen.contains(&Outcome::Permit) && seen.contains(&Outcome::Deny));
}

#[test]
fn hello() {
    agrees_with_decide("hello");
}

#[test]
fn scholarship() {
    agrees_with_decide("scholarship");
}

#[test]
fn clinic() {
    agrees_with_decide("clinic");
}

#[test]
fn streaming() {
    agrees_with_decide("streaming");
}

#[test]
fn supply() {
    agrees_with_decide("supply");
}
