//! From what is published to a signed zip.

use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine};
use jiff::Timestamp;
use rustc_hash::FxHashSet;
use serde::Serialize;

use super::archive::{Files, pack};
use super::content::{Content, Published, definitions};
use super::verify::SignedBundle;
use super::{catalogue, deprecations, manifest, marks, members, signers, uddi, vocabulary};
use crate::analysis::access::Access;
use crate::analysis::registry;
use crate::analysis::registry::OfferedVersion;
use crate::base::address::is_uri;
use crate::base::signing::Signer;
use crate::base::text::listing;
use crate::base::{Error, ErrorCode, Result, safe_name};
use crate::formats::layout::FileNames;
use crate::model::{Border, Certificate, Domain, Federation, Leak, Purpose, Service};

/// What a bundle would hold now.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct BundlePlan {
    /// The versions on offer, by domain and name.
    pub services: Vec<PlannedService>,
    /// How many federated attributes it would define.
    pub attributes: usize,
    /// How many members it would list.
    pub members: usize,
    /// How many of them have a border summary.
    pub summaries: usize,
    /// What is stale, left out or missing. None of it stops the export.
    pub warnings: Vec<String>,
}

/// A published version that a bundle would hold.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PlannedService {
    /// `DOMAIN/NAME`, as it was published.
    pub service: String,
    /// The number of the version on offer.
    pub version: u32,
    /// Whether it is out of date. It is included all the same, as it was published.
    pub is_stale: bool,
    /// Each stops the export until it is removed, or accepted by its name.
    pub leaks: Vec<Leak>,
}

/// What [`export()`] would put in a bundle now, to review before signing.
pub fn plan(fed: &Federation) -> Result<BundlePlan> {
    let current = registry::offered(fed)?;
    let planned = |own: &OfferedVersion| PlannedService {
        service: own.publication.qualified_name(),
        version: own.publication.version,
        is_stale: !own.stale.is_empty(),
        leaks: own.leaks.clone(),
    };
    let services: Vec<PlannedService> = current.iter().map(planned).collect();
    let published: FxHashSet<_> = current.iter().map(|own| own.publication.service).collect();
    let left_out =
        registry::marked_for_publishing(fed).into_iter().filter(|id| !published.contains(id));
    let left_out = listing(left_out.map(|id| fed.name_of(id)), 5);
    let stale = listing(services.iter().filter(|it| it.is_stale).map(|it| &it.service), 5);
    let warnings = [
        (!stale.is_empty()).then(|| format!("Stale, and included as last published: {stale}.")),
        (!left_out.is_empty()).then(|| format!("Promoted but not published, so left out: {left_out}.")),
        token_certificates(fed).is_empty().then(|| {
            "The federation's token service has no certificate on record, so the metadata names the bundle's signer.".to_owned()
        }),
    ];
    Ok(BundlePlan {
        services,
        attributes: fed.attributes_of(None).count(),
        members: fed.all::<Domain>().count(),
        summaries: fed.all::<Border>().count(),
        warnings: warnings.into_iter().flatten().chain(summary_warnings(fed)?).collect(),
    })
}

/// A federation that uses no border summaries is not told of them.
fn summary_warnings(fed: &Federation) -> Result<Vec<String>> {
    let borders = Vec::from_iter(fed.all::<Border>().map(|(_, border)| border));
    let has_own = borders.iter().any(|border| border.is_own);
    let access = has_own.then(|| Access::new(Arc::new(fed.clone()))).transpose()?;
    let vocabulary = fed.vocabulary_digest();
    let is_stale = |Border { domain, is_own, summary }: &Border| match &access {
        Some(access) if *is_own => !access
            .border_summary(*domain, summary.admits.is_some())
            .is_ok_and(|now| now == **summary),
        _ => summary.vocabulary != vocabulary,
    };
    let stale = borders.iter().filter(|it| is_stale(it)).map(|it| fed.name_of(it.domain));
    let summed_up = FxHashSet::from_iter(borders.iter().map(|border| border.domain));
    let missing =
        fed.all::<Domain>().filter(|(id, _)| !borders.is_empty() && !summed_up.contains(id));
    let kinds = [
        (listing(stale, 5), "Stale border summaries, included as they were accepted"),
        (listing(missing.map(|(_, it)| &it.name), 5), "Listed without a border summary"),
    ];
    let named = kinds.into_iter().filter(|(names, _)| !names.is_empty());
    Ok(named.map(|(names, what)| format!("{what}: {names}.")).collect())
}

