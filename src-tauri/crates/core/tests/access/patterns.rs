//! Patterns, templates and scopes against the reference. It can list only some of endlessly many
//! holders, so all that it finds must be reported, and all that is reported must replay in it.

use std::collections::BTreeSet;

use entente_core::analysis::access::{Finding, Matching, Verdict, Witness, compare};
use entente_core::model::{Caller, FindingCode as Code, Outcome};

use crate::equivalence::{assert_minimal, assert_seen, on_worlds_of};
use crate::random::Maker;
use crate::random_patterns::NAMES;
use crate::reference::{apply, gathered, subsets};
use crate::support::{now, number, question, target};
use crate::world::*;

/// Those with at most two names and two roles.
fn some_holders(domain: &Domain) -> Vec<Token> {
    let roles = domain.attributes[0].values.iter().flatten().map(|it| ("role".into(), it.clone()));
    let roles = Vec::from_iter(subsets(&roles.collect()).into_iter().filter(|it| it.len() < 3));
    let name = |value: &str| Token::from([("name".to_owned(), value.to_owned())]);
    let pairs = NAMES.iter().flat_map(|a| NAMES.iter().map(move |b| &name(a) | &name(b)));
    let names = BTreeSet::from_iter(pairs.chain([Token::new()]));
    let all = names.iter().flat_map(|names| roles.iter().map(move |roles| names | roles));
    all.filter(|holder| holder.len() < 4 && domain.is_possible(holder)).collect()
}

fn of(findings: &[Finding], code: Code) -> impl Iterator<Item = &Finding> {
    findings.iter().filter(move |finding| finding.code == code)
}

fn held_by(witness: &Option<Witness>) -> Token {
    parse(&witness.as_ref().unwrap().holds)
}

/// What the finding's witness has in the end, on each of its paths.
fn replayed(world: &World, finding: &Finding) -> Token {
    let home = &world.domains[number(&finding.witness.as_ref().unwrap().domain)];
    let ends = finding.paths.iter().map(|path| {
        path.iter().fold(home.close(&held_by(&finding.witness)), |token, crossing| {
            let (from, to) = (number(&crossing.from), number(&crossing.to));
            let arrived = match crossing.federated {
                Some(_) => world.through_federation(from, to, &token),
                None => world.by_agreement(from, to, &token).unwrap(),
            };
            assert_eq!(parse(&crossing.token), arrived);
            arrived
        })
    });
    ends.flatten().collect()
}

#[test]
fn decisions_the_matrix_and_indirect_denials() {
    let counts = on_worlds_of(Maker::patterned_world, 60, |world, _| {
        let (access, mut seen) = (world.compiled(), Vec::new());
        let (fed, findings) = (access.federation(), access.check(now()).findings);
        let matrix = BTreeSet::from_iter(access.matrix(now()).unwrap().permits());
        let is_turned_away = |origin: usize, holder: &Token, target| {
            let closed = world.domains[origin].close(holder);
            !world.admissions(origin, &closed, target, None, false).is_empty()
                && !world.permits(origin, holder, target, None, false)
        };
        let target_of = |it: &Finding| target(it.service.as_ref().unwrap(), "a0");
        let is_complete = !of(&findings, Code::Incomplete).any(|it| it.service.is_some());
        for (origin, domain) in world.domains.iter().enumerate() {
            let holders = some_holders(domain);
            for (column, target) in world.targets().into_iter().enumerate() {
                for (n, holds) in domain.users.iter().enumerate() {
                    let user = fed.find_user(&format!("D{origin}/u{n}")).unwrap();
                    let asked = question(fed, Caller::User { user }, target, &Token::new());
                    let decision = access.decide(&asked, now()).unwrap().decision;
                    let permitted = world.permits(origin, holds, target, None, false);
                    assert_eq!(decision == Outcome::Permit, permitted, "D{origin}/u{n} {target:?}");
                    assert_eq!(matrix.contains(&(user, column)), permitted);
                    seen.push(if permitted { "permit" } else { "deny" });
                }
                let is_it = |it: &&Finding| {
                    target_of(it) == target && number(it.origin.as_ref().unwrap()) == origin
                };
                match of(&findings, Code::IndirectDenial).find(is_it) {
                    Some(finding) => {
                        assert_minimal(&held_by(&finding.witness), |holder| {
                            domain.is_possible(holder) && is_turned_away(origin, holder, target)
                        });
                        seen.push("indirect");
                    }
                    None if is_complete => {
                        assert_eq!(
                            holders.iter().find(|it| is_turned_away(origin, it, target)),
                            None
                        );
                    }
                    None => {}
                }
                if origin != target.domain
                    && of(&findings, Code::Unreachable).any(|it| target_of(it) == target)
                {
                    assert!(
                        !holders.iter().any(|it| world.permits(origin, it, target, None, false))
                    );
                    seen.push("unreachable");
                }
            }
        }
        seen
    });
    assert_seen(&counts, &["permit", "deny", "indirect", "unreachable"]);
}

