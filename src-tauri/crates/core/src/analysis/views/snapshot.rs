//! Every record, with what follows from it: actions, promotion status and problems.

use rayon::prelude::*;
use serde::Serialize;

use super::proposals::{ProposalSummary, proposals};
use crate::analysis::promotion::{Promoter, Promotion, remarks};
use crate::base::signing::CertificateFacts;
use crate::base::text::dedupe;
use crate::contract::{Contract, CredentialKind, Diagnostic, Remedy, Severity};
use crate::model::edit::Declarations;
use crate::model::*;

/// A record with its id.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Entry<T> {
    /// By which edits and other records refer to it.
    pub id: Id,
    /// As it is stored.
    pub record: T,
}

/// A whole federation, as screens need it. Each list is oldest first.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Snapshot {
    /// The federation's own.
    pub settings: Settings,
    /// The member domains.
    pub domains: Vec<Entry<Domain>>,
    /// Each domain, and the hue of its colour in degrees.
    pub hues: Vec<(Id, u16)>,
    /// The federation's and every domain's.
    pub attributes: Vec<Entry<Attribute>>,
    /// Of every table, but for those in `unchanged`.
    pub rows: Vec<Entry<Row>>,
    /// The claims that nobody may hold together.
    pub conflicts: Vec<Entry<Conflict>>,
    /// Of every domain, but for those in `unchanged`.
    pub users: Vec<Entry<User>>,
    /// What one domain accepts directly from another.
    pub agreements: Vec<Entry<Agreement>>,
    /// Imported ones included.
    pub services: Vec<ServiceView>,
    /// Whom domains send to the services that are entrusted to them.
    pub authorizations: Vec<Entry<Authorization>>,
    /// The rights that users have lent, ended ones included.
    pub loans: Vec<Entry<Loan>>,
    /// The saved tests.
    pub expectations: Vec<Entry<Expectation>>,
    /// The findings that are accepted.
    pub acceptances: Vec<Entry<Acceptance>>,
    /// Those on record, but for any that cannot be read.
    pub certificates: Vec<CertificateView>,
    /// Newest first, unlike the rest.
    pub proposals: Vec<ProposalSummary>,
    /// Each border summary's record, and its domain.
    pub borders: Vec<(Id, Id)>,
    /// The domains whose inbound table, rules and users are in another workspace.
    pub kept_elsewhere: Vec<Id>,
    /// What a check leaves to their workspaces, in a sentence.
    pub checked_elsewhere: Option<String>,
    /// The errors and warnings of the services marked as promoted, errors first.
    pub problems: Vec<Problem>,
    /// What contracts ask for and no federated claim supplies.
    pub needs: Vec<Need>,
    /// The rows and users that are left out of their lists, since the known version has them.
    pub unchanged: Vec<Id>,
}

/// A service, with what follows from its contract.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ServiceView {
    /// By which edits and other records refer to it.
    pub id: Id,
    /// As it is stored.
    pub record: Service,
    /// Those that it lists, or else its contract's operations; none if they are not known.
    pub actions: Vec<String>,
    /// The names that stand for several of its actions at once.
    pub shared_names: Vec<String>,
    /// `None` if it has none.
    pub contract: Option<ContractView>,
}

/// A service's contract in brief, and how its promotion stands.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ContractView {
    /// The root comes first.
    pub files: Vec<String>,
    /// Where the root was found.
    pub source: String,
    /// What would end its blocks and warnings, in a few words each; blocks first.
    pub to_mend: Vec<String>,
    /// What partners must bring, in a few words.
    pub callers_need: String,
    /// The names of the ports that its operations are on.
    pub ports: Vec<String>,
    /// Whether its promotion is blocked.
    pub is_blocked: bool,
    /// Whether no partner can meet any of its alternatives.
    pub is_closed: bool,
    /// The kinds of credential that it demands besides issued tokens.
    pub credentials: Vec<CredentialKind>,
    /// How many warnings its promotion gives.
    pub warnings: usize,
    /// The claims and issuers that it names and the domain does not know yet.
    pub undeclared: Declarations,
}

