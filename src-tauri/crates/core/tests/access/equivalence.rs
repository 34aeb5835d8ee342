//! The engine equals the reference on seeded random federations, and its witnesses are minimal.

use entente_core::analysis::access::Standing;
use std::collections::{BTreeMap, BTreeSet};

use entente_core::analysis::access::{Finding, Reach};
use entente_core::model::{Caller, FindingCode as Code, Outcome};
use rayon::prelude::*;

use crate::random::{Maker, seeds};
use crate::reference::{apply, gathered, holds, values_of};
use crate::support::{holder, now, number, question, target};
use crate::world::*;

/// Runs `check` on each seed, and adds up what it counts, so that a test can show that the
/// federations were not trivial.
pub fn on_worlds(
    count: u64,
    check: impl Fn(&World, &mut Maker) -> Vec<&'static str> + Sync,
) -> BTreeMap<&'static str, usize> {
    on_worlds_of(Maker::world, count, check)
}

pub fn on_worlds_of(
    make: fn(&mut Maker) -> World,
    count: u64,
    check: impl Fn(&World, &mut Maker) -> Vec<&'static str> + Sync,
) -> BTreeMap<&'static str, usize> {
    struct Blame<'a>(u64, &'a World);
    impl Drop for Blame<'_> {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("seed {}:\n{}", self.0, self.1.description());
            }
        }
    }
    let run = |seed| {
        let mut maker = Maker::seeded(seed);
        let world = make(&mut maker);
        let _blame = Blame(seed, &world);
        check(&world, &mut maker)
    };
    let mut counts = BTreeMap::new();
    seeds(count)
        .into_par_iter()
        .flat_map_iter(run)
        .collect::<Vec<_>>()
        .into_iter()
        .for_each(|seen| *counts.entry(seen).or_default() += 1);
    counts
}

pub fn assert_seen(counts: &BTreeMap<&str, usize>, kinds: &[&str]) {
    assert!(
        kinds.iter().all(|kind| counts.get(kind).is_some_and(|&count| count >= 5)),
        "{counts:?}"
    );
}

/// The witness has the property, and would lose it with any one claim.
pub fn assert_minimal(witness: &Token, has_property: impl Fn(&Token) -> bool) {
    assert!(has_property(witness), "{witness:?} does not replay");
    for claim in witness {
        assert!(
            !has_property(&(witness - &Token::from([claim.clone()]))),
            "{witness:?} can do without {claim:?}"
        );
    }
}

fn witness(finding: &Finding) -> Token {
    parse(&finding.witness.as_ref().unwrap().holds)
}

fn of(findings: &[Finding], code: Code) -> impl Iterator<Item = &Finding> {
    findings.iter().filter(move |finding| finding.code == code)
}

#[test]
fn decisions_the_matrix_and_reach() {
    let counts = on_worlds(150, |world, maker| {
        let access = world.compiled();
        let (fed, targets, mut seen) = (access.federation(), world.targets(), Vec::new());
        let (mut expected_matrix, current) = (BTreeSet::new(), world.without_ended());
        for (index, domain) in world.domains.iter().enumerate() {
            for (n, holds) in domain.users.iter().enumerate() {
                let user = fed.find_user(&format!("D{index}/u{n}")).unwrap();
                let reach = access.reach(&Caller::User { user }, now()).unwrap();
                for (column, &target) in targets.iter().enumerate() {
                    let request = Token::from_iter(
                        maker.0.bool().then(|| ("load".to_owned(), maker.0.u8(..5).to_string())),
                    );
                    let has_loan = domain.has_loan(n, target);
                    let decision = access
                        .decide(&question(fed, Caller::User { user }, target, &request), now())
                        .unwrap();
                    let permitted = world.permits(index, holds, target, Some(&request), has_loan);
                    assert_eq!(
                        decision.decision == Outcome::Permit,
                        permitted,
                        "{}",
                        decision.summary
                    );
                    assert_eq!(decision.denial.is_none(), permitted);
                    if let Some(denial) = &decision.denial {
                        assert!(
                            decision.hops[denial.hop].taken.is_none() && !denial.mends.is_empty(),
                            "{}",
                            decision.summary
                        );
                    }
                    let admitted = !current
                        .admissions(index, &domain.close(holds), target, None, has_loan)
                        .is_empty();
                    let expected = match current.permits(index, holds, target, None, has_loan) {
                        true => Reach::Permitted,
                        false if admitted => Reach::Indirect,
                        false => Reach::Denied,
                    };
                    assert_eq!(reach[column], expected, "D{index}/u{n} at {target:?}");
                    expected_matrix
                        .extend((expected == Reach::Permitted).then_some((user, column)));
                    let would_be = world.permits(index, holds, target, None, has_loan);
                    seen.extend((would_be && expected != Reach::Permitted).then_some("ended"));
                    seen.push(if permitted { "permit" } else { "deny" });
                    seen.extend((permitted && has_loan).then_some("loan"));
                    seen.extend(
                        (permitted
                            && decision
                                .hops
                                .iter()
                                .any(|hop| hop.repeats.is_some() && hop.depth >= 3))
                        .then_some("long cycle"),
                    );
                }
            }
        }
        assert_eq!(
            access.matrix(now()).unwrap().permits().collect::<BTreeSet<_>>(),
            expected_matrix
        );
        seen
    });
    assert_seen(&counts, &["permit", "deny", "loan", "ended", "long cycle"]);
}

