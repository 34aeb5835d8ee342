//! Which claims are searched for as escalations: every one, or some that stand for all the rest.

use super::finding::Finding;
use super::flows::{Candidates, Flows};
use super::values::{Class, Values};
use crate::analysis::access::crossings::Crossings;
use crate::analysis::access::engine::Access;
use crate::analysis::logic::{Fact, TooComplex};
use crate::base::text::dedupe_by;
use crate::contract::Severity;
use crate::model::{Acceptance, Attribute, FindingCode, Id, Source, Table};

/// How many of endlessly many values are tried, before the check says that it is incomplete.
const TRIED_OF_ENDLESS: usize = 32;

enum Goal {
    Class(Class),
    /// Of an open attribute that patterns or templates bear on.
    Arrivals(Id, Candidates),
}

impl Access {
    pub(super) fn find_escalations(&self) -> Vec<Finding> {
        self.escalations_to(|_| true)
    }

    /// An open attribute that patterns bear on is searched whole.
    pub(super) fn escalations_to(&self, is_wanted: impl Fn(Fact) -> bool) -> Vec<Finding> {
        let values = Values::of(self);
        let flows = Flows::of(self, &values.groups);
        let (mut candidates, mut goals) = (flows.candidates(), Vec::new());
        for (id, attribute) in self.fed.all::<Attribute>() {
            let is_held = attribute.source != Source::Request && !self.is_stand_in(id);
            let Some(domain) = attribute.owner.filter(|_| is_held) else { continue };
            let own: Vec<Goal> = match &self.program.ranges[&id].listed {
                _ if !flows.is_patterned(id) => {
                    values.classes(id).into_iter().map(Goal::Class).collect()
                }
                Some(listed) => {
                    let alone = |&code| Class {
                        claims: vec![Fact { attribute: id, code }],
                        is_sample: false,
                    };
                    listed.iter().map(alone).map(Goal::Class).collect()
                }
                None => Vec::from_iter(candidates.remove(&id).map(|it| Goal::Arrivals(id, it))),
            };
            goals.extend(own.into_iter().map(|goal| (domain, goal)));
        }
        goals.retain_mut(|(_, goal)| {
            let Goal::Class(class) = goal else { return true };
            class.claims.retain(|&claim| is_wanted(claim));
            !class.claims.is_empty()
        });
        let mut findings = self.across_crossings(&goals, |crossings, (domain, goal)| match goal {
            Goal::Class(class) => self.escalations_in(crossings, *domain, class),
            Goal::Arrivals(attribute, candidates) => {
                self.escalations_among(crossings, *domain, *attribute, candidates)
            }
        });
        let identities = self.unread_identities();
        for finding in &mut findings {
            if finding.key.claim.as_ref().is_some_and(|it| identities.contains(&it.attribute)) {
                finding.severity = Severity::Note;
                finding.message += " It only says who someone is, and no rule or row reads it.";
            }
        }
        findings
    }

    /// If one value of a class is safe, all are.
    fn escalations_in(&self, crossings: &mut Crossings, domain: Id, class: &Class) -> Vec<Finding> {
        let finding = |&claim: &Fact| {
            self.escalation(crossings, domain, claim, class.is_sample).unwrap_or_else(
                |TooComplex| Some(self.not_ruled_out(domain, &self.fact_text(claim))),
            )
        };
        class.claims.iter().map_while(finding).collect()
    }

    fn escalations_among(
        &self,
        crossings: &mut Crossings,
        domain: Id,
        attribute: Id,
        Candidates { constants, samples, is_cut_short }: &Candidates,
    ) -> Vec<Finding> {
        let most = if *is_cut_short { TRIED_OF_ENDLESS } else { usize::MAX };
        let samples = samples.iter().take(most).map(|claims| (&claims[..], true));
        let constants = constants.chunks(1).take(most).map(|claim| (claim, false));
        let (mut findings, mut hit_limit) = (Vec::new(), false);
        for (claims, are_samples) in samples.chain(constants) {
            let mut each =
                claims.iter().map(|&claim| self.escalation(crossings, domain, claim, are_samples));
            match each.find_map(Result::transpose) {
                Some(Ok(finding)) => findings.push(finding),
                Some(Err(TooComplex)) => hit_limit = true,
                None => {}
            }
            // One finding shows a value that grows; the longer ones say nothing new.
            if hit_limit || (*is_cut_short && !findings.is_empty()) {
                break;
            }
        }
        dedupe_by(&mut findings, |finding| finding.claim.clone());
        // A loop of derive rows also cuts tokens short, whatever was found.
        let derive = self.program.tables.get(&Table::Derive(domain));
        let loops = derive.is_some_and(|rules| rules.looping.contains(&attribute));
        if hit_limit || (*is_cut_short && (loops || findings.is_empty())) {
            let mut finding = self.not_ruled_out(domain, &self.fed.name_of(attribute));
            finding.hint = "Copies change its values round a cycle without end, or in too many ways. Strip on the way in what is added on the way out, or narrow a pattern.".into();
            findings.push(finding);
        }
        findings
    }

    fn not_ruled_out(&self, domain: Id, claim: &str) -> Finding {
        let finding =
            self.incomplete(format!("escalations to {claim} in {}", self.fed.name_of(domain)));
        self.keyed(finding, Acceptance::in_domain(FindingCode::Incomplete, domain))
    }
}
