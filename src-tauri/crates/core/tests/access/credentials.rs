//! Credentials of which nothing is said, choices of values, and contracts that are partly known.

use std::collections::BTreeSet;

use entente_core::model::{Caller, FindingCode, Outcome};

use crate::equivalence::{assert_seen, on_worlds};
use crate::imported::checked_outcome;
use crate::support::now;
use crate::world::*;

#[test]
fn a_permit_never_rests_on_what_is_not_said_or_not_known() {
    let counts = on_worlds(200, |world, maker| {
        let mut world = world.clone();
        maker.cast_doubts(&mut world);
        let (access, mut seen) = (world.compiled(), Vec::new());
        let matrix = access.matrix(now()).unwrap();
        for (index, domain) in world.domains.iter().enumerate() {
            for n in 0..domain.users.len() {
                let user = access.federation().find_user(&format!("D{index}/u{n}")).unwrap();
                let reach = access.reach(&Caller::User { user }, now()).unwrap();
                for (column, target) in world.targets().into_iter().enumerate() {
                    let decided =
                        checked_outcome(&world, &access, (&matrix, &reach), (index, n), column);
                    let service = world.service(target);
                    assert!(!service.is_partly_known || decided.decision == Outcome::Deny);
                    seen.push(
                        match (
                            decided.decision,
                            decided.hops[0].routes.iter().any(|it| it.undecided.is_some()),
                        ) {
                            (Outcome::Unknown, true) => "unknown",
                            (Outcome::Unknown, false) => "unknown further on",
                            (Outcome::Deny, _)
                                if decided.summary.contains("partners do not have") =>
                            {
                                "closed"
                            }
                            _ if service.is_partly_known => "partly known",
                            _ => "known",
                        },
                    );
                }
            }
        }
        let findings = access.check(now()).findings;
        let found = |code| {
            BTreeSet::from_iter(
                findings.iter().filter(|it| it.code == code).map(|it| it.service.clone().unwrap()),
            )
        };
        let expected = |test: &dyn Fn(&Service, usize) -> bool| {
            let is_so = |it: &Service| {
                it.promoted
                    && !it.is_partly_known
                    && it.contract.as_ref().is_some_and(|all| test(it, all.len()))
            };
            let targets = world.targets().into_iter().filter(|&it| is_so(world.service(it)));
            BTreeSet::from_iter(targets.map(Target::service_name))
        };
        let closed =
            expected(&|it, count| (0..count).all(|n| it.partners_can_meet(n) == Some(false)));
        let undecided = expected(&|it, count| {
            let all = Vec::from_iter((0..count).map(|n| it.partners_can_meet(n)));
            all.contains(&None) && !all.contains(&Some(true))
        });
        seen.extend(
            closed
                .iter()
                .map(|_| "closed finding")
                .chain(undecided.iter().map(|_| "undecided finding")),
        );
        assert_eq!(
            (found(FindingCode::Closed), found(FindingCode::Undecided)),
            (closed, undecided)
        );
        seen
    });
    let kinds = [
        "unknown",
        "unknown further on",
        "closed",
        "partly known",
        "closed finding",
        "undecided finding",
    ];
    assert_seen(&counts, &kinds);
}
