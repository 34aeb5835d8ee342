//! What must hold of every federation. That witnesses replay is checked beside the reference.

use std::collections::BTreeSet;

use entente_core::analysis::access;
use entente_core::analysis::access::{Matching, Verdict};
use entente_core::analysis::promotion::Promoter;
use entente_core::changes::Edit;
use entente_core::contract::{ClaimRequirement, Contract};
use entente_core::model::{Caller, FindingCode, Outcome};

use crate::equivalence::{assert_seen, on_worlds};
use crate::reference::all_hold;
use crate::support::{now, question};
use crate::world::{Token, World};

#[test]
fn promoting_a_service_never_turns_a_permit_into_a_deny() {
    let counts = on_worlds(100, |world, maker| {
        let mut promoted = world.clone();
        promoted
            .domains
            .iter_mut()
            .flat_map(|domain| &mut domain.services)
            .for_each(|service| service.promoted |= maker.0.bool());
        let (before, after) = (world.compiled(), promoted.compiled());
        let permits = |access: &access::Access| {
            access.matrix(now()).unwrap().permits().collect::<BTreeSet<_>>()
        };
        assert!(permits(&before).is_subset(&permits(&after)));
        let changes =
            access::compare(before.federation(), after.federation(), Matching::ByName, now())
                .unwrap()
                .changes;
        assert!(changes.iter().all(|change| change.verdict == Verdict::Wider));
        changes.iter().map(|_| "wider").collect()
    });
    assert_seen(&counts, &["wider"]);
}

#[test]
fn row_order_never_matters() {
    let counts = on_worlds(100, |world, maker| {
        let mut shuffled = world.clone();
        for domain in &mut shuffled.domains {
            let agreed = domain.agreements.iter_mut().map(|agreement| &mut agreement.rows);
            [&mut domain.derive, &mut domain.outbound, &mut domain.inbound]
                .into_iter()
                .chain(agreed)
                .for_each(|rows| maker.0.shuffle(rows));
        }
        let findings = |world: &World| {
            let findings = world
                .compiled()
                .check(now())
                .findings
                .into_iter()
                .filter(|finding| finding.code != FindingCode::DeadRow);
            findings
                .map(|f| (f.code, f.domain, f.origin, f.service, f.action, f.claim, f.conflict))
                .collect::<BTreeSet<_>>()
        };
        assert_eq!(findings(world), findings(&shuffled));
        assert!(
            access::compare(
                world.compiled().federation(),
                shuffled.compiled().federation(),
                Matching::ByName,
                now()
            )
            .unwrap()
            .is_same()
        );
        findings(world).iter().map(|_| "finding").collect()
    });
    assert_seen(&counts, &["finding"]);
}

#[test]
fn whoever_passes_the_original_contract_meets_the_promoted_one() {
    let counts = on_worlds(150, |world, _| {
        let access = world.compiled();
        let (fed, mut seen) = (access.federation(), Vec::new());
        for target in world.targets().into_iter().filter(|target| target.action == 0) {
            let Some(original) = &world.service(target).contract else { continue };
            let promotion = Promoter::new(fed)
                .promote(fed.find_service(&target.service_name()).unwrap())
                .unwrap();
            let Ok(promoted) = promotion.checked() else { continue };
            let contract =
                Contract::from_files(vec![("policy.xml".to_owned(), promoted.files()[0].bytes())])
                    .unwrap();
            let demands = contract.requirements().unwrap();
            for (origin, domain) in world.domains.iter().enumerate() {
                for closed in domain.holders().iter().map(|holder| domain.close(holder)) {
                    let (federated, local) = (
                        world.federated(origin, &closed),
                        world.through_federation(origin, target.domain, &closed),
                    );
                    let carries = |claim: &ClaimRequirement| {
                        claim.optional
                            || federated.iter().any(|(name, value)| {
                                claim.uri == format!("fed:{name}")
                                    && claim.value.iter().all(|own| own == value)
                            })
                    };
                    if original.iter().any(|claims| all_hold(&local, claims)) {
                        assert!(demands.general.iter().any(|tokens| {
                            tokens
                                .iter()
                                .all(|&token| demands.tokens[token].claims.iter().all(carries))
                        }));
                        seen.extend(
                            demands
                                .tokens
                                .iter()
                                .flat_map(|token| &token.claims)
                                .any(|claim| !claim.optional)
                                .then_some("mandatory claim"),
                        );
                    }
                }
            }
        }
        seen
    });
    assert_seen(&counts, &["mandatory claim"]);
}

#[test]
fn a_mend_that_promises_a_permit_gives_one() {
    let counts = on_worlds(60, |world, _| {
        let access = world.compiled();
        let (fed, mut seen) = (access.federation(), Vec::new());
        for target in world.targets() {
            let asked = question(
                fed,
                Caller::User { user: fed.find_user("D0/u1").unwrap() },
                target,
                &Token::new(),
            );
            let mends = access
                .decide(&asked, now())
                .unwrap()
                .denial
                .into_iter()
                .flat_map(|denial| denial.mends);
            for mend in mends.filter(|mend| !mend.rows.is_empty()) {
                let edits =
                    mend.rows.into_iter().map(|row| Edit::Add { record: row.into() }).collect();
                let mended = access::Access::new(
                    fed.edited(Edit::Batch { summary: String::new(), edits }).unwrap().0.into(),
                )
                .unwrap();
                assert_eq!(mended.outcome(&asked, now()).unwrap() == Outcome::Permit, mend.permits);
                seen.extend(mend.permits.then_some("mended"));
            }
        }
        seen
    });
    assert_seen(&counts, &["mended"]);
}
