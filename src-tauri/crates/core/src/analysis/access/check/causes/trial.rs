//! Checking a changed copy again, as far as the change can reach.

use std::collections::BTreeSet;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::shifts::{Drift, Reach, Shift};
use crate::analysis::access::check::checkup::{Checkup, Entry};
use crate::analysis::access::check::finding::Finding;
use crate::analysis::access::demand_cache::Assume;
use crate::analysis::access::engine::Access;
use crate::contract::Severity;
use crate::model::{Acceptance, Expectation, FindingCode, Id, Record, Table, Term};

/// The check that copies are compared with. Findings go by their places in it.
pub(super) struct Baseline<'a> {
    pub access: &'a Access,
    pub checkup: &'a Checkup,
    /// The findings that are no indirect denials.
    pub told: Vec<(usize, &'a Finding)>,
    /// By action: the indirect denials that count, sorted by origin.
    pub denials: Vec<Vec<(Id, usize)>>,
    /// Where a search did not end, nothing says how far a change reaches.
    pub has_hit_a_limit: bool,
}

/// How a copy differs. Notes do not count.
#[derive(Default)]
pub(super) struct Difference {
    pub ended: Vec<usize>,
    pub opened: Vec<Opened>,
    pub shifts: Vec<Shift>,
}

pub(super) struct Opened {
    pub severity: Severity,
    pub service: Option<Id>,
    /// Left out for most indirect denials.
    pub message: Option<String>,
}

/// What a change can bear on, besides the calls in `reach` and what is quick to check anyway.
struct Scope {
    reach: Reach,
    is_everything: bool,
    /// The domains whose tables have changed, and the services that have.
    contracts: FxHashSet<Id>,
    removed_rows: FxHashSet<Id>,
    /// Whether someone may come home with a claim who did not before.
    may_escalate: bool,
}

/// The claims that escalations are sought for. The findings of an attribute that lists no values
/// are grouped by what the rows mention, so it is always searched whole.
struct Goals<'a> {
    access: &'a Access,
    claims: FxHashSet<&'a Term>,
}

impl Goals<'_> {
    fn has(&self, claim: &Term) -> bool {
        let range = self.access.program.ranges.get(&claim.attribute);
        range.is_none_or(|range| range.listed.is_none()) || self.claims.contains(claim)
    }

    fn search(&self, copy: &Access) -> Vec<Finding> {
        copy.across_borders(|all| all.escalations_to(|claim| self.has(&all.term_of(claim))))
    }
}

impl<'a> Baseline<'a> {
    pub fn of(access: &'a Access, checkup: &'a Checkup) -> Self {
        let (mut told, mut denials) = (Vec::new(), vec![Vec::new(); access.network.actions.len()]);
        for (at, entry) in checkup.entries.iter().enumerate() {
            match entry {
                Entry::Told(finding) => told.push((at, &**finding)),
                Entry::Denial { severity: Severity::Note, .. } => {}
                Entry::Denial { origin, action, .. } => denials[*action].push((*origin, at)),
            }
        }
        denials.iter_mut().for_each(|of_action| of_action.sort_unstable());
        let has_hit_a_limit = told.iter().any(|(_, finding)| finding.is_about_a_limit());
        Self { access, checkup, told, denials, has_hit_a_limit }
    }

    /// Of some escalations, duty conflicts and failing tests, those that still count in the copy,
    /// as they are there. It is far quicker than the whole difference.
    pub fn still_there(&self, copy: &Access, some: &[usize]) -> Vec<(usize, Finding)> {
        let told = |&at: &usize| Some((at, self.checkup.entries[at].told()?));
        let some: Vec<(usize, &Finding)> = some.iter().filter_map(told).collect();
        let of = |code| some.iter().map(|&(_, it)| it).filter(move |it| it.code == code);
        let claims = of(FindingCode::Escalation).filter_map(|it| it.key.claim.as_ref());
        let goals = Goals { access: self.access, claims: claims.collect() };
        let mut found = if goals.claims.is_empty() { Vec::new() } else { goals.search(copy) };
        if of(FindingCode::DutyConflict).next().is_some() {
            found.extend(copy.across_borders(Access::duty_conflicts));
        }
        let failing = |&id: &Id| copy.run_test(id, copy.fed.get(id)?, self.checkup.now).1;
        found.extend(of(FindingCode::Expectation).flat_map(|it| &it.records).filter_map(failing));
        let found = copy.settled(found, self.checkup.now).into_iter().filter(counts);
        let mut found: FxHashMap<String, Finding> = found.map(|it| (identity(&it), it)).collect();
        some.iter().filter_map(|&(at, old)| Some((at, found.remove(&identity(old))?))).collect()
    }

