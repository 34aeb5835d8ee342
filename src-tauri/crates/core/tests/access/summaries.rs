//! What another member's border summary adds to answers, against the reference with its tables.

use entente_core::analysis::access::Standing;
use std::sync::Arc;

use entente_core::analysis::access::{Access, Matching, Verdict, compare};
use entente_core::changes::Edit;
use entente_core::changes::negotiation::ChangeDraft;
use entente_core::model::{self, Caller, Federation, Outcome, SubjectKind};

use crate::any_member::imported;
use crate::equivalence::{assert_seen, on_worlds};
use crate::parties::Party;
use crate::support::{holder, now, question};
use crate::world::*;

/// The first two domains, which meet only in the federation.
fn pair(world: &World) -> World {
    let mut world = world.clone();
    world.domains.truncate(2);
    for domain in &mut world.domains {
        (domain.agreements, domain.authorize, domain.loans) = Default::default();
        domain.services.iter_mut().for_each(|service| service.calls.clear());
    }
    world
}

/// A workspace with D0's tables, which knows D1 by its summary and the names of its actions.
fn seen_from_first(world: &World) -> Arc<Federation> {
    let party = |world: &World| Party(Federation::clone(world.compiled().federation()));
    let mut view = world.clone();
    let known = |own: &Service| Service { promoted: own.promoted, ..imported(own.actions) };
    let services = world.domains[1].services.iter().map(known).collect();
    view.domains[1] = Domain { services, ..Domain::default() };
    let (mut whole, mut view) = (party(world), party(&view));
    let subject = whole.subject(SubjectKind::Border, "D1");
    whole.agree(&mut view, subject, vec![ChangeDraft::Border { admits: true }]);
    Arc::new(view.0)
}

/// The federated tokens of D1's possible holders, and of its listed users and services.
fn sent(world: &World) -> Vec<Token> {
    let domain = &world.domains[1];
    let services = domain.services.iter().map(|service| service.holds.clone());
    let all = domain.holders().into_iter().chain(domain.users.clone()).chain(services);
    all.map(|own| world.federated(1, &domain.close(&own))).collect()
}

#[test]
fn what_a_summary_admits_is_what_the_providers_tables_do() {
    let counts = on_worlds(80, |world, maker| {
        let (world, none, mut seen) = (pair(world), Token::new(), Vec::new());
        let fed = seen_from_first(&world);
        let access = Access::new(fed.clone()).unwrap();
        let (holders, matrix) = (world.domains[0].holders(), access.matrix(now()).unwrap());
        let theirs = world.targets().into_iter().enumerate().filter(|(_, it)| it.domain == 1);
        for (column, target) in theirs.filter(|&(_, it)| world.service(it).promoted) {
            let decide =
                |caller| access.decide(&question(&fed, caller, target, &none), now()).unwrap();
            for own in maker.0.choose_multiple(&holders, 6) {
                let decided = decide(holder(&fed, 0, own));
                let is_known = decided.decision != Outcome::Unknown;
                assert_eq!(decided.summary.contains("by the border summary of D1"), is_known);
                assert_eq!(decided.hops[0].routes[0].by_summary, is_known);
                if !is_known {
                    seen.push("unknown");
                    continue;
                }
                for request in [None, Some(&none)] {
                    let permits = world.permits(0, own, target, request, false);
                    assert_eq!(decided.decision == Outcome::Permit, permits, "{}", decided.summary);
                    seen.push(if permits { "permit" } else { "deny" });
                }
            }
            let user = fed.find_user("D0/u0").unwrap();
            let decision = decide(Caller::User { user }).decision;
            assert_eq!(
                matrix.permits().any(|it| it == (user, column)),
                decision == Outcome::Permit
            );
            assert_eq!(
                matrix.unknowns().any(|it| it == (user, column)),
                decision == Outcome::Unknown
            );
        }
        // A summary that was made for other federated attributes says nothing.
        let record = model::Attribute::new(None, "new").into();
        let moved_on = Arc::new(fed.edited(Edit::Add { record }).unwrap().0);
        assert!(Access::new(moved_on).unwrap().services_known_by_summary().is_empty());
        seen
    });
    assert_seen(&counts, &["permit", "deny", "unknown"]);
}

#[test]
fn a_member_is_named_just_where_it_can_send_the_token() {
    let counts = on_worlds(150, |world, maker| {
        let (old, mut seen) = (pair(world), Vec::new());
        let (mut new, sends_more) = (old.clone(), maker.0.bool());
        for _ in 0..3 {
            let [own, theirs] = &mut new.domains[..] else { panic!() };
            match sends_more {
                true => theirs.outbound.push(maker.row(&theirs.attributes, &old.attributes)),
                false => own.inbound.push(maker.row(&old.attributes, &own.attributes)),
            }
        }
        let views = [&old, &new].map(seen_from_first);
        let found = compare(&views[0], &views[1], Matching::ByName, now()).unwrap();
        assert!(!serde_json::to_string(&found).unwrap().contains('#'), "{found:?}");
        let (tokens, sides) = ([&old, &new].map(sent), [&old, &new].map(World::with_any_member));
        let access = Access::new(views[1].clone()).unwrap();
        for target in old.targets().into_iter().filter(|it| it.domain == 0) {
            let permits =
                |side: usize, token: &Token| sides[side].permits(2, token, target, None, false);
            let is_sent =
                |side: usize, token: &Token| tokens[side].iter().any(|it| token.is_subset(it));
            let gets_in = |side: usize| tokens[side].iter().any(|it| permits(side, it));
            let change = |origin: &str| {
                found.changes.iter().find(|it| {
                    (&*it.origin, &it.service, &it.action)
                        == (origin, &target.service_name(), &target.action_name())
                })
            };
            if let Some(change) = change("D1") {
                assert_eq!(change.verdict, Verdict::Wider);
                let holds = change.gained.as_ref().unwrap().holds.iter();
                let token =
                    parse(&Vec::from_iter(holds.map(|it| it.replace("=other", "=unheard-of"))));
                assert!(is_sent(1, &token) && permits(1, &token), "{change:?}");
                assert!(!(is_sent(0, &token) && permits(0, &token)), "{change:?}");
                seen.push(if sends_more { "sends more" } else { "let in" });
            } else {
                assert!(
                    !tokens[1].iter().any(|it| permits(1, it) && !permits(0, it)),
                    "{target:?}"
                );
                assert_eq!(gets_in(0), gets_in(1), "{target:?}");
            }
            let is_wider =
                old.federated_tokens().iter().any(|it| permits(1, it) && !permits(0, it));
            assert_eq!(change("*").is_some(), is_wider && change("D1").is_none());
            seen.extend(change("*").map(|_| "sent by nobody"));

            let service = views[1].find_service(&target.service_name()).unwrap();
            let audience = access.audience(service, Some(&target.action_name()), now()).unwrap();
            assert_eq!(!audience.domains[1].sends.as_ref().unwrap().sets.is_empty(), gets_in(1));
            assert_eq!(audience.domains[1].standing != Standing::Nobody, gets_in(1));
        }
        seen
    });
    assert_seen(&counts, &["let in", "sends more", "sent by nobody"]);
}
