//! Promoted services that cannot be published, that no partner can call, or that anyone can.

use rayon::prelude::*;

use super::finding::Finding;
use crate::analysis::access::engine::Access;
use crate::analysis::promotion::Promoter;
use crate::base::text::{dedupe, dedupe_by, listing};
use crate::base::{Keyword, cancel};
use crate::contract::{Alternative, DiagnosticCode, Requirements};
use crate::model::{Acceptance, Attainability, FindingCode, Id, Service};

impl Access {
    /// `told` are the findings about contracts so far, whose causes are not repeated.
    pub(super) fn promotion_findings(
        &self,
        told: &[Finding],
        is_wanted: impl Fn(Id) -> bool,
    ) -> Vec<Finding> {
        let promoted =
            self.fed.all::<Service>().filter(|(_, it)| it.promoted && it.contract.is_some());
        let promoted = Vec::from_iter(promoted.filter(|&(id, _)| is_wanted(id)));
        if promoted.is_empty() {
            return Vec::new();
        }
        let told = told.iter().filter_map(|finding| Some((finding.key.service?, finding.code)));
        let (promoter, told) = (Promoter::new(&self.fed), rustc_hash::FxHashSet::from_iter(told));
        let of_service = |&(id, service): &(Id, &Service)| {
            cancel::checkpoint();
            let is_told = |code: DiagnosticCode| match code {
                DiagnosticCode::UnmappedClaim => told.contains(&(id, FindingCode::Unmapped)),
                DiagnosticCode::ForeignIssuer | DiagnosticCode::InvalidUri => false,
                _ => told.contains(&(id, FindingCode::Incomplete)),
            };
            let mut findings = Vec::from_iter(self.blocked(&promoter, id, is_told));
            // What someone else's contract demands is not for this workspace to mend.
            if service.imported.is_none() {
                findings.extend(self.closed(id, service).into_iter().chain(self.open(id, service)));
            }
            findings.extend(self.left_undecided(id, service));
            let key = move |code| Acceptance::of_service(code, id);
            findings.into_iter().map(move |it| self.keyed(it.clone(), key(it.code)))
        };
        promoted.par_iter().flat_map_iter(of_service).collect()
    }

    fn blocked(
        &self,
        promoter: &Promoter,
        id: Id,
        is_told: impl Fn(DiagnosticCode) -> bool,
    ) -> Option<Finding> {
        let diagnostics = promoter.promote(id).ok()?.diagnostics;
        let mut blocks =
            Vec::from_iter(diagnostics.iter().filter(|it| it.blocks() && !is_told(it.code)));
        dedupe_by(&mut blocks, |block| &block.message);
        let hint = blocks.first()?.hint.clone().unwrap_or_default();
        let name = self.fed.name_of(id);
        let message = format!("The promotion of {name} is blocked: {}.", listing(blocks, 3));
        Some(Finding::new(FindingCode::Blocked, message, hint))
    }

    fn closed(&self, id: Id, service: &Service) -> Option<Finding> {
        let (all, policies) = self.fed.policies_of(service)?;
        self.fed.is_closed_to_partners(service).then_some(())?;
        let alternatives = policies.iter().flat_map(|(_, _, policy)| *policy);
        let (needs, kinds) = obstacles(service, all, alternatives, Attainability::Closed);
        let name = self.fed.name_of(id);
        let other_ways =
            "add an alternative with an issued token to the original, or do not promote it.";
        let (why, hint) = match kinds.first() {
            None => ("its policy has no alternative".to_owned(), format!("Either {other_ways}")),
            Some(kind) => (
                format!("its contract demands {needs}, which partners do not have"),
                format!(
                    "If they do, say so on the service's page, or with `entente service --partners-have {kind}=true`. Otherwise {other_ways}"
                ),
            ),
        };
        let message = format!("No partner can call {name}, though it is promoted: {why}.");
        Some(Finding::new(FindingCode::Closed, message, hint))
    }

    fn left_undecided(&self, id: Id, service: &Service) -> Option<Finding> {
        let (all, policies) =
            self.fed.policies_of(service).filter(|it| !it.0.credentials.is_empty())?;
        let is_open =
            |it: &Alternative| self.fed.attainability(service, all, it) == Attainability::Open;
        let actions = policies.chunk_by(|a, b| a.0 == b.0);
        let of_action = actions.map(|ports| Vec::from_iter(ports.iter().flat_map(|it| it.2)));
        let pending = of_action.filter(|alternatives| !alternatives.iter().any(|it| is_open(it)));
        let pending = pending
            .flatten()
            .filter(|it| self.fed.attainability(service, all, it) == Attainability::Undecided);
        let (needs, kinds) = obstacles(service, all, pending, Attainability::Undecided);
        let hint = format!(
            "Say whether they do: on the service's page, or with `entente service --partners-have {}=true` or `false`.",
            kinds.first()?
        );
        let message = format!(
            "It is not known whether partners get in to {}: besides a token it demands {needs}, which they may not have.",
            self.fed.name_of(id)
        );
        Some(Finding::new(FindingCode::Undecided, message, hint))
    }

    fn open(&self, id: Id, service: &Service) -> Option<Finding> {
        let (all, policies) = self.fed.policies_of(service)?;
        let is_guarded = |policy: &[Alternative]| !all.needs_nothing(policy);
        let (mut bare, mut siblings) = (Vec::new(), Vec::new());
        for ports in policies.chunk_by(|a, b| a.0 == b.0) {
            let open = ports.iter().filter(|(_, _, policy)| !is_guarded(policy));
            match ports.iter().any(|(_, _, policy)| is_guarded(policy)) {
                true => siblings.extend(open.map(|(_, port, _)| format!("`{port}`"))),
                false if ports[0].0.is_empty() => bare.push("any call".to_owned()),
                false => bare.push(format!("`{}`", ports[0].0)),
            }
        }
        dedupe(&mut siblings);
        let clauses = [
            (!bare.is_empty()).then(|| format!("for {}", listing(bare, 4))),
            (!siblings.is_empty())
                .then(|| format!("on {}, though other ports do", listing(siblings, 4))),
        ];
        let clauses =
            Some(Vec::from_iter(clauses.into_iter().flatten())).filter(|it| !it.is_empty())?;
        let (name, clauses) = (self.fed.name_of(id), clauses.join(", nor "));
        let message = format!("The contract of {name} asks for no credential {clauses}.");
        let hint = "Whoever reaches the endpoint can call it, unless the service checks in its own code. Attach the policy in the original, or accept this finding if it is meant.";
        Some(Finding::new(FindingCode::Open, message, hint))
    }
}

/// The credentials that give the alternatives their attainability: in words, and by their keys.
fn obstacles<'a>(
    service: &Service,
    all: &Requirements,
    alternatives: impl Iterator<Item = &'a Alternative>,
    attainability: Attainability,
) -> (String, Vec<&'static str>) {
    let (mut ways, mut kinds) = (Vec::new(), Vec::new());
    for alternative in alternatives {
        let credentials = alternative.credentials.iter().map(|&index| &all.credentials[index]);
        let blamed = Vec::from_iter(
            credentials.filter(|it| service.attainability_of(it, alternative) == attainability),
        );
        kinds.extend(blamed.iter().map(|credential| credential.kind.word()));
        let mut words = Vec::from_iter(blamed.iter().map(|credential| credential.words()));
        dedupe(&mut words);
        ways.extend((!words.is_empty()).then(|| words.join(" and ")));
    }
    dedupe(&mut ways);
    (ways.join(", or "), kinds)
}