#[test]
fn indirect_denials_and_unreachable_actions() {
    let counts = on_worlds(200, |world, _| {
        let access = world.compiled();
        let findings = access.check(now()).findings;
        assert_eq!(of(&findings, Code::Incomplete).count(), 0);
        let is_turned_away = |origin: usize, holder: &Token, target, has_loan| {
            let closed = world.domains[origin].close(holder);
            !world.admissions(origin, &closed, target, None, has_loan).is_empty()
                && !world.permits(origin, holder, target, None, has_loan)
        };
        let (mut denials, mut unreachable) =
            (BTreeSet::new(), BTreeSet::from_iter(world.targets()));
        for (origin, domain) in world.domains.iter().enumerate() {
            let holders = domain.holders();
            for target in world.targets() {
                let borrowers = (0..domain.users.len())
                    .filter(|&user| domain.has_loan(user, target))
                    .map(|user| (&domain.users[user], true));
                let callers: Vec<_> =
                    holders.iter().map(|holder| (holder, false)).chain(borrowers).collect();
                denials.extend(
                    callers
                        .iter()
                        .any(|(holder, loan)| is_turned_away(origin, holder, target, *loan))
                        .then_some((origin, target)),
                );
                let reaches = origin != target.domain
                    && callers
                        .iter()
                        .any(|(holder, loan)| world.permits(origin, holder, target, None, *loan));
                if reaches || !world.service(target).promoted {
                    unreachable.remove(&target);
                }
            }
        }
        let target_of = |finding: &Finding| {
            target(finding.service.as_ref().unwrap(), finding.action.as_ref().unwrap())
        };
        let key =
            |finding: &Finding| (number(finding.origin.as_ref().unwrap()), target_of(finding));
        assert_eq!(
            of(&findings, Code::IndirectDenial).map(key).collect::<Vec<_>>(),
            Vec::from_iter(denials.clone())
        );
        assert_eq!(
            of(&findings, Code::Unreachable).map(target_of).collect::<BTreeSet<_>>(),
            unreachable
        );
        let mut lasting = world.clone();
        let agreements = lasting.domains.iter_mut().flat_map(|domain| &mut domain.agreements);
        agreements.for_each(|agreement| agreement.has_ended = false);
        let lasting = lasting.compiled();
        for finding in of(&findings, Code::IndirectDenial) {
            let ((origin, target), caller) =
                (key(finding), finding.witness.as_ref().unwrap().caller.clone().unwrap());
            let column = world.targets().iter().position(|&own| own == target).unwrap();
            // A check counts the agreements that have ended too.
            assert_eq!(lasting.reach(&caller, now()).unwrap()[column], Reach::Indirect);
            if matches!(caller, Caller::Holder { .. }) {
                assert_minimal(&witness(finding), |holder| {
                    world.domains[origin].is_possible(holder)
                        && is_turned_away(origin, holder, target, false)
                });
            }
        }
        denials
            .iter()
            .map(|_| "indirect")
            .chain(unreachable.iter().map(|_| "unreachable"))
            .collect()
    });
    assert_seen(&counts, &["indirect", "unreachable"]);
}

