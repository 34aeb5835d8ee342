//! Whether a bundle is as it was signed, and whether its signer is the one to trust.

use std::collections::BTreeMap;
use std::fmt::Display;

use super::archive::{Files, unpack};
use super::manifest::{self, MANIFEST};
use super::{Bundle, BundleSummary, Published, rezipped, sha256};
use crate::model::{Certificate, CertificateFacts, Federation, Purpose};
use crate::negotiation::Trust;
use crate::text::listing;
use crate::xml::Document;
use crate::{Error, ErrorCode, Place, Result, signing};

/// A bundle that is whole and unchanged. Who signed it is yet to be checked.
#[derive(Debug, Clone)]
pub struct SignedBundle {
    name: String,
    bundle: Bundle,
}

pub(super) fn tampered(why: impl Display) -> Error {
    Error::new(ErrorCode::Signature, format!("this bundle is not as it was signed: {why}"))
        .hint("Do not rely on it. Ask the federation for it again.")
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
        let content = manifest::content(&document, files).map_err(inside)?;
        Ok(Self { name: name.to_owned(), bundle: Bundle { content, certificate } })
    }

    pub fn summary(&self) -> Result<BundleSummary> {
        self.bundle.summary()
    }

    /// How its signer stands with a workspace.
    pub fn trust(&self, fed: &Federation) -> Trust {
        let on_record = fed.all::<Certificate>().filter(|(_, own)| is_for_bundles(own));
        match &Vec::from_iter(on_record.map(|(_, own)| own.der()))[..] {
            [] => Trust::FirstContact,
            all if all.contains(&Ok(self.bundle.certificate.clone())) => Trust::OnRecord,
            _ => Trust::OtherSigner,
        }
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
        let (code, message) = match self.trust(fed) {
            Trust::OnRecord => return Ok(self.bundle),
            Trust::FirstContact => (ErrorCode::FirstContact, "no signer of bundles is on record"),
            Trust::OtherSigner => (ErrorCode::Signature, "its signer is not the one on record"),
        };
        Err(Error::new(code, format!("this bundle cannot be trusted: {message}"))
            .hint("Get the federation's certificate by another channel, and give it (`--cert`).")
            .at(Place::file(self.name)))
    }
}

impl Bundle {
    pub fn summary(&self) -> Result<BundleSummary> {
        let content = &self.content;
        Ok(BundleSummary {
            federation: content.settings.name.clone(),
            date: content.date,
            attributes: content.attributes.len(),
            services: content.services.iter().map(Published::qualified_name).collect(),
            signer: CertificateFacts::of(&self.certificate)?,
        })
    }
}

pub(super) fn is_for_bundles(certificate: &Certificate) -> bool {
    certificate.owner.is_none() && certificate.purpose == Purpose::Bundles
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
