//! The findings that open and end between two states of one workspace.

use std::collections::BTreeMap;

use jiff::Timestamp;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::calls::IndirectDenial;
use super::finding::Finding;
use super::report::ANY_TIME;
use crate::analysis::access::engine::Access;
use crate::base::cancel;
use crate::contract::Severity;
use crate::model::{Acceptance, FindingCode, Id};

/// How many findings of one code a tally lists.
const LISTED: usize = 200;

/// Findings that an edit opens, or those that it ends. One that is accepted does not count, so
/// accepting ends a finding.
#[derive(Debug, Clone, PartialEq, Eq, Default, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct FindingTally {
    /// How many are errors, listed or not.
    pub errors: usize,
    /// How many are warnings.
    pub warnings: usize,
    /// How many are notes.
    pub notes: usize,
    /// The first 200 of each code, errors first.
    pub listed: Vec<Finding>,
}

#[derive(Default)]
pub(crate) struct FindingChanges {
    pub opened: FindingTally,
    pub ended: FindingTally,
    /// Those that are new, accepted or not, and the searches for them that did not end.
    pub escalations: Vec<Finding>,
    /// Whether the newer state's check hit a limit, so that more may open than is known.
    pub is_incomplete: bool,
}

/// An origin and some actions, each as the old and the new state know it.
type Chains = ([Option<Id>; 2], Vec<[Option<usize>; 2]>);

impl FindingChanges {
    /// Indirect denials are sought only in `chains`, since there may be half a million.
    pub(in crate::analysis::access) fn between(
        [old, new]: [&Access; 2],
        chains: &[Chains],
        now: Timestamp,
    ) -> Self {
        let others = |side: &Access| side.check_for(|_| false, now).findings;
        let (mut before, mut after) = rayon::join(|| others(old), || others(new));
        let is_incomplete =
            |all: &[Finding]| all.iter().any(|it| it.code == FindingCode::Incomplete);
        let mut unfinished = if is_incomplete(&after) { new.escalations() } else { Vec::new() };
        unfinished.retain(|it| it.code == FindingCode::Incomplete);

        let [gone, come] = denials_apart([old, new], chains, now);
        let (untold_gone, untold_come) =
            (old.tell(gone, &mut before, now), new.tell(come, &mut after, now));

        let (renamed, unchanged) = (old.fed.renamed_values(&new.fed), Renamed::default());
        let (earlier, later) = (by_identity(&before, &renamed), by_identity(&after, &unchanged));
        let counts = |finding: &Finding| finding.accepted.is_none() && !is_of_an_identity(finding);
        let is_new = |finding: &&Finding| {
            let is_same = |known: &&Finding| {
                (counts(known) || !counts(finding))
                    && (finding.outgrows.is_none() || known.message == finding.message)
            };
            !earlier.get(&identity(finding, &unchanged)).is_some_and(|all| all.iter().any(is_same))
        };
        let has_ended = |finding: &&Finding| {
            let same = later.get(&identity(finding, &renamed));
            counts(finding) && !same.is_some_and(|all| all.iter().any(|it| counts(it)))
        };
        let opened = Vec::from_iter(after.iter().filter(is_new));
        let escalations =
            opened.iter().filter(|it| it.code == FindingCode::Escalation && !is_of_an_identity(it));
        Self {
            escalations: unfinished.into_iter().chain(escalations.map(|&it| it.clone())).collect(),
            opened: FindingTally::of(opened.into_iter().filter(|it| counts(it)), untold_come),
            ended: FindingTally::of(before.iter().filter(has_ended), untold_gone),
            is_incomplete: is_incomplete(&after),
        }
    }
}

/// Such a note opens anew when something comes to read the identity.
fn is_of_an_identity(finding: &Finding) -> bool {
    (finding.code, finding.severity) == (FindingCode::Escalation, Severity::Note)
        && finding.accepted.is_none()
}

