//! The gateway's own TLS certificate.

use std::fmt::Display;
use std::path::Path;
use std::sync::Arc;

use entente_core::{Error, ErrorCode, Result};
use tokio_rustls::TlsAcceptor;
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer};
use tokio_rustls::rustls::{ServerConfig, crypto};

pub fn acceptor(certificate: &Path, key: &Path) -> Result<TlsAcceptor> {
    let unusable = |path: &Path, cause: &dyn Display| {
        Error::new(
            ErrorCode::WrongKind,
            format!("{} cannot be used for TLS: {cause}", path.display()),
        )
        .hint("Give a certificate chain, its own first, and its unencrypted private key, both as PEM. \
             `openssl pkey -in KEY -out NEW` converts an encrypted or DER key, and \
             `openssl pkcs12 -legacy -nodes -in STORE -out NEW` a PKCS#12 store.")
    };
    let chain = CertificateDer::pem_file_iter(certificate).and_then(Iterator::collect);
    let chain = chain.map_err(|error| unusable(certificate, &error))?;
    let private = PrivateKeyDer::from_pem_file(key).map_err(|error| unusable(key, &error))?;
    let config =
        ServerConfig::builder_with_provider(Arc::new(crypto::aws_lc_rs::default_provider()))
            .with_safe_default_protocol_versions()
            .and_then(|config| config.with_no_client_auth().with_single_cert(chain, private));
    Ok(TlsAcceptor::from(Arc::new(config.map_err(|error| unusable(certificate, &error))?)))
}