/// The zip. It is refused while it would hold a leak whose name is not among the `accepted`.
pub fn export(
    fed: &Federation,
    signer: &Signer,
    date: Timestamp,
    accepted: &[String],
) -> Result<Vec<u8>> {
    let current = registry::offered(fed)?;
    registry::check_leaks(&current, accepted)?;
    if let Some((id, own)) = fed.attributes_of(None).find(|(_, it)| !is_uri(&it.uri)) {
        let message =
            format!("the {} has the URI `{}`, which is no URI", fed.describe(id), own.uri);
        return Err(Error::new(ErrorCode::Blocked, message)
            .hint("Partners' tools would refuse it. Give it one with no spaces or braces."));
    }
    let content = Content {
        date,
        settings: fed.settings().clone(),
        attributes: definitions(fed),
        services: services(fed, &current),
        members: Some(members::of(fed)),
        signers: signers::of(fed, signer.certificate()),
        deprecations: deprecations::of(fed),
    };
    let current_ones = token_certificates(fed).into_iter().filter(|own| !own.has_lapsed(date));
    let mut certificates = Vec::from_iter(current_ones.map(|own| own.base64.clone()));
    if token_certificates(fed).is_empty() {
        certificates.push(BASE64_STANDARD.encode(signer.certificate()));
    }
    let mut for_members = Files::from_iter(content.members.iter().flat_map(members::write));
    for_members.extend(signers::write(&content.signers));
    for_members.extend(deprecations::write(&content.deprecations));
    for_members.extend(marks::write(&content.attributes));
    let mut texts = vec![
        (vocabulary::ATTRIBUTES, vocabulary::attributes(&content)),
        (vocabulary::SCHEMA, vocabulary::schema(&content)),
        (super::metadata::PATH, super::metadata::metadata(fed, &certificates)),
        (catalogue::PATH, catalogue::page(fed, &content, for_members.keys())?),
    ];
    // UDDI has no request that saves no business.
    let requests = if content.services.is_empty() { 1 } else { 2 };
    texts.extend(uddi::PATHS.into_iter().zip(uddi::requests(&content)?).take(requests));
    let mut files: Files =
        texts.into_iter().map(|(path, text)| (path.to_owned(), text.into())).collect();
    files.extend(for_members);
    let manifest = signer.sign(&manifest::head(&content, &files), manifest::END)?;
    files.insert(manifest::MANIFEST.to_owned(), manifest.into());
    for own in &content.services {
        files.extend(own.contract.files().map(|(path, bytes)| (own.path_of(path), bytes.to_vec())));
    }
    let zip = pack(&files)?;
    // What partners would refuse is better refused here.
    SignedBundle::read("the bundle", &zip).map(|_| zip)
}

fn token_certificates(fed: &Federation) -> Vec<&Certificate> {
    let own = fed
        .all::<Certificate>()
        .filter(|(_, it)| it.owner.is_none() && it.purpose == Purpose::Tokens);
    own.map(|(_, certificate)| certificate).collect()
}

fn services(fed: &Federation, current: &[OfferedVersion]) -> Vec<Published> {
    let mut folders = FileNames::default();
    let published = |OfferedVersion { publication, contract, .. }: &OfferedVersion| {
        let (domain, name) = (safe_name(&publication.domain), safe_name(&publication.name));
        let folder = folders.claim(&format!("contracts/{domain}/{name}"));
        let service = fed.get::<Service>(publication.service);
        Published {
            domain: publication.domain.clone(),
            name: publication.name.clone(),
            version: publication.version,
            issuer: publication.settings.token_service.clone(),
            actions: service.map(|own| own.actions_beside(contract)).unwrap_or_default(),
            contract: (*contract).clone(),
            folder,
        }
    };
    current.iter().map(published).collect()
}