#[test]
fn escalations_duty_conflicts_and_dead_rows() {
    let counts = on_worlds(150, |world, _| {
        let access = world.compiled();
        let findings = access.check(now()).findings;
        let (mut gains, mut breaches, mut tokens) =
            (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
        for (origin, domain) in world.domains.iter().enumerate() {
            let listed = domain
                .users
                .iter()
                .chain(domain.services.iter().map(|service| &service.holds))
                .cloned();
            for holder in domain.holders().into_iter().chain(listed) {
                let exchanges = world.exchanges(origin, &holder);
                if domain.is_possible(&holder) {
                    gains.extend(
                        (&gathered(&exchanges, origin) - &domain.close(&holder))
                            .into_iter()
                            .map(|claim| (origin, claim)),
                    );
                }
                for (at, other) in world.domains.iter().enumerate() {
                    let all = gathered(&exchanges, at);
                    breaches.extend(
                        other
                            .conflicts
                            .iter()
                            .filter(|conflict| conflict.is_subset(&all))
                            .map(|conflict| (at, origin, conflict.clone())),
                    );
                }
                tokens.extend(exchanges);
            }
        }
        let mut seen = assert_escalations(world, &findings, &gains);
        let key = |f: &Finding| {
            (
                number(f.domain.as_ref().unwrap()),
                number(f.origin.as_ref().unwrap()),
                parse(f.conflict.as_ref().unwrap()),
            )
        };
        let mut found: Vec<_> = of(&findings, Code::DutyConflict).map(key).collect();
        found.sort();
        assert_eq!(found, Vec::from_iter(breaches));
        for finding in of(&findings, Code::DutyConflict) {
            let (domain, origin, conflict) = key(finding);
            assert_minimal(&witness(finding), |holder| {
                conflict.is_subset(&world.gathered(origin, holder, domain))
            });
            seen.push("conflict");
        }
        let dead = dead_rows(world, &tokens);
        let is_same = |text: &str| BTreeSet::from_iter(text.split(' ').map(str::to_owned));
        assert_eq!(
            of(&findings, Code::DeadRow).map(|f| is_same(&f.rows[0].text)).collect::<BTreeSet<_>>(),
            dead.iter().map(|text| is_same(text)).collect()
        );
        seen.extend(dead.iter().map(|_| "dead"));
        seen
    });
    assert_seen(&counts, &["escalation", "open escalation", "three crossings", "conflict", "dead"]);
}

fn assert_escalations(
    world: &World,
    findings: &[Finding],
    gains: &BTreeSet<(usize, Claim)>,
) -> Vec<&'static str> {
    let is_closed = |(domain, (name, _)): &(usize, Claim)| {
        world.domains[*domain].attributes.iter().any(|own| own.name == name && own.values.is_some())
    };
    let (mut found, mut seen) = (Vec::new(), Vec::new());
    for finding in of(findings, Code::Escalation) {
        let (origin, claim) = (
            number(finding.domain.as_ref().unwrap()),
            parse(&[finding.claim.clone().unwrap()]).pop_first().unwrap(),
        );
        let home = &world.domains[origin];
        assert_minimal(&witness(finding), |holder| {
            home.is_possible(holder)
                && !home.close(holder).contains(&claim)
                && world.gathered(origin, holder, origin).contains(&claim)
        });
        let mut token = home.close(&witness(finding));
        for crossing in &finding.paths[0] {
            let (from, to) = (number(&crossing.from), number(&crossing.to));
            token = if crossing.federated.is_some() {
                world.through_federation(from, to, &token)
            } else {
                world.by_agreement(from, to, &token).unwrap()
            };
            assert_eq!(parse(&crossing.token), token);
        }
        assert!(
            token.contains(&claim)
                && finding.paths[0].last().unwrap().to == format!("D{origin}")
                && !finding.rows.is_empty()
        );
        seen.extend((finding.paths[0].len() >= 3).then_some("three crossings"));
        found.push((origin, claim));
    }
    // An open attribute has endlessly many values, so there one finding may stand for others.
    let summary = |gain: &(usize, Claim)| {
        if is_closed(gain) { gain.clone() } else { (gain.0, (gain.1.0.clone(), String::new())) }
    };
    assert_eq!(
        found.iter().map(summary).collect::<BTreeSet<_>>(),
        gains.iter().map(summary).collect()
    );
    assert_eq!(found.len(), BTreeSet::from_iter(&found).len());
    for gain in gains.iter().filter(|gain| !found.contains(gain)) {
        let stands_for_it = |f: &Finding| {
            f.message.ends_with("other values.") && f.domain == Some(format!("D{}", gain.0))
        };
        assert!(of(findings, Code::Escalation).any(stands_for_it), "{gain:?} is not reported");
    }
    seen.extend(
        found.iter().map(|gain| if is_closed(gain) { "escalation" } else { "open escalation" }),
    );
    seen
}

