//! A comparison in a sentence or two.

use std::collections::BTreeMap;

use super::verdict::{AccessChange, OtherChange, UserChange, Verdict};
use crate::analysis::access::route::ANY_MEMBER_NAME;
use crate::analysis::access::witness::Witness;
use crate::base::text::{count, dedupe, listing, visible_join};
use crate::model::Caller;

/// How many names a sentence lists before it counts the rest.
pub(super) const NAMED: usize = 3;

fn distinct(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut names = Vec::from_iter(names);
    dedupe(&mut names);
    names
}

/// Such as `in A gain x, and some in B and C gain y`: no domain is said to gain what it does not.
fn holders_clauses(changes: &[&AccessChange], verb: &str) -> String {
    let action = |change: &&AccessChange| format!("{} of {}", change.action, change.service);
    let origins = distinct(changes.iter().map(|change| change.origin.clone()));
    let mut groups: Vec<(Vec<&String>, Vec<String>)> = Vec::new();
    for origin in &origins {
        let own = changes.iter().filter(|change| change.origin == *origin);
        let actions = distinct(own.map(action));
        match groups.iter_mut().find(|(_, known)| *known == actions) {
            Some((alike, _)) => alike.push(origin),
            None => groups.push((vec![origin], actions)),
        }
    }
    if groups.len() > 2 {
        let actions = listing(distinct(changes.iter().map(action)), NAMED);
        return format!("in {} {verb} one or more of {actions}", listing(&origins, NAMED));
    }
    let clause = |(alike, actions)| {
        format!("in {} {verb} {}", listing(alike, NAMED), listing(actions, NAMED))
    };
    groups.into_iter().map(clause).collect::<Vec<_>>().join(", and some ")
}

/// Such as `Any member's function=student now gets in to read of hospital/records.`
fn token_sentences(changes: &[(&AccessChange, &Witness)], when: &str) -> Vec<String> {
    // By token, and then by origin: no member is said to gain what it does not.
    let mut actions: BTreeMap<(&[String], &str), Vec<String>> = BTreeMap::new();
    for (change, witness) in changes {
        let action = format!("{} of {}", change.action, change.service);
        actions.entry((&witness.holds, &change.origin)).or_default().push(action);
    }
    let mut groups: BTreeMap<(&[String], Vec<String>), Vec<&str>> = BTreeMap::new();
    for ((holds, origin), actions) in actions {
        groups.entry((holds, actions)).or_default().push(origin);
    }
    let sentence = |((holds, actions), origins): (&(&[String], Vec<String>), &Vec<&str>)| {
        let claims = visible_join(holds.iter(), " with ");
        let who = match (origins.contains(&ANY_MEMBER_NAME), holds.is_empty()) {
            (true, true) => "Anyone of any member".to_owned(),
            (true, false) => format!("Any member's {claims}"),
            (false, true) => format!("Anyone in {}", listing(origins, NAMED)),
            (false, false) => format!("From {}, {claims}", listing(origins, NAMED)),
        };
        format!("{who} {when} gets in to {}.", listing(actions, NAMED))
    };
    let mut sentences = Vec::from_iter(groups.iter().take(NAMED).map(sentence));
    let more = groups.len().saturating_sub(NAMED);
    sentences
        .extend((more > 0).then(|| format!("The same goes for {}.", count(more, "further token"))));
    sentences
}

pub(super) fn summary(
    changes: &[AccessChange],
    users: &[UserChange],
    other: &[OtherChange],
) -> String {
    let mut sentences = Vec::new();
    for (gained, one, many) in [(true, "gains", "gain"), (false, "loses", "lose")] {
        let (mut changed, mut tokens) = (Vec::new(), Vec::new());
        for change in changes {
            match if gained { &change.gained } else { &change.lost } {
                Some(witness @ Witness { caller: Some(Caller::Federated { .. }), .. }) => {
                    tokens.push((change, witness));
                }
                Some(_) => changed.push(change),
                None => {}
            }
        }
        sentences.extend(token_sentences(&tokens, if gained { "now" } else { "no longer" }));
        let users = || users.iter().filter(|user| user.gained == gained);
        let listed = distinct(users().map(|user| user.user.clone()));
        let who = match listed.len() {
            0 => "no listed user does".to_owned(),
            1 => format!("so does {}", listed[0]),
            _ => format!("so do {}", listing(&listed, NAMED)),
        };
        if !changed.is_empty() {
            sentences.push(format!("Some holders {}; {who}.", holders_clauses(&changed, many)));
        } else if !listed.is_empty() {
            let actions = distinct(users().map(|it| format!("{} of {}", it.action, it.service)));
            let verb = if listed.len() == 1 { one } else { many };
            sentences.push(format!(
                "{} {verb} {}.",
                listing(&listed, NAMED),
                listing(actions, NAMED)
            ));
        }
    }
    let unknown = changes.iter().filter(|change| change.verdict == Verdict::Incomplete).count();
    sentences.extend(
        (unknown > 0).then(|| format!("{} could not be compared.", count(unknown, "case"))),
    );
    // Verdicts say more than the rows and rules behind them.
    let (deciding, other): (Vec<_>, Vec<_>) = other.iter().partition(|it| it.kind.decides());
    if sentences.is_empty() && other.is_empty() && !deciding.is_empty() {
        return "Rows or rules differ, but nobody gains or loses a service that is known here."
            .to_owned();
    }
    match other.as_slice() {
        [] if sentences.is_empty() => sentences.push("Nobody gains or loses access.".to_owned()),
        [] => {}
        [only] => sentences.push(only.in_brief()),
        [first, rest @ ..] => sentences.push(format!(
            "{} Also {}.",
            first.in_brief(),
            count(rest.len(), "further change")
        )),
    }
    sentences.join(" ")
}
