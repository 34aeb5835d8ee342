//! Whether a bundle is as it was signed, and whether its signer is the one to trust.

use std::collections::BTreeMap;

use jiff::Timestamp;
use serde::Serialize;

use super::archive::{Files, unpack};
use super::content::{Content, Published, sha256, tampered};
use super::manifest::MANIFEST;
use super::signers::{check_counts, is_for_bundles};
use super::{manifest, rezipped};
use crate::base::signing::{CertificateFacts, SignerTrust};
use crate::base::text::listing;
use crate::base::xml::Document;
use crate::base::{Error, ErrorCode, Place, Result, signing};
use crate::model::{Certificate, Federation};

/// A bundle that is whole and unchanged. Who signed it is yet to be checked.
#[derive(Debug, Clone)]
pub struct SignedBundle {
    name: String,
    bundle: Bundle,
}

impl SignedBundle {
    /// Errors call the file `name`.
    pub fn read(name: &str, bytes: &[u8]) -> Result<Self> {
        let mut files =
            rezipped::without_top_folder(unpack(bytes).map_err(|error| error.named(name))?);
        let manifest = files.remove(MANIFEST);
        let manifest = manifest.ok_or_else(|| tampered("it has no manifest.xml").named(name))?;
        let inside = |error: Error| {
            let file = error.place.as_ref().map(|place| &*place.file).filter(|it| !it.is_empty());
            let file = format!("{name}/{}", file.unwrap_or(MANIFEST));
            error.named(&file)
        };
        let document = Document::parse(&manifest)
            .map_err(|error| inside(Error { place: error.place, ..tampered(error.message) }))?;
        manifest::check_kind(&document).map_err(inside)?;
        let certificate = signing::verify(&document).map_err(inside)?.certificate;
        let listed = manifest::digests(&document).map_err(inside)?;
        rezipped::as_listed(&mut files, &listed);
        check_files(&listed, &files).map_err(|error| error.named(name))?;
        let content = manifest::content(&document, files, &certificate).map_err(inside)?;
        Ok(Self { name: name.to_owned(), bundle: Bundle { content, certificate } })
    }

    /// What it says of itself and its signer, to show before it is trusted.
    pub fn summary(&self) -> Result<BundleSummary> {
        self.bundle.summary()
    }

    pub(crate) fn settings(&self) -> &crate::model::Settings {
        &self.bundle.content.settings
    }

    /// How its signer stands with a workspace. One whose last day is over is another signer.
    pub fn trust(&self, fed: &Federation) -> SignerTrust {
        let on_record = fed.all::<Certificate>().filter(|(_, own)| is_for_bundles(own));
        match &Vec::from_iter(on_record.map(|(_, own)| own.der()))[..] {
            [] => SignerTrust::FirstContact,
            _ if self.check_counts(fed).is_err() => SignerTrust::OtherSigner,
            all if all.contains(&Ok(self.bundle.certificate.clone())) => SignerTrust::OnRecord,
            _ => SignerTrust::OtherSigner,
        }
    }

    fn check_counts(&self, fed: &Federation) -> Result<()> {
        check_counts(fed, &self.bundle.certificate, Timestamp::now())
            .map_err(|error| error.named(&self.name))
    }

    /// The bundle, if the holder of this certificate signed it.
    pub fn signed_by(self, certificate: &Certificate) -> Result<Bundle> {
        self.confirmed(&certificate.facts()?.fingerprint)
    }

    /// The bundle, if its signer has the fingerprint that the user has from the federation.
    pub fn confirmed(self, fingerprint: &str) -> Result<Bundle> {
        let signer = CertificateFacts::of(&self.bundle.certificate)?;
        if signer.has_fingerprint(fingerprint) {
            return Ok(self.bundle);
        }
        let message = format!(
            "this bundle has another signer: {}, with the fingerprint {}",
            signer.subject, signer.fingerprint
        );
        Err(Error::new(ErrorCode::Signature, message)
            .hint("Do not rely on it. Check the federation's certificate with them by another channel.")
            .at(Place::file(self.name)))
    }

    /// The bundle, if its signer is the one on record in the workspace.
    pub fn on_record(self, fed: &Federation) -> Result<Bundle> {
        self.check_counts(fed)?;
        let (code, message) = match self.trust(fed) {
            SignerTrust::OnRecord => return Ok(self.bundle),
            SignerTrust::FirstContact => {
                (ErrorCode::FirstContact, "no signer of bundles is on record")
            }
            SignerTrust::OtherSigner => {
                (ErrorCode::Signature, "its signer is not the one on record")
            }
        };
        Err(Error::new(code, format!("this bundle cannot be trusted: {message}"))
            .hint("Get the federation's certificate by another channel, and give it (`--cert`).")
            .at(Place::file(self.name)))
    }
}

impl Bundle {
    /// What it says of itself and its signer.
    pub fn summary(&self) -> Result<BundleSummary> {
        let (content, members) = (&self.content, self.content.present_members());
        Ok(BundleSummary {
            federation: content.settings.name.clone(),
            date: content.date,
            attributes: content.attributes.len(),
            services: content.services.iter().map(Published::qualified_name).collect(),
            members: members.iter().map(|member| member.name.clone()).collect(),
            summaries: members.iter().filter(|member| member.summary.is_some()).count(),
            signer: CertificateFacts::of(&self.certificate)?,
        })
    }
}

fn check_files(listed: &BTreeMap<String, String>, files: &Files) -> Result<()> {
    let of_listed = listed.iter().filter_map(|(path, digest)| match files.get(path) {
        None => Some((path, "is missing")),
        Some(bytes) => (sha256(bytes) != *digest).then_some((path, "was changed")),
    });
    let added = files.keys().filter(|path| !listed.contains_key(*path)).map(|it| (it, "was added"));
    let faults: Vec<String> =
        of_listed.chain(added).map(|(path, fault)| format!("`{path}` {fault}")).collect();
    if faults.is_empty() { Ok(()) } else { Err(tampered(listing(faults, 10))) }
}

/// A bundle that is whole, and signed by someone whom the user trusts. Only this can be imported.
#[derive(Debug, Clone)]
pub struct Bundle {
    pub(crate) content: Content,
    pub(crate) certificate: Vec<u8>,
}

/// What a bundle says of itself.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct BundleSummary {
    /// The federation's name.
    pub federation: String,
    /// When it was exported.
    #[cfg_attr(feature = "typescript", ts(type = "string"))]
    pub date: Timestamp,
    /// How many federated attributes it defines.
    pub attributes: usize,
    /// As `DOMAIN/NAME`.
    pub services: Vec<String>,
    /// Every member's name. Empty if the release that made it listed none.
    pub members: Vec<String>,
    /// How many of them have a border summary.
    pub summaries: usize,
    /// The certificate that it is signed with.
    pub signer: CertificateFacts,
}

impl BundleSummary {
    /// A warning, if its signer's certificate has expired.
    pub fn expiry(&self, now: Timestamp) -> Option<String> {
        let expires = self.signer.expires;
        (expires < now).then(|| format!("The signer's certificate expired on {expires}."))
    }
}
