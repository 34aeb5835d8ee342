//! The services behind indirect denials, actions that nobody reaches, and tests that are denied.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::inquiry::{Allowance, Inquiry, Remedy, Tried};
use super::shifts::Drift;
use super::step::ChangeStep;
use super::trial::Difference;
use crate::analysis::access::check::checkup::Entry;
use crate::analysis::access::decide::DecisionRequest;
use crate::base::cancel;
use crate::base::text::{count, dedupe, listing};
use crate::model::{Expectation, FindingCode, Id, Outcome, Service};

/// A new row can reach anywhere, so it is tried alone, and only for this many services and tests.
const FEW_SERVICES: usize = 25;

/// A change to one service, with the services that it can bear on: itself and all that call it.
struct Local {
    remedy: Remedy,
    area: FxHashSet<Id>,
}

impl Inquiry<'_> {
    pub(super) fn blame_services(&mut self) {
        let mut failing = Vec::from_iter(self.failing());
        let entries = &self.baseline.checkup.entries;
        let is_unreachable = |all: &[usize]| all.iter().any(|&at| entries[at].told().is_some());
        failing.sort_by_cached_key(|(_, all)| Reverse((is_unreachable(all), all.len())));

        let (mut allowance, mut untried) = (self.allowance, FxHashSet::default());
        let locals = self.local_remedies(&failing, &mut allowance, &mut untried);
        let mut tried = self.try_in_batches(locals, &mut allowance, &mut untried);
        let rows = self
            .new_rows(if failing.len() <= FEW_SERVICES { &failing } else { &[] }, &mut allowance);
        tried.par_extend(rows.into_par_iter().filter_map(|remedy| self.try_alone(remedy)));
        self.choose(tried, |inquiry, it| inquiry.fault_text(it.remedy.subject, &it.credit));

        for (service, findings) in failing {
            let findings = self.still_open(&findings);
            let Some(lead) = self.lead(&findings) else { continue };
            let message = self.fault_text(service, &findings);
            if let Some(cause) = self.add(Some(message), lead, findings, &[service]) {
                cause.is_untried = untried.contains(&service);
            }
        }
    }

    /// By service: its indirect denials and unreachable actions that have no cause yet.
    fn failing(&self) -> BTreeMap<Id, Vec<usize>> {
        let mut failing: BTreeMap<Id, Vec<usize>> = BTreeMap::new();
        for at in self.open.ones() {
            let entry = &self.baseline.checkup.entries[at];
            if let FindingCode::IndirectDenial | FindingCode::Unreachable = entry.kind().1
                && let Some(service) = self.access.service_of(entry)
            {
                failing.entry(service).or_default().push(at);
            }
        }
        failing
    }

    fn local_remedies(
        &self,
        failing: &[(Id, Vec<usize>)],
        allowance: &mut Allowance,
        untried: &mut FxHashSet<Id>,
    ) -> Vec<Local> {
        let (access, mut locals) = (self.access, Vec::new());
        let mut callers: FxHashMap<Id, Vec<Id>> = FxHashMap::default();
        for (id, service) in access.fed.all::<Service>() {
            service.calls.iter().for_each(|call| callers.entry(call.service).or_default().push(id));
        }
        for (service, findings) in failing {
            cancel::checkpoint();
            if allowance.calls == 0 || allowance.copies == 0 {
                untried.insert(*service);
                continue;
            }
            let mut remedies = access.remedies_for_calls(*service, &self.actions_in(findings));
            if remedies.is_empty()
                && !self.is_partial
                && self.is_promoted_in_vain(*service, findings)
            {
                remedies.extend(access.unpromoting(*service));
            }
            for remedy in remedies {
                let changed = remedy.steps.iter().filter_map(|step| match step {
                    ChangeStep::Update { id, .. } => Some(*id),
                    _ => None,
                });
                let mut pending = Vec::from_iter(changed);
                let mut area = FxHashSet::from_iter(pending.iter().copied());
                while let Some(callee) = pending.pop() {
                    let direct = callers.get(&callee).into_iter().flatten().copied();
                    pending.extend(direct.filter(|&caller| area.insert(caller)));
                }
                let actions: usize =
                    area.iter().map(|&it| access.network.actions_of(it).len()).sum();
                allowance.calls = allowance.calls.saturating_sub(actions * access.domains.len());
                locals.push(Local { remedy, area });
            }
        }
        locals
    }

    fn actions_in(&self, findings: &[usize]) -> Vec<usize> {
        let (network, fed) = (&self.access.network, &self.access.fed);
        let action = |&at: &usize| match &self.baseline.checkup.entries[at] {
            Entry::Denial { action, .. } => Some(*action),
            Entry::Told(it) => network.action(fed, it.key.service?, it.key.action.as_deref()).ok(),
        };
        BTreeSet::from_iter(findings.iter().filter_map(action)).into_iter().collect()
    }

    /// Whether no action is reached. One that has no rule yet is unfinished rather than unwanted.
    fn is_promoted_in_vain(&self, service: Id, findings: &[usize]) -> bool {
        let (network, entries) = (&self.access.network, &self.baseline.checkup.entries);
        let unreachable = findings.iter().filter(|&&at| entries[at].told().is_some()).count();
        let mut actions = network.actions_of(service);
        unreachable == actions.len() && actions.all(|it| !network.actions[it].rules.is_empty())
    }

    /// Changes whose areas do not meet are made on one copy, and each gets what differs in its own.
    fn try_in_batches(
        &self,
        locals: Vec<Local>,
        allowance: &mut Allowance,
        untried: &mut FxHashSet<Id>,
    ) -> Vec<Tried> {
        let (mut batches, mut areas) = (Vec::<Vec<usize>>::new(), Vec::<FxHashSet<Id>>::new());
        for (index, local) in locals.iter().enumerate() {
            let free = areas.iter().position(|taken| taken.is_disjoint(&local.area));
            let at = free.unwrap_or_else(|| {
                batches.push(Vec::new());
                areas.push(FxHashSet::default());
                areas.len() - 1
            });
            batches[at].push(index);
            areas[at].extend(&local.area);
        }
        let mut tried: Vec<(usize, Tried)> = Vec::new();
        while !batches.is_empty() {
            let dropped = batches.iter().skip(allowance.copies).flatten();
            untried.extend(dropped.map(|&index| locals[index].remedy.subject));
            allowance.spend_on(&mut batches);
            cancel::begin_stage(batches.len());
            let attempt = |batch: &Vec<usize>| {
                self.try_together(batch.iter().map(|&at| &locals[at]).collect())
            };
            let results: Vec<_> =
                batches.par_iter().map(attempt).inspect(|_| cancel::step_done()).collect();
            for (mut batch, result) in std::mem::take(&mut batches).into_iter().zip(results) {
                match result {
                    Some(each) => tried.extend(batch.into_iter().zip(each)),
                    None if batch.len() > 1 => {
                        batches.extend([batch.split_off(batch.len() / 2), batch])
                    }
                    None => {}
                }
            }
        }
        tried.sort_by_key(|(index, _)| *index);
        tried.into_iter().map(|(_, it)| it).collect()
    }

    /// `None` if an edit is refused, or something differs outside the areas.
    fn try_together(&self, batch: Vec<&Local>) -> Option<Vec<Tried>> {
        if let [only] = batch.as_slice() {
            return Some(vec![self.try_alone(only.remedy.clone())?]);
        }
        let steps = Vec::from_iter(batch.iter().flat_map(|it| it.remedy.steps.iter().cloned()));
        let areas = batch.iter().enumerate();
        let owners: FxHashMap<Id, usize> =
            areas.flat_map(|(at, it)| it.area.iter().map(move |&service| (service, at))).collect();
        let owner = |service: Option<Id>| owners.get(&service?).copied();
        let drift_of = |it| owner(Some(it)).map_or(Drift::Same, |at| batch[at].remedy.drift);
        let Difference { ended, opened, shifts } =
            self.baseline.difference(&self.access.after(&steps)?, drift_of);
        let mut each = Vec::from_iter(batch.iter().map(|_| Difference::default()));
        for at in ended {
            each[owner(self.access.service_of(&self.baseline.checkup.entries[at]))?].ended.push(at);
        }
        for finding in opened {
            each[owner(finding.service)?].opened.push(finding);
        }
        for shift in shifts {
            each[owner(Some(self.access.network.actions[shift.action].service))?]
                .shifts
                .push(shift);
        }
        let tried = batch.iter().zip(each).map(|(it, own)| self.credited(it.remedy.clone(), own));
        Some(tried.collect())
    }

    pub(super) fn try_alone(&self, remedy: Remedy) -> Option<Tried> {
        let difference =
            self.baseline.difference(&self.access.after(&remedy.steps)?, |_| remedy.drift);
        Some(self.credited(remedy, difference))
    }

    fn credited(&self, remedy: Remedy, difference: Difference) -> Tried {
        Tried { remedy, credit: difference.ended.clone(), difference }
    }

    /// For a witness of each service's denials, and for each test that expects a permit.
    fn new_rows(&self, failing: &[(Id, Vec<usize>)], allowance: &mut Allowance) -> Vec<Remedy> {
        let (access, checkup) = (self.access, self.baseline.checkup);
        let of_test = |&id: &Id| {
            let test =
                access.fed.get::<Expectation>(id).filter(|it| it.decision == Outcome::Permit)?;
            Some((test.service, DecisionRequest::from(test), test.at.unwrap_or(checkup.now)))
        };
        let of_service = |(service, findings): &(Id, Vec<usize>)| {
            let denial = access.finding_of(&checkup.entries[*findings.first()?], checkup)?;
            let question =
                DecisionRequest::new(denial.witness?.caller?, *service, denial.key.action);
            Some((*service, question, checkup.now))
        };
        let tests = self.open_findings(&[FindingCode::Expectation]);
        let tests =
            tests.iter().flat_map(|(_, it)| &it.records).filter_map(of_test).take(FEW_SERVICES);
        let mut questions = Vec::from_iter(tests.chain(failing.iter().filter_map(of_service)));
        allowance.spend_on(&mut questions);
        let remedy = |(service, question, at): &(Id, DecisionRequest, _)| {
            access.mapping_onward(*service, question, *at)
        };
        questions.par_iter().filter_map(remedy).collect()
    }

    /// What the findings say together, seen from one service. What an earlier cause has said in
    /// its own words is left out.
    fn fault_text(&self, service: Id, findings: &[usize]) -> String {
        let (access, fed, network) = (self.access, &self.access.fed, &self.access.network);
        let (mut told, mut origins, mut others) = (Vec::new(), BTreeSet::new(), Vec::new());
        for &at in findings {
            let entry = &self.baseline.checkup.entries[at];
            match (entry, access.service_of(entry)) {
                (Entry::Told(finding), _) => {
                    told.extend(self.open.contains(at).then_some(&**finding))
                }
                (Entry::Denial { origin, .. }, own) if own == Some(service) => {
                    _ = origins.insert(*origin)
                }
                (_, other) => others.extend(other),
            }
        }
        dedupe(&mut others);
        told.sort_by_key(|it| (it.severity, it.key.service != Some(service)));
        let mut sentences = Vec::from_iter(told.first().map(|it| it.message.clone()));
        let alike = told.iter().skip(1).filter(|it| it.code == told[0].code);
        let alike =
            alike.filter_map(|it| network.action(fed, it.key.service?, it.action.as_deref()).ok());
        let alike = listing(alike.map(|action| access.action_text(action)), 3);
        sentences.extend((!alike.is_empty()).then(|| match told[0].code {
            FindingCode::Unreachable => format!("The same goes for {alike}."),
            _ => format!("There is more of the kind at {alike}."),
        }));
        let admits = |who: String, verb: &str, whose: String| {
            format!("{who} {verb} callers{whose} whom a later call turns away.")
        };
        let names = listing(others.iter().map(|&it| fed.name_of(it)), 3);
        let is_one = others.len() == 1;
        if !origins.is_empty() {
            let whose = match origins.len() {
                1..=3 => listing(origins.iter().map(|&it| fed.name_of(it)), 3),
                many => count(many, "domain"),
            };
            sentences.push(admits(fed.name_of(service), "admits", format!(" of {whose}")));
            let verb = if is_one { "does" } else { "do" };
            sentences.extend((!others.is_empty()).then(|| format!("So {verb} {names}.")));
        } else if !others.is_empty() {
            sentences.push(admits(names, if is_one { "admits" } else { "admit" }, String::new()));
        }
        sentences.join(" ")
    }
}
