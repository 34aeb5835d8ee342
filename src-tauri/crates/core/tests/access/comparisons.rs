//! Comparing two versions: against the reference, and where the engine skips what is untouched.

use entente_core::analysis::access;
use entente_core::analysis::access::{Matching, Verdict};

use crate::equivalence::{assert_minimal, assert_seen, on_worlds};
use crate::reference::{allows, subsets};
use crate::support::{federation, now, number, target};
use crate::world::*;

#[test]
fn verdicts_witnesses_and_users_equal_the_reference() {
    let counts = on_worlds(200, |old, maker| {
        // After a single edit, the engine skips what it takes to be untouched.
        let (mut new, edits) = (old.clone(), if maker.0.bool() { 1 } else { 8 });
        (0..edits).for_each(|_| maker.edit(&mut new));
        let comparison = access::compare(
            old.compiled().federation(),
            new.compiled().federation(),
            Matching::ByName,
            now(),
        )
        .unwrap();
        let gets_in = |world: &World, origin: usize, holder: &Token, target| {
            let home = &world.domains[origin];
            let known: Token =
                holder.iter().filter(|claim| allows(&home.attributes, claim)).cloned().collect();
            let is_permitted = |part: &Token| {
                home.is_possible(part) && world.permits(origin, part, target, None, false)
            };
            if home.is_possible(&known) {
                is_permitted(&known)
            } else {
                subsets(&known).iter().any(is_permitted)
            }
        };
        let only_in = |a: &World, b: &World, origin: usize, holder: &Token, target| {
            a.domains[origin].is_possible(holder)
                && a.permits(origin, holder, target, None, false)
                && !gets_in(b, origin, holder, target)
        };
        let mut expected = Vec::new();
        for origin in 0..old.domains.len() {
            let (before, after) = (old.domains[origin].holders(), new.domains[origin].holders());
            for target in old.targets() {
                let gained = after.iter().any(|holder| only_in(&new, old, origin, holder, target));
                let lost = before.iter().any(|holder| only_in(old, &new, origin, holder, target));
                let verdict =
                    [None, Some(Verdict::Wider), Some(Verdict::Narrower), Some(Verdict::Different)]
                        [usize::from(gained) + 2 * usize::from(lost)];
                expected.extend(verdict.map(|verdict| (origin, target, verdict)));
            }
        }
        let key = |change: &access::AccessChange| {
            (number(&change.origin), target(&change.service, &change.action), change.verdict)
        };
        assert_eq!(
            comparison.changes.iter().map(key).collect::<Vec<_>>(),
            expected,
            "against\n{}",
            new.description()
        );
        for change in &comparison.changes {
            let (origin, target, _) = key(change);
            change.gained.iter().for_each(|w| {
                assert_minimal(&parse(&w.holds), |holder| {
                    only_in(&new, old, origin, holder, target)
                })
            });
            change.lost.iter().for_each(|w| {
                assert_minimal(&parse(&w.holds), |holder| {
                    only_in(old, &new, origin, holder, target)
                })
            });
        }
        let users = comparison.users.iter();
        let users = users.map(|it| (it.user.clone(), target(&it.service, &it.action), it.gained));
        assert_eq!(
            Vec::from_iter(users),
            changed_users(old, &new),
            "against\n{}",
            new.description()
        );
        let word = |verdict| match verdict {
            Verdict::Wider => "wider",
            Verdict::Narrower => "narrower",
            _ => "different",
        };
        expected.into_iter().map(|(.., verdict)| word(verdict)).collect()
    });
    assert_seen(&counts, &["wider", "narrower", "different"]);
}

fn changed_users(old: &World, new: &World) -> Vec<(String, Target, bool)> {
    let mut changed = Vec::new();
    for origin in 0..old.domains.len() {
        for user in 0..old.domains[origin].users.len() {
            for target in old.targets() {
                let [before, after] = [old, new].map(|world| {
                    let home = &world.domains[origin];
                    world.permits(
                        origin,
                        &home.users[user],
                        target,
                        None,
                        home.has_loan(user, target),
                    )
                });
                changed.extend(
                    (before != after).then(|| (format!("D{origin}/u{user}"), target, after)),
                );
            }
        }
    }
    changed
}

#[test]
fn an_edit_is_seen_though_the_service_asks_the_same_of_the_federation() {
    let text = "attributes = [{ name = 'post', values = ['p'] }]
        [[domains]]
        name = 'A'
        attributes = [{ name = 'role', values = ['a', 'b'] }]
        derive = []
        outbound = [{ when = ['role=b'], grant = 'post=p' }]
        users = [{ name = 'u', holds = ['role=a'] }]
        [[domains]]
        name = 'B'
        attributes = [{ name = 'role', values = ['x'] }]
        inbound = [{ when = ['post=p'], grant = 'role=x' }]
        agreements = []
        services = [{ name = 's', promoted = true, permit = [{ when = ['role=x'] }] }]";
    let agreement =
        "agreements = [{ from = 'A', rows = [{ when = ['role=a'], grant = 'role=x' }] }]";
    for (before, after, is_wider) in [
        ("derive = []", "derive = [{ when = ['role=a'], grant = 'role=b' }]", true),
        ("when = ['role=b']", "when = ['role']", true),
        ("agreements = []", agreement, true),
        ("holds = ['role=a']", "holds = ['role=b']", false),
    ] {
        let (less, more) = (federation(text), federation(&text.replace(before, after)));
        for (old, new, verdict) in
            [(&less, &more, Verdict::Wider), (&more, &less, Verdict::Narrower)]
        {
            let found = access::compare(old, new, Matching::ByName, now()).unwrap();
            let verdicts = Vec::from_iter(found.changes.iter().map(|it| (&*it.origin, it.verdict)));
            assert_eq!(verdicts, Vec::from_iter(is_wider.then_some(("A", verdict))), "{after}");
            let users = Vec::from_iter(found.users.iter().map(|it| (&*it.user, it.gained)));
            assert_eq!(users, [("A/u", verdict == Verdict::Wider)], "{after}");
        }
    }
}
