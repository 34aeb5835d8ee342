//! The gateway lets a partner through only where `decide` permits, whatever the contract demands.

use entente_core::analysis::access::{Access, DecisionRequest};
use entente_core::model::{Caller, Outcome, User};

use crate::support::{MORNING, Served};

#[test]
fn passwords_strangers_and_namesakes_are_decided_alike() {
    let path =
        concat!(env!("CARGO_MANIFEST_DIR"), "/../../../fixtures/faults/contracts/federation.toml");
    let served = Served::of(entente_core::io::files::read_federation(path.as_ref()).unwrap());
    let access = Access::new(served.fed.clone()).unwrap();
    let city =
        Caller::Holder { domain: served.fed.find_domain("City").unwrap(), holds: Vec::new() };
    let mut seen = Vec::new();
    for caller in served.fed.all::<User>().map(|(user, _)| Caller::User { user }).chain([city]) {
        for target in access.targets() {
            let question =
                DecisionRequest::new(caller.clone(), target.service_id, Some(target.action));
            let decided = access.decide(&question, MORNING.parse().unwrap()).unwrap();
            let run = served.gateway.rehearse(&question).unwrap();
            let permits = [run.decision, decided.decision].map(|it| it == Outcome::Permit);
            assert_eq!(permits[0], permits[1], "{}", decided.summary);
            seen.push(decided.decision);
        }
    }
    assert!([Outcome::Permit, Outcome::Deny, Outcome::Unknown].iter().all(|it| seen.contains(it)));
}
