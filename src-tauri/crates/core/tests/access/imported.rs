//! With imported services, a permit is what holds whatever their providers decide.

use std::collections::BTreeSet;

use entente_core::access::Reach;
use entente_core::model::{Caller, FindingCode, Outcome};

use crate::equivalence::{assert_seen, on_worlds};
use crate::support::{now, question};
use crate::world::*;

#[test]
fn a_permit_never_rests_on_a_provider_and_a_denial_holds_whatever_it_decides() {
    let counts = on_worlds(150, |world, maker| {
        let mut admitting = world.clone();
        maker.import_some(&mut admitting);
        let refusing = World { providers_refuse: true, ..admitting.clone() };
        let (access, targets, mut seen) = (admitting.compiled(), admitting.targets(), Vec::new());
        let (fed, matrix) = (access.federation(), access.matrix(now()).unwrap());
        let permits: BTreeSet<_> = matrix.permits().collect();
        let unknowns: BTreeSet<_> = matrix.unknowns().collect();
        for (index, domain) in admitting.domains.iter().enumerate() {
            for (n, holds) in domain.users.iter().enumerate() {
                let user = fed.find_user(&format!("D{index}/u{n}")).unwrap();
                let reach = access.reach(&Caller::User { user }, now()).unwrap();
                for (column, &target) in targets.iter().enumerate() {
                    let expected = |request| {
                        let has_loan = domain.has_loan(n, target);
                        match [&refusing, &admitting]
                            .map(|it| it.permits(index, holds, target, request, has_loan))
                        {
                            [true, _] => Outcome::Permit,
                            [false, true] => Outcome::Unknown,
                            [false, false] => Outcome::Deny,
                        }
                    };
                    let request = Token::new();
                    let asked = question(fed, Caller::User { user }, target, &request);
                    let decided = access.decide(&asked, now()).unwrap();
                    assert_eq!(decided.decision, expected(Some(&request)), "{}", decided.summary);
                    let is_unknown = decided.decision == Outcome::Unknown;
                    assert_eq!(decided.summary.ends_with("; the provider decides."), is_unknown);
                    assert_eq!(decided.hops[0].permitted, decided.decision == Outcome::Permit);

                    let both = [Outcome::Permit, Outcome::Unknown].map(|it| expected(None) == it);
                    assert_eq!([&permits, &unknowns].map(|it| it.contains(&(user, column))), both);
                    assert_eq!(
                        [Reach::Permitted, Reach::Unknown].map(|it| reach[column] == it),
                        both
                    );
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
