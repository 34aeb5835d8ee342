//! The origin `*`, and what a workspace says of providers whose rules it cannot see.

use entente_core::analysis::access::{
    Access, Comparison, Matching, OtherKind, Reach, Verdict, compare,
};
use entente_core::model::{Caller, Federation, Outcome};

use crate::equivalence::{assert_minimal, assert_seen, on_worlds};
use crate::support::{federation, now, question, target};
use crate::world::*;

pub fn federated(fed: &Federation, token: &Token) -> Caller {
    let claim = |text: &String| fed.parse_claim(None, text).unwrap();
    Caller::Federated { holds: texts(token).iter().map(claim).collect() }
}

pub fn imported(actions: usize) -> Service {
    let contract = Some(vec![Vec::new()]);
    Service { imported: true, promoted: true, contract, actions, ..Service::default() }
}

/// With a member that is kept elsewhere.
fn partial(world: &World) -> World {
    let mut world = world.clone();
    world.domains.push(Domain { services: vec![imported(1)], ..Domain::default() });
    world
}

#[test]
fn decisions_reach_audience_and_grid_equal_the_reference() {
    let counts = on_worlds(60, |world, maker| {
        let mut world = partial(world).without_ended();
        maker.import_some(&mut world);
        let (access, any, mut seen) = (world.compiled(), world.domains.len(), Vec::new());
        let admitting = world.with_any_member();
        let refusing = World { doubts_refuse: true, ..admitting.clone() };
        let (fed, tokens, none) = (access.federation(), world.federated_tokens(), Token::new());
        let expected = |token: &Token, target, request| match [&refusing, &admitting]
            .map(|it| it.permits(any, token, target, request, false))
        {
            [true, _] => Outcome::Permit,
            [false, true] => Outcome::Unknown,
            [false, false] => Outcome::Deny,
        };
        for (column, target) in world.targets().into_iter().enumerate() {
            for token in maker.0.choose_multiple(&tokens, 4) {
                let asked = question(fed, federated(fed, token), target, &none);
                let decided = access.decide(&asked, now()).unwrap();
                assert_eq!(
                    decided.decision,
                    expected(token, target, Some(&none)),
                    "{}",
                    decided.summary
                );
                assert_eq!(decided.hops[0].from, "*");
                let reach = access.reach(&asked.caller, now()).unwrap()[column];
                assert_eq!(
                    reach == Reach::Permitted,
                    expected(token, target, None) == Outcome::Permit
                );
                seen.push(match decided.decision {
                    Outcome::Permit => "permit",
                    Outcome::Deny => "deny",
                    _ => "unknown",
                });
            }
            let someone =
                |outcome, target| tokens.iter().any(|it| expected(it, target, None) == outcome);
            let service = fed.find_service(&target.service_name()).unwrap();
            let audience = access.audience(service, Some(&target.action_name()), now()).unwrap();
            let is_open = someone(Outcome::Permit, target) || someone(Outcome::Unknown, target);
            assert_eq!(!audience.any_member.unwrap().sets.is_empty(), is_open);
            if target.action == 0 {
                let actions =
                    (0..world.service(target).actions).map(|action| Target { action, ..target });
                let permitted = actions.filter(|&it| someone(Outcome::Permit, it)).count();
                let row = access.grid(&[service], &[]).unwrap().remove(0);
                assert_eq!(row.any_member.unwrap().permitted, Some(permitted));
            }
        }
        seen
    });
    assert_seen(&counts, &["permit", "deny", "unknown"]);
}

#[test]
fn verdicts_and_witnesses_equal_the_reference() {
    let counts = on_worlds(120, |old, maker| {
        let mut new = old.clone();
        (0..if maker.0.bool() { 1 } else { 12 }).for_each(|_| maker.edit(&mut new));
        let [before, after] = [old, &new].map(|it| partial(it).compiled().federation().clone());
        let found = compare(&before, &after, Matching::ByName, now()).unwrap();
        let (any, tokens) = (old.domains.len(), old.federated_tokens());
        let sides = [old, &new].map(World::with_any_member);
        let only_in = |side: usize, token: &Token, target| {
            let permits = |side: usize| sides[side].permits(any, token, target, None, false);
            permits(side) && !permits(1 - side)
        };
        let verdict =
            |target| match [0, 1].map(|side| tokens.iter().any(|it| only_in(side, it, target))) {
                [false, false] => None,
                [false, true] => Some((target, Verdict::Wider)),
                [true, false] => Some((target, Verdict::Narrower)),
                [true, true] => Some((target, Verdict::Different)),
            };
        let (mut verdicts, mut seen) = (Vec::new(), Vec::new());
        for change in found.changes.iter().filter(|it| it.origin == "*") {
            let target = target(&change.service, &change.action);
            verdicts.push((target, change.verdict));
            for (side, witness, word) in [(0, &change.lost, "lost"), (1, &change.gained, "gained")]
            {
                let Some(witness) = witness else { continue };
                assert_minimal(&parse(&witness.holds), |token| only_in(side, token, target));
                seen.push(word);
            }
        }
        assert_eq!(verdicts, Vec::from_iter(old.targets().into_iter().filter_map(verdict)));
        seen
    });
    assert_seen(&counts, &["gained", "lost"]);
}