/// For each side, the indirect denials that count there and not on the other, and the searches
/// that did not end.
fn denials_apart(
    sides: [&Access; 2],
    chains: &[Chains],
    now: Timestamp,
) -> [Vec<IndirectDenial>; 2] {
    let accepted: [Vec<(Id, &Acceptance)>; 2] = sides.map(|side| side.fed.all().collect());
    let of_origin = |(origin, actions): &Chains| {
        let mut apart = Vec::new();
        for action in actions {
            let found = [0, 1].map(|side| {
                let (access, accepted) = (sides[side], &accepted[side]);
                let denial = access.denial_at(origin[side]?, action[side]?, now)?;
                let is_known = access.parties(&denial).is_some();
                (!is_known || access.severity_of(&denial, accepted, now) != Severity::Note)
                    .then_some((side, denial, is_known))
            });
            if !matches!(found, [Some((.., true)), Some((.., true))]) {
                apart.extend(found.into_iter().flatten());
            }
        }
        cancel::step_done();
        apart
    };
    cancel::begin_stage(chains.len());
    let mut apart = [Vec::new(), Vec::new()];
    for (side, denial, _) in chains.par_iter().flat_map_iter(of_origin).collect::<Vec<_>>() {
        apart[side].push(denial);
    }
    apart
}

impl Access {
    /// The escalations and duty conflicts that count, and the searches for them that did not end.
    pub(in crate::analysis::access) fn crossing_faults(&self) -> Vec<Finding> {
        let found =
            [Self::find_escalations, Self::duty_conflicts].map(|it| self.across_borders(it));
        let mut findings = self.settled(found.concat(), ANY_TIME);
        findings.retain(|it| it.severity != Severity::Note);
        findings
    }

    /// Adds the first denials to `findings`, and gives the number of the rest.
    fn tell(&self, all: Vec<IndirectDenial>, findings: &mut Vec<Finding>, now: Timestamp) -> usize {
        let (mut known, unknown): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|it| self.parties(it).is_some());
        let untold = known.len().saturating_sub(LISTED);
        known.truncate(LISTED);
        let told = known.into_iter().chain(unknown).filter_map(|it| self.told(it, now));
        findings.extend(self.settled(told.collect(), now));
        untold
    }
}

impl FindingTally {
    fn of<'a>(findings: impl Iterator<Item = &'a Finding>, untold_denials: usize) -> Self {
        let mut tally = Self { warnings: untold_denials, ..Self::default() };
        let mut of_code: FxHashMap<FindingCode, usize> = FxHashMap::default();
        for finding in findings {
            *match finding.severity {
                Severity::Error => &mut tally.errors,
                Severity::Warning => &mut tally.warnings,
                _ => &mut tally.notes,
            } += 1;
            let seen = of_code.entry(finding.code).or_default();
            *seen += 1;
            tally.listed.extend((*seen <= LISTED).then(|| finding.clone()));
        }
        tally.listed.sort_by_key(|finding| (finding.severity, finding.code));
        tally
    }
}

/// An attribute's one value that has another name, with that name.
type Renamed<'a> = BTreeMap<Id, [&'a String; 2]>;

fn by_identity<'a>(all: &'a [Finding], renamed: &Renamed) -> FxHashMap<String, Vec<&'a Finding>> {
    let mut groups: FxHashMap<_, Vec<_>> = FxHashMap::default();
    all.iter().for_each(|it| groups.entry(identity(it, renamed)).or_default().push(it));
    groups
}

/// What tells a finding from all others of its check, and outlasts an edit that leaves it be.
fn identity(finding: &Finding, renamed: &Renamed) -> String {
    use FindingCode::*;
    let mut key = finding.key.clone();
    let claim = key.claim.iter_mut().filter_map(|it| Some((it.attribute, it.value.as_mut()?)));
    let conflict = key.conflict.iter_mut().map(|it| (it.attribute, &mut it.value));
    for (attribute, value) in claim.chain(conflict) {
        if let Some([_, to]) = renamed.get(&attribute).filter(|[from, _]| *from == value) {
            value.clone_from(to);
        }
    }
    key.conflict.sort();
    let rows = Vec::from_iter(finding.rows.iter().map(|row| row.id));
    match finding.code {
        DeadRow | ForeignScope | PointlessCondition => format!("{key:?} {rows:?}"),
        Incomplete | NearMiss | Closed | Open | Undecided => {
            let names = [&finding.service, &finding.origin].into_iter().flatten();
            let nameless = names.fold(finding.message.clone(), |text, name| text.replace(name, ""));
            format!("{key:?} {nameless}")
        }
        // A promotion that is blocked for its next reason was blocked before.
        Escalation | IndirectDenial | Unseen | Deprecated | Blocked => format!("{key:?}"),
        _ => format!("{key:?} {:?}", finding.records),
    }
}
