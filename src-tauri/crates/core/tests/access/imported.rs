//! With imported services, a permit is what holds whatever their providers decide.

use entente_core::analysis::access::{Access, Decision, Matrix, Reach};
use entente_core::model::{Caller, FindingCode, Outcome};

use crate::equivalence::{assert_seen, on_worlds};
use crate::support::{now, question};
use crate::world::*;

/// A user's decision on one action. It, the matrix and their reach must be what the reference
/// gives, which is tried with all that is not known going for the caller, and against.
pub fn checked_outcome(
    admitting: &World,
    access: &Access,
    (matrix, reach): (&Matrix, &[Reach]),
    (home, n): (usize, usize),
    column: usize,
) -> Decision {
    let (fed, target) = (access.federation(), admitting.targets()[column]);
    let admitting = &admitting.without_ended();
    let refusing = World { doubts_refuse: true, ..admitting.clone() };
    let (domain, user) =
        (&admitting.domains[home], fed.find_user(&format!("D{home}/u{n}")).unwrap());
    let expected = |request| {
        let permits = |it: &World| {
            it.permits(home, &domain.users[n], target, request, domain.has_loan(n, target))
        };
        match [&refusing, admitting].map(permits) {
            [true, _] => Outcome::Permit,
            [false, true] => Outcome::Unknown,
            [false, false] => Outcome::Deny,
        }
    };
    let request = Token::new();
    let decided =
        access.decide(&question(fed, Caller::User { user }, target, &request), now()).unwrap();
    assert_eq!(decided.decision, expected(Some(&request)), "{}", decided.summary);
    assert_eq!(decided.hops[0].permitted, decided.decision == Outcome::Permit);

    let both = [Outcome::Permit, Outcome::Unknown].map(|it| expected(None) == it);
    let is_cell = |cell| cell == (user, column);
    assert_eq!([matrix.permits().any(is_cell), matrix.unknowns().any(is_cell)], both);
    assert_eq!([Reach::Permitted, Reach::Unknown].map(|it| reach[column] == it), both);
    decided
}

#[test]
fn a_permit_never_rests_on_a_provider_and_a_denial_holds_whatever_it_decides() {
    let counts = on_worlds(150, |world, maker| {
        let mut admitting = world.clone();
        maker.import_some(&mut admitting);
        let (access, targets, mut seen) = (admitting.compiled(), admitting.targets(), Vec::new());
        let (fed, matrix) = (access.federation(), access.matrix(now()).unwrap());
        for (index, domain) in admitting.domains.iter().enumerate() {
            for n in 0..domain.users.len() {
                let user = fed.find_user(&format!("D{index}/u{n}")).unwrap();
                let reach = access.reach(&Caller::User { user }, now()).unwrap();
                for (column, &target) in targets.iter().enumerate() {
                    let decided =
                        checked_outcome(&admitting, &access, (&matrix, &reach), (index, n), column);
                    let is_unknown = decided.decision == Outcome::Unknown;
                    assert_eq!(decided.summary.ends_with("; the provider decides."), is_unknown);
                    seen.push(match (decided.decision, admitting.service(target).imported) {
                        (Outcome::Unknown, true) => "unknown",
                        (Outcome::Unknown, false) => "unknown further on",
                        (Outcome::Deny, true) => "denied though imported",
                        _ => "known",
                    });
                }
            }
        }
        let findings = access.check(now()).findings;
        let unseen = findings.iter().filter(|finding| finding.code == FindingCode::Unseen);
        let providers = (admitting.domains.iter().enumerate())
            .filter(|(_, domain)| domain.services.iter().any(|service| service.imported));
        assert!(
            unseen.map(|it| it.domain.clone().unwrap()).eq(providers.map(|(n, _)| format!("D{n}")))
        );
        seen
    });
    assert_seen(&counts, &["unknown", "unknown further on", "denied though imported", "known"]);
}