fn dead_rows(world: &World, tokens: &BTreeSet<(usize, Token)>) -> Vec<String> {
    let within = |domain: usize| {
        tokens
            .iter()
            .filter(|(at, _)| *at == domain)
            .map(|(_, token)| token.clone())
            .collect::<BTreeSet<_>>()
    };
    let federated: BTreeSet<Token> =
        tokens.iter().map(|(at, token)| world.federated(*at, token)).collect();
    let mut dead = Vec::new();
    let mut test = |rows: &[Row],
                    inputs: &BTreeSet<Token>,
                    target: &[Attribute],
                    kind: &str,
                    place: String| {
        for row in rows.iter().filter(|row| {
            inputs.iter().all(|token| apply(std::slice::from_ref(row), token, target).is_empty())
        }) {
            let when: BTreeSet<String> = row.when.iter().map(Condition::text).collect();
            let when = if when.is_empty() {
                "always".to_owned()
            } else {
                Vec::from_iter(when).join(" and ")
            };
            dead.push(format!("{kind}row {when} → {} {place}", row.grant.text()));
        }
    };
    for (index, domain) in world.domains.iter().enumerate() {
        test(&domain.derive, &within(index), &domain.attributes, "derive ", format!("of D{index}"));
        test(
            &domain.outbound,
            &within(index),
            &world.attributes,
            "outbound ",
            format!("of D{index}"),
        );
        test(&domain.inbound, &federated, &domain.attributes, "inbound ", format!("of D{index}"));
        for Agreement { from, rows, .. } in &domain.agreements {
            test(
                rows,
                &within(*from),
                &domain.attributes,
                "",
                format!("in the agreement of D{index} from D{from}"),
            );
        }
    }
    dead
}

#[test]
fn unmapped_claims() {
    let counts = on_worlds(200, |world, _| {
        let claims = world
            .attributes
            .iter()
            .flat_map(|own| values_of(own).into_iter().map(|value| (own.name.to_owned(), value)));
        let everything: Token = claims.collect();
        let mut expected = BTreeSet::new();
        for target in world.targets().into_iter().filter(|&target| world.service(target).promoted) {
            let domain = &world.domains[target.domain];
            let yielded = domain.close(&apply(&domain.inbound, &everything, &domain.attributes));
            let demanded = world.service(target).contract.iter().flatten().flatten();
            expected.extend(
                demanded
                    .filter(|claim| !holds(&yielded, claim))
                    .map(|claim| (target.service_name(), claim.text())),
            );
        }
        let findings = world.compiled().check(now()).findings;
        assert_eq!(
            of(&findings, Code::Unmapped)
                .map(|f| (f.service.clone().unwrap(), f.claim.clone().unwrap()))
                .collect::<BTreeSet<_>>(),
            expected
        );
        expected.iter().map(|_| "unmapped").collect()
    });
    assert_seen(&counts, &["unmapped"]);
}

#[test]
fn who_can_reach() {
    let counts = on_worlds(60, |world, _| {
        let access = world.compiled();
        let (fed, world, mut seen) = (access.federation(), world.without_ended(), Vec::new());
        for target in world.targets() {
            let audience = access
                .audience(
                    fed.find_service(&target.service_name()).unwrap(),
                    Some(&target.action_name()),
                    now(),
                )
                .unwrap();
            for (origin, domain) in world.domains.iter().enumerate() {
                let permitted = domain
                    .holders()
                    .into_iter()
                    .find(|holder| world.permits(origin, holder, target, None, false));
                assert_eq!(
                    audience.domains[origin].permitted.sets.is_empty(),
                    permitted.is_none(),
                    "D{origin} at {target:?}"
                );
                let own = &audience.domains[origin];
                assert_eq!(
                    own.standing == Standing::Reaches,
                    permitted.is_some() || !own.users.is_empty()
                );
                if let Some(token) = permitted {
                    let column = world.targets().iter().position(|&own| own == target).unwrap();
                    assert_eq!(
                        access.reach(&holder(fed, origin, &token), now()).unwrap()[column],
                        Reach::Permitted
                    );
                    seen.push("someone");
                }
            }
        }
        seen
    });
    assert_seen(&counts, &["someone"]);
}