    /// `drift_of` tells, for a service, of the change that bears on it.
    pub fn difference(&self, copy: &Access, drift_of: impl Fn(Id) -> Drift) -> Difference {
        let scope = self.scope(copy);
        let mut difference = Difference::default();
        let (mut before, mut after) = self.recheck(copy, &scope);
        after.extend(self.recheck_denials(copy, &scope.reach, &mut difference));
        before.retain(|(_, finding)| counts(finding));
        let mut earlier: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        before.iter().for_each(|&(at, it)| earlier.entry(identity(it)).or_default().push(at));
        for finding in after.into_iter().filter(counts) {
            if earlier.get_mut(&identity(&finding)).and_then(Vec::pop).is_none() {
                let Finding { severity, key, message, .. } = finding;
                let opened = Opened { severity, service: key.service, message: Some(message) };
                difference.opened.push(opened);
            }
        }
        difference.ended.extend(earlier.into_values().flatten());
        difference.ended.sort_unstable();
        difference.opened.sort_by_key(|opened| opened.severity);
        difference.shifts = scope.reach.shifts([self.access, copy], drift_of, self.checkup.now);
        difference
    }

    fn scope(&self, copy: &Access) -> Scope {
        let (old, network) = (self.access, &self.access.network);
        let (mut origins, mut services) = (BTreeSet::new(), FxHashSet::default());
        let (mut contracts, mut removed_rows) = (FxHashSet::default(), FxHashSet::default());
        let (mut is_everything, mut may_escalate) = (self.has_hit_a_limit, false);
        let mut deriving = FxHashSet::default();
        for id in old.fed.changed_ids(&copy.fed) {
            match copy.fed.record(id).or(old.fed.record(id)) {
                Some(Record::Row(row)) => {
                    let (from, to) = old.fed.vocabularies(row.table).unwrap_or_default();
                    origins.extend(from);
                    contracts.extend(from.into_iter().chain(to));
                    let derives = matches!(row.table, Table::Derive(_));
                    deriving.extend(to.filter(|_| derives));
                    may_escalate |= derives || copy.fed.record(id).is_some();
                    removed_rows.insert(id);
                }
                Some(Record::Service(_)) => services.extend([id]),
                _ => is_everything = true,
            }
        }
        // A rule that reads a name or an address turns its notes into errors.
        is_everything |= old.unread_identities() != copy.unread_identities();
        contracts.extend(&services);
        let [before, after] = [old, copy].map(|side| side.demands(Assume::Met));
        let lent: FxHashSet<usize> = network.loans.values().flatten().map(|it| it.1).collect();
        let is_touched = |&action: &usize| {
            let callee = &network.actions[action];
            is_everything
                || services.contains(&callee.service)
                || deriving.contains(&callee.domain)
                || lent.contains(&action)
                || before.admitted[action] != after.admitted[action]
                || before.permitted[action] != after.permitted[action]
        };
        let reach = Reach { origins, actions: old.every_action().filter(is_touched).collect() };
        Scope { reach, is_everything, contracts, removed_rows, may_escalate }
    }