/// An error or a warning from promoting a service.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Problem {
    /// The service, which is marked as promoted.
    pub service: Id,
    /// What is wrong, and where.
    pub diagnostic: Diagnostic,
}

/// A claim that a contract asks for and no federated claim supplies.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Need {
    /// The provider, whose mapping lacks it.
    pub domain: Id,
    /// The service whose contract asks.
    pub service: Id,
    /// The claim, as the contract names it.
    pub uri: String,
    /// `None` if the domain does not declare the URI.
    pub attribute: Option<Id>,
    /// The value that is asked for, if it is one in particular.
    pub value: Option<String>,
    /// Whether the promotion can go ahead without it.
    pub optional: bool,
}

/// A certificate on record, without its bytes.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct CertificateView {
    /// Its record.
    pub id: Id,
    /// The domain whose it is; `None` for the federation.
    pub owner: Option<Id>,
    /// What it is trusted to sign.
    pub purpose: Purpose,
    /// What it says of itself.
    pub facts: CertificateFacts,
    /// The last day on which it counts, if one is set.
    #[cfg_attr(feature = "typescript", ts(type = "string | null"))]
    pub until: Option<jiff::civil::Date>,
}

/// The whole federation. It promotes every contract, to find the problems and needs.
pub fn snapshot(fed: &Federation) -> Snapshot {
    snapshot_beyond(fed, Vec::new())
}

/// For someone who has the snapshot of `known`. Rows and users are most of one, and an edit
/// changes few of them.
pub fn snapshot_since(fed: &Federation, known: &Federation) -> Snapshot {
    let unchanged = fed.records.iter().filter(|&(id, record)| {
        matches!(**record, Record::Row(_) | Record::User(_))
            && known.records.get(id) == Some(record)
    });
    snapshot_beyond(fed, unchanged.map(|(&id, _)| id).collect())
}

/// `unchanged` is sorted.
fn entries<K: RecordKind>(fed: &Federation, unchanged: &[Id]) -> Vec<Entry<K>> {
    let others = fed.all::<K>().filter(|(id, _)| unchanged.binary_search(id).is_err());
    others.map(|(id, record)| Entry { id, record: record.clone() }).collect()
}

fn snapshot_beyond(fed: &Federation, unchanged: Vec<Id>) -> Snapshot {
    let promoter = Promoter::new(fed);
    let services: Vec<(Id, &Service)> = fed.all().collect();
    let (services, diagnostics): (Vec<ServiceView>, Vec<Vec<Diagnostic>>) = services
        .into_par_iter()
        .map(|(id, service)| {
            let promotion = promoter.promote(id).ok();
            let view = service_view(fed, id, service, promotion.as_ref());
            (view, promotion.map(|p| p.diagnostics).unwrap_or_default())
        })
        .unzip();
    let (mut problems, mut needs) = (Vec::new(), Vec::new());
    for (service, diagnostics) in services.iter().zip(diagnostics) {
        for diagnostic in remarks(&diagnostics).into_iter().map(|it| it.diagnostic) {
            needs.extend(need(fed, service, &diagnostic));
            // What a partner's published contract warns of is not this user's to mend.
            let is_ours = diagnostic.blocks() || !service.record.is_from_bundle();
            if service.record.promoted && diagnostic.severity != Severity::Note && is_ours {
                problems.push(Problem { service: service.id, diagnostic });
            }
        }
    }
    problems.sort_by_key(|problem| problem.diagnostic.severity);
    dedupe(&mut needs);
    Snapshot {
        settings: fed.settings().clone(),
        domains: entries(fed, &unchanged),
        hues: fed.domain_hues().into_iter().collect(),
        attributes: entries(fed, &unchanged),
        rows: entries(fed, &unchanged),
        conflicts: entries(fed, &unchanged),
        users: entries(fed, &unchanged),
        agreements: entries(fed, &unchanged),
        services,
        authorizations: entries(fed, &unchanged),
        loans: entries(fed, &unchanged),
        expectations: entries(fed, &unchanged),
        acceptances: entries(fed, &unchanged),
        certificates: fed.all::<Certificate>().filter_map(certificate_view).collect(),
        proposals: proposals(fed),
        borders: fed.all::<Border>().map(|(id, border)| (id, border.domain)).collect(),
        kept_elsewhere: fed.domains_kept_elsewhere(),
        checked_elsewhere: fed.checked_elsewhere(),
        problems,
        needs,
        unchanged,
    }
}

