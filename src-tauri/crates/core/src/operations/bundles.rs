//! What the federation has published, as one signed zip.

use std::path::Path;
use std::sync::Arc;

use jiff::Timestamp;
use jiff::civil::Date;
use tracing::instrument;

use super::saving::Confirm;
use super::workspace::Workspace;
use crate::base::Result;
use crate::base::signing::Signer;
use crate::changes::Edit;
use crate::changes::bundle::BundleImport;
use crate::changes::negotiation::ProposalEffect;
use crate::formats::bundle;
pub use crate::formats::bundle::plan;
use crate::formats::bundle::{Bundle, SignedBundle};
use crate::io::files::save_bundle;
pub use crate::io::files::{is_bundle, read_bundle as read};
use crate::model::{Applied, Certificate, Federation, Purpose};

/// Signs a bundle and writes it to `path`, where it may replace only another bundle. It is refused
/// while a local name shows in a contract and is not among the `accepted_leaks`.
#[instrument(skip_all, fields(?path))]
pub fn export(
    fed: &Federation,
    signer: &Signer,
    date: Timestamp,
    accepted_leaks: &[String],
    path: &Path,
    confirm: impl Confirm,
) -> Result<()> {
    bundle::check_counts(fed, signer.certificate(), Timestamp::now())?;
    let bytes = bundle::export(fed, signer, date, accepted_leaks)?;
    confirm(is_bundle(path).then(|| path.to_owned()).as_slice())?;
    save_bundle(path, &bytes)
}

/// Puts the certificate that will sign bundles on record beside the `present` one, which then counts
/// through the day `until`. Every bundle that either of them signs tells the members so.
#[instrument(name = "announce_bundle_signer", skip_all)]
pub fn announce(
    workspace: &mut Workspace,
    present: &Signer,
    next: Certificate,
    until: Date,
) -> Result<Applied> {
    let present = Certificate::from_der(None, Purpose::Bundles, present.certificate())?;
    workspace.apply(Edit::AnnounceBundleSigner { present, next, until, at: Timestamp::now() })
}

/// The import of a bundle whose signer is trusted, worked out and not yet made.
#[derive(Debug)]
pub struct Import {
    /// What it would add, change and leave.
    pub report: BundleImport,
    bundle: Arc<Bundle>,
    ends: [Arc<Federation>; 2],
}

impl Import {
    /// Fails unless the signer has the fingerprint that the user has `confirmed` with the
    /// federation, or without one is the signer on record.
    #[instrument(name = "plan_bundle_import", skip_all)]
    pub fn plan(
        fed: &Arc<Federation>,
        signed: SignedBundle,
        confirmed: Option<&str>,
    ) -> Result<Self> {
        let bundle = Arc::new(match confirmed {
            Some(fingerprint) => signed.confirmed(fingerprint)?,
            None => signed.on_record(fed)?,
        });
        let (after, report) = crate::changes::bundle::preview(fed, &bundle, Timestamp::now())?;
        Ok(Self { report, bundle, ends: [fed.clone(), Arc::new(after)] })
    }

    /// Who would gain or lose access, and the escalations that would open.
    pub fn effect(&self) -> Result<ProposalEffect> {
        ProposalEffect::between(&self.ends[0], &self.ends[1], Timestamp::now())
    }

    /// Makes the import as one edit, if the workspace is still at the version `seen`.
    #[instrument(name = "import_bundle", skip_all)]
    pub fn apply(&self, workspace: &mut Workspace, seen: u32) -> Result<Applied> {
        workspace.apply_as_seen(Edit::ImportBundle { bundle: self.bundle.clone() }, seen, None)
    }
}