    /// The baseline's findings that are looked for again, and what is found; no indirect denials.
    fn recheck(&self, copy: &Access, scope: &Scope) -> (Vec<(usize, &'a Finding)>, Vec<Finding>) {
        let (now, mut before) = (self.checkup.now, self.told.clone());
        if scope.is_everything {
            return (before, copy.check_for(|_| false, now).findings);
        }
        // With fewer rows between domains, an escalation stays as long as its witness's way does.
        let may_end = |it: &&Finding| {
            it.accepted_by.or(it.outgrows).is_some()
                || it.rows.iter().any(|row| scope.removed_rows.contains(&row.id))
        };
        let escalations = self.told.iter().map(|&(_, it)| it);
        let escalations = escalations.filter(|it| it.code == FindingCode::Escalation);
        let claims = escalations.filter(may_end).filter_map(|it| it.key.claim.as_ref());
        let goals = Goals { access: self.access, claims: claims.collect() };
        let mut after = match scope.removed_rows.is_empty() {
            true => Vec::new(),
            false if scope.may_escalate => copy.across_borders(Access::find_escalations),
            false => goals.search(copy),
        };

        let has_contract = |service: Id| {
            let concerned = [Some(service), copy.fed.domain_of(service)];
            concerned.iter().flatten().any(|id| scope.contracts.contains(id))
        };
        let all_actions = !scope.reach.origins.is_empty() || copy.with_stand_ins().is_some();
        let actions = copy.every_action();
        let actions = Vec::from_iter(actions.filter(|it| all_actions || scope.reach.has(*it)));
        let names = actions.iter().map(|&it| &copy.network.actions[it]);
        let names: FxHashSet<(Id, &str)> = names.map(|it| (it.service, &*it.name)).collect();
        let tests = copy.fed.all::<Expectation>();
        after.extend(tests.filter_map(|(id, test)| copy.run_test(id, test, now).1));
        let others = [
            copy.across_borders(Access::duty_conflicts),
            copy.across_borders(Access::foreign_scopes),
            copy.contract_findings(has_contract),
            copy.across_borders(|all| all.unreachable_among(actions.clone(), now)),
            copy.withdrawn_yet_promoted(),
            copy.cycles(),
            copy.stale_summaries(),
            copy.rows_not_agreed(),
            copy.deprecated_uses(now),
            copy.pointless_conditions(),
        ];
        after.extend(others.into_iter().flatten());
        let after = copy.settled(after, now);

        before.retain(|&(_, Finding { code, key, .. })| {
            use FindingCode::*;
            match code {
                Escalation if scope.removed_rows.is_empty() => false,
                Escalation => scope.may_escalate || key.claim.iter().any(|it| goals.has(it)),
                Incomplete | Unmapped | Blocked | Closed | Open | Undecided => {
                    key.service.is_some_and(has_contract)
                }
                Unreachable => {
                    key.service.zip(key.action.as_deref()).is_some_and(|it| names.contains(&it))
                }
                DutyConflict | ForeignScope | Expectation | Withdrawn | CallCycle
                | DelegationCycle | StaleSummary | NotAgreed | Deprecated | PointlessCondition => {
                    true
                }
                // Rows, rules and calls do not bear on these, or they are notes.
                Unseen | Ended | Ending | CertificateEnding | CertificateEnded | DeadRow
                | NearMiss | IndirectDenial => false,
            }
        });
        (before, after)
    }

    /// Adds the denials that end and open. Gives the findings for searches that did not end.
    fn recheck_denials(
        &self,
        copy: &Access,
        reach: &Reach,
        difference: &mut Difference,
    ) -> Vec<Finding> {
        let (now, accepted) = (self.checkup.now, Vec::from_iter(copy.fed.all::<Acceptance>()));
        let of_action = |action: usize| {
            let (mut ended, mut opened, mut unfinished) = (Vec::new(), Vec::new(), Vec::new());
            let (known, service) = (&self.denials[action], copy.network.actions[action].service);
            for origin in reach.origins_at(copy, action) {
                let was = known.binary_search_by_key(&origin, |it| it.0).ok().map(|at| known[at].1);
                match copy.denial_at(origin, action, now) {
                    Some(denial) if copy.parties(&denial).is_none() => {
                        unfinished.extend(copy.told(denial, now));
                        ended.extend(was);
                    }
                    Some(denial) => match copy.severity_of(&denial, &accepted, now) {
                        Severity::Note => ended.extend(was),
                        _ if was.is_some() => {}
                        severity => {
                            let told = opened.is_empty().then(|| copy.told(denial, now)).flatten();
                            let message = told.map(|it| it.message);
                            opened.push(Opened { severity, service: Some(service), message });
                        }
                    },
                    None => ended.extend(was),
                }
            }
            (ended, opened, unfinished)
        };
        let mut all_unfinished = Vec::new();
        let found: Vec<_> = copy.every_action().into_par_iter().map(of_action).collect();
        for (ended, opened, unfinished) in found {
            difference.ended.extend(ended);
            difference.opened.extend(opened);
            all_unfinished.extend(unfinished);
        }
        all_unfinished
    }
}

fn counts(finding: &Finding) -> bool {
    finding.severity != Severity::Note
}

/// What tells a finding from the others of its check, and outlasts a change that leaves it be.
fn identity(finding: &Finding) -> String {
    use FindingCode::*;
    let Finding { key, records, rows, message, .. } = finding;
    match finding.code {
        PointlessCondition => format!("{key:?} {:?}", rows.get(1).map(|narrow| narrow.id)),
        ForeignScope => format!("{key:?} {:?}", rows.first().map(|row| row.id)),
        Incomplete => format!("{key:?} {message}"),
        Expectation | Ended | Ending | CertificateEnding | CertificateEnded => {
            format!("{key:?} {records:?}")
        }
        _ => format!("{key:?}"),
    }
}