fn certificate_view((id, record): (Id, &Certificate)) -> Option<CertificateView> {
    let Certificate { owner, purpose, until, .. } = *record;
    Some(CertificateView { id, owner, purpose, until, facts: record.facts().ok()? })
}

fn service_view(
    fed: &Federation,
    id: Id,
    service: &Service,
    promotion: Option<&Promotion>,
) -> ServiceView {
    let contract = promotion.map(|promotion| {
        let mut undeclared = match service.imported {
            Some(_) => Declarations::default(),
            None => undeclared(fed, Some(service.domain), &promotion.contract),
        };
        undeclared.issuers.retain(|issuer| !service.keep_issuers.contains(issuer));
        let all = promotion.contract.requirements().into_iter().flat_map(|all| &all.credentials);
        let mut credentials = Vec::from_iter(all.map(|credential| credential.kind));
        dedupe(&mut credentials);
        let remarks = remarks(&promotion.diagnostics);
        let warnings = remarks.iter().filter(|it| it.diagnostic.severity == Severity::Warning);
        let mut to_mend = Vec::from_iter(promotion.diagnostics.iter().filter_map(Diagnostic::need));
        dedupe(&mut to_mend);
        ContractView {
            source: fed.source_of(service).unwrap_or_default().to_owned(),
            to_mend,
            callers_need: super::requirements::in_brief(promotion),
            is_closed: fed.is_closed_to_partners(service),
            credentials,
            files: promotion.contract.files().map(|(path, _)| path.to_owned()).collect(),
            ports: promotion.contract.ports().into_iter().map(str::to_owned).collect(),
            is_blocked: promotion.is_blocked(),
            warnings: warnings.count(),
            undeclared,
        }
    });
    let actions =
        fed.actions_of(service).unwrap_or_default().into_iter().map(str::to_owned).collect();
    let operations = fed.operations_of(service).iter().filter(|it| it.name != it.identity.name);
    let mut shared_names = Vec::from_iter(operations.map(|it| it.identity.name.clone()));
    dedupe(&mut shared_names);
    shared_names.retain(|name| fed.action_of(id, Some(name)).is_ok());
    ServiceView { id, record: service.clone(), actions, shared_names, contract }
}

fn need(fed: &Federation, service: &ServiceView, diagnostic: &Diagnostic) -> Option<Need> {
    let Some(Remedy::MapClaim { uri, value }) = diagnostic.remedy.clone() else { return None };
    let domain = service.record.domain;
    let attribute = fed.attribute_by_uri(Some(domain), &uri);
    let optional = !diagnostic.blocks();
    Some(Need { domain, service: service.id, uri, attribute, value, optional })
}

/// The claims and issuers that a contract names and a domain does not know yet. With no domain,
/// all of them. Tokens whose issuer a service of the domain keeps are a third party's.
pub fn undeclared(fed: &Federation, domain: Option<Id>, contract: &Contract) -> Declarations {
    let own = domain.map(|id| fed.token_services_of(id)).unwrap_or_default();
    let mut found = Declarations::default();
    for token in contract.requirements().iter().flat_map(|requirements| &requirements.tokens) {
        let issuer = token.issuer_besides(own);
        let keeps_it = |(_, it): (Id, &Service)| Some(it.domain) == domain && it.keeps(token);
        if issuer.is_none() || !fed.all().any(keeps_it) {
            found.issuers.extend(issuer.map(str::to_owned));
            found.claims.extend(token.claims.iter().map(|claim| claim.uri.clone()));
        }
    }
    dedupe(&mut found.issuers);
    dedupe(&mut found.claims);
    if domain.is_some() && !found.claims.is_empty() {
        let known: rustc_hash::FxHashSet<&str> =
            fed.attributes_of(domain).map(|(_, attribute)| attribute.uri.as_str()).collect();
        found.claims.retain(|uri| !known.contains(uri.as_str()));
    }
    found
}
