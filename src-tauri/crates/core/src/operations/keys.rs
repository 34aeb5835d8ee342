//! The keys that sign proposals and bundles, and partners' certificates.

use std::path::{Path, PathBuf};

use jiff::Timestamp;
use tracing::instrument;

use crate::base::Result;
use crate::base::signing::{CertificateFacts, Signer};
pub use crate::io::files::read_certificate;
use crate::io::files::{create_key, read_signer};

/// Where a private key and its certificate lie.
#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub struct KeyPaths {
    /// In PEM, DER or PKCS#12.
    pub key: PathBuf,
    /// Chooses among several keys. By default it is in the key's file, or `cert.pem` beside that.
    pub certificate: Option<PathBuf>,
}

impl KeyPaths {
    /// Makes `key.pem` and `cert.pem` in `folder`, for someone called `name`. Never overwrites.
    #[instrument(name = "create_key", skip_all, fields(?folder))]
    pub fn create(folder: &Path, name: &str) -> Result<Self> {
        let [key, certificate] = create_key(folder, name, Timestamp::now())?;
        Ok(Self { key, certificate: Some(certificate) })
    }

    /// What the key's certificate says, be it current or not.
    pub fn facts(&self, password: Option<&str>) -> Result<CertificateFacts> {
        read_signer(&self.key, self.certificate.as_deref(), password)?.facts()
    }

    /// The key, ready to sign. Fails if its certificate is not valid now.
    #[instrument(skip_all, fields(path = ?self.key))]
    pub fn signer(&self, password: Option<&str>) -> Result<Signer> {
        let signer = read_signer(&self.key, self.certificate.as_deref(), password)?;
        signer.check_current(Timestamp::now()).map(|()| signer)
    }
}