#[test]
fn escalations_duty_conflicts_and_foreign_scopes() {
    let counts = on_worlds_of(Maker::patterned_world, 60, |world, _| {
        let (findings, mut seen) = (world.compiled().check(now()).findings, Vec::new());
        let domain_of = |finding: &Finding| number(finding.domain.as_ref().unwrap());
        let claim_of = |it: &Finding| parse(&[it.claim.clone().unwrap()]).pop_first().unwrap();
        for finding in of(&findings, Code::Escalation) {
            let (home, holder) = (&world.domains[domain_of(finding)], held_by(&finding.witness));
            let claim = claim_of(finding);
            assert!(home.is_possible(&holder) && !home.close(&holder).contains(&claim));
            assert!(replayed(world, finding).contains(&claim), "{}", finding.message);
            seen.push(if claim.1.contains("other") { "sample" } else { "escalation" });
        }
        for finding in of(&findings, Code::DutyConflict) {
            assert!(parse(finding.conflict.as_ref().unwrap()).is_subset(&replayed(world, finding)));
            seen.push("conflict");
        }
        seen.extend(of(&findings, Code::ForeignScope).map(|_| "foreign"));
        let is_open = |domain| of(&findings, Code::Incomplete).any(|it| domain_of(it) == domain);
        for (origin, domain) in world.domains.iter().enumerate() {
            seen.push(if is_open(origin) { "incomplete" } else { "complete" });
            for holder in some_holders(domain) {
                let exchanges = world.exchanges(origin, &holder);
                for gain in &gathered(&exchanges, origin) - &domain.close(&holder) {
                    let stands_for_it = |it: &Finding| {
                        let claim = claim_of(it);
                        domain_of(it) == origin
                            && claim.0 == gain.0
                            && (claim == gain || gain.0 != "role")
                    };
                    let is_told =
                        is_open(origin) || of(&findings, Code::Escalation).any(stands_for_it);
                    assert!(is_told, "{holder:?} of D{origin} gains {gain:?}");
                }
                for (at, other) in world.domains.iter().enumerate().filter(|(at, _)| !is_open(*at))
                {
                    let breaks =
                        other.conflicts.iter().any(|it| it.is_subset(&gathered(&exchanges, at)));
                    let is_it = |it: &Finding| {
                        domain_of(it) == at && number(it.origin.as_ref().unwrap()) == origin
                    };
                    assert!(
                        !breaks || of(&findings, Code::DutyConflict).any(is_it),
                        "{holder:?} in D{at}"
                    );
                }
                for (at, token) in exchanges.iter().filter(|(at, _)| !is_open(*at)) {
                    let sent = apply(&world.domains[*at].outbound, token, &world.attributes);
                    let is_told = of(&findings, Code::ForeignScope).any(|it| domain_of(it) == *at);
                    assert!(is_told || sent == world.federated(*at, token), "D{at} sends {sent:?}");
                }
            }
        }
        seen
    });
    assert_seen(&counts, &["escalation", "sample", "conflict", "foreign"]);
    assert!(counts["complete"] > 5 * counts.get("incomplete").unwrap_or(&0), "{counts:?}");
}

#[test]
fn comparisons() {
    let counts = on_worlds_of(Maker::patterned_world, 80, |old, maker| {
        let (mut new, index) = (old.clone(), maker.0.usize(..old.domains.len()));
        let domain = &mut new.domains[index];
        let own = domain.attributes.clone();
        match maker.0.u8(..4) {
            0 => domain.outbound[0] = maker.patterned_row(&own, &old.attributes),
            1 => domain.inbound[0] = maker.patterned_row(&old.attributes, &own),
            2 if domain.scope.is_some() => domain.scope = Some("n"),
            _ => domain.services[0].permit[0].1 = maker.patterned_row(&own, &own).when,
        }
        let [before, after] = [old, &new].map(|world| world.compiled().federation().clone());
        let (changes, mut seen) =
            (compare(&before, &after, Matching::ByName, now()).unwrap().changes, Vec::new());
        for (origin, domain) in old.domains.iter().enumerate() {
            let holders = some_holders(domain);
            for target in old.targets() {
                let change = changes.iter().find(|it| {
                    it.origin == format!("D{origin}") && it.service == target.service_name()
                });
                if change.is_some_and(|it| it.verdict == Verdict::Incomplete) {
                    continue;
                }
                let found = change.map_or([&None; 2], |it| [&it.gained, &it.lost]);
                for (witness, [open, shut]) in found.into_iter().zip([[&new, old], [old, &new]]) {
                    let only_there = |holder: &Token| {
                        open.permits(origin, holder, target, None, false)
                            && !shut.permits(origin, holder, target, None, false)
                    };
                    match witness {
                        Some(_) => assert!(
                            only_there(&held_by(witness)),
                            "{witness:?}\n{}",
                            new.description()
                        ),
                        None => assert_eq!(
                            holders.iter().find(|it| only_there(it)),
                            None,
                            "{}",
                            new.description()
                        ),
                    }
                    seen.push(if witness.is_some() { "differs" } else { "same" });
                }
            }
        }
        seen
    });
    assert_seen(&counts, &["differs", "same"]);
}