const HOSPITAL: &str = "
    attributes = [{ name = 'function', values = ['doctor', 'student', 'caseworker'] }]
    [[domains]]
    name = 'hospital'
    attributes = [{ name = 'role', values = ['reader', 'clerk'] }]
    inbound = [{ when = ['function=doctor'], grant = 'role=reader' }]
    outbound = [{ when = ['role=clerk'], grant = 'function=caseworker' }]
    services = [{ name = 'records', promoted = true, actions = ['read'], permit = [{ when = ['role=reader'] }] }]";
const CITY: &str = "\n[[domains]]\nname = 'city'\nattributes = [{ name = 'post' }]";

fn compared(text: &str, before: &str, after: &str) -> Comparison {
    let (old, new) = (federation(text), federation(&text.replace(before, after)));
    compare(&old, &new, Matching::ByName, now()).unwrap()
}

#[test]
fn a_provider_that_is_alone_reads_which_token_gets_in() {
    let (before, after) = ("'function=doctor'", "'function=student'");
    assert_eq!(
        compared(HOSPITAL, before, after).summary,
        "Any member's function=student now gets in to read of hospital/records. \
         Any member's function=doctor no longer gets in to read of hospital/records."
    );
    let whole = HOSPITAL.to_owned() + CITY;
    assert_eq!(compared(&whole, before, after).changes, []);
    let access = Access::new(federation(&whole)).unwrap();
    let service = access.federation().find_service("hospital/records").unwrap();
    assert_eq!(access.audience(service, None, now()).unwrap().any_member, None);
    assert_eq!(access.grid(&[service], &[]).unwrap()[0].any_member, None);
}

#[test]
fn a_changed_outbound_table_is_told_though_no_known_service_asks_for_the_claim() {
    let found = compared(HOSPITAL, "when = ['role=clerk']", "when = []");
    assert_eq!(
        found.summary,
        "Other members now get function=caseworker from anyone in hospital. \
         Rules that are not known here may depend on it."
    );
    let kinds = |found: Comparison| Vec::from_iter(found.other.iter().map(|it| it.kind));
    assert_eq!(kinds(found), [OtherKind::Sent, OtherKind::Row]);

    let derive = "derive = [{ when = ['role=reader'], grant = 'role=clerk' }]\noutbound";
    let found = compared(HOSPITAL, "outbound", derive);
    assert!(
        found.summary.contains("from someone in hospital with role=reader"),
        "{}",
        found.summary
    );

    let whole = compared(&(HOSPITAL.to_owned() + CITY), "when = ['role=clerk']", "when = []");
    assert_eq!(kinds(whole), [OtherKind::Row]);
}

#[test]
fn a_member_whose_tables_are_elsewhere_is_never_said_to_reach_nothing() {
    let counts = on_worlds(60, |world, _| {
        let access = partial(world).compiled();
        let fed = access.federation();
        let (unseen, service) = (fed.domains_kept_elsewhere(), fed.find_service("D0/s0").unwrap());
        let row = access.grid(&[service], &unseen).unwrap().remove(0);
        let any = row.any_member.unwrap();
        let [theirs, anyones] = [&row.cells[0], &any].map(|it| it.permitted.unwrap() + it.unknown);
        assert_eq!(theirs, anyones);
        let audience = access.audience(service, Some("a0"), now()).unwrap();
        let is_open = !audience.any_member.unwrap().sets.is_empty();
        assert_eq!(audience.domains.last().unwrap().is_unseen, is_open);
        vec![if is_open { "open" } else { "closed" }]
    });
    assert_seen(&counts, &["open", "closed"]);
}
