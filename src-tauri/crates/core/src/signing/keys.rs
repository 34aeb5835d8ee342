//! A private key with its certificate, from the files that people have.

use aws_lc_rs::encoding::AsDer;
use aws_lc_rs::signature::{
    ECDSA_P256_SHA256_ASN1_SIGNING, ECDSA_P384_SHA384_ASN1_SIGNING, EcdsaKeyPair, RsaKeyPair,
};
use bergshamra_keys::{Key, loader};
use jiff::Timestamp;
use jiff::tz::TimeZone;
use p12_keystore::{KeyStore, Pkcs12ImportPolicy};
use pem::Pem;

use crate::model::CertificateFacts;
use crate::{Error, ErrorCode, Result};

/// Lives only in memory, for as long as it takes to sign.
pub struct Signer {
    pub(super) key: Key,
    pub(super) pkcs8: Vec<u8>,
    pub(super) certificate: Vec<u8>,
    pub(super) algorithm: &'static str,
}

/// A new key and its self-signed certificate, as PEM.
#[non_exhaustive]
pub struct KeyFiles {
    pub key: String,
    pub certificate: String,
}

/// RSA with 2,048 bits, which every XML signature library takes; valid for ten years.
pub fn generate_key(name: &str, now: Timestamp) -> Result<KeyFiles> {
    if name.trim().is_empty() {
        return Err(Error::invalid("the key has no name")
            .hint("Name the domain or the person who will sign with it."));
    }
    let today = TimeZone::UTC.to_datetime(now).date();
    let mut parameters = rcgen::CertificateParams::default();
    parameters.distinguished_name = rcgen::DistinguishedName::new();
    parameters.distinguished_name.push(rcgen::DnType::CommonName, name.trim());
    parameters.key_usages = vec![rcgen::KeyUsagePurpose::DigitalSignature];
    let first_of_month =
        |years: i32| rcgen::date_time_ymd(i32::from(today.year()) + years, today.month() as u8, 1);
    (parameters.not_before, parameters.not_after) = (first_of_month(0), first_of_month(10));
    let failed = |error: rcgen::Error| {
        Error::invalid(format!("no key could be made: {error}")).hint("Try again.")
    };
    let key = rcgen::KeyPair::generate_rsa_for(&rcgen::PKCS_RSA_SHA256, rcgen::RsaKeySize::_2048)
        .map_err(failed)?;
    Ok(KeyFiles {
        certificate: parameters.self_signed(&key).map_err(failed)?.pem(),
        key: key.serialize_pem(),
    })
}

#[derive(Default)]
struct Found {
    /// PKCS#8.
    keys: Vec<Vec<u8>>,
    certificates: Vec<Vec<u8>>,
}

impl Signer {
    /// From PEM or PKCS#12 files, by name, that between them hold a key and its certificate.
    pub fn from_files(files: &[(String, Vec<u8>)], password: Option<&str>) -> Result<Self> {
        let mut found = Found::default();
        for (name, bytes) in files {
            found.read(bytes, password).map_err(|error| error.named(name))?;
        }
        let name = files.first().map_or("", |(name, _)| name);
        found.signer().map_err(|error| error.named(name))
    }

    pub fn facts(&self) -> Result<CertificateFacts> {
        CertificateFacts::of(&self.certificate)
    }

    /// Refuses a key whose certificate has expired.
    pub fn check_current(&self, now: Timestamp) -> Result<()> {
        self.facts()?.check_current(now, "Make a new key, and tell partners.")
    }

    /// In DER.
    pub(crate) fn certificate(&self) -> &[u8] {
        &self.certificate
    }
}

impl Found {
    fn read(&mut self, bytes: &[u8], password: Option<&str>) -> Result<()> {
        let text = crate::encoding::Encoding::of_text(bytes).decode(bytes).unwrap_or_default();
        if text.contains("-----BEGIN ") {
            let blocks = pem::parse_many(text)
                .map_err(|error| unusable(&format!("this PEM file is damaged ({error})")))?;
            return blocks.iter().try_for_each(|block| self.read_block(block, password));
        }
        if CertificateFacts::of(bytes).is_ok() {
            self.certificates.push(bytes.to_vec());
            return Ok(());
        }
        // Every PKCS#12 file is a sequence that begins with its version, 3.
        if bytes.first() != Some(&0x30)
            || !bytes
                .iter()
                .take(9)
                .copied()
                .collect::<Vec<_>>()
                .windows(3)
                .any(|start| start == [2, 1, 3])
        {
            return Err(unusable("this is neither a PEM nor a PKCS#12 file"));
        }
        let store =
            KeyStore::from_pkcs12(bytes, password.unwrap_or_default(), Pkcs12ImportPolicy::Relaxed)
                .map_err(|_| locked(password))?;
        if let Some((_, chain)) = store.private_key_chain() {
            self.keys.push(chain.key().as_der().to_vec());
            self.certificates
                .extend(chain.certs().iter().map(|certificate| certificate.as_der().to_vec()));
        }
        Ok(())
    }

    fn read_block(&mut self, block: &Pem, password: Option<&str>) -> Result<()> {
        let der = block.contents();
        if block.headers().get("DEK-Info").is_some() {
            return Err(unusable("this key is encrypted in OpenSSL's old way")
                .hint("Convert it: `openssl pkcs8 -topk8 -in OLD -out NEW`."));
        }
        let key = match block.tag() {
            "CERTIFICATE" => {
                self.certificates.push(der.to_vec());
                return Ok(());
            }
            "PRIVATE KEY" => Some(der.to_vec()),
            "ENCRYPTED PRIVATE KEY" => {
                let decrypt = || {
                    pkcs8::EncryptedPrivateKeyInfoRef::try_from(der).ok()?.decrypt(password?).ok()
                };
                Some(decrypt().ok_or_else(|| locked(password))?.as_bytes().to_vec())
            }
            "RSA PRIVATE KEY" => RsaKeyPair::from_der(der)
                .ok()
                .and_then(|key| Some(key.as_der().ok()?.as_ref().to_vec())),
            "EC PRIVATE KEY" => [&ECDSA_P256_SHA256_ASN1_SIGNING, &ECDSA_P384_SHA384_ASN1_SIGNING]
                .into_iter()
                .find_map(|curve| {
                    Some(
                        EcdsaKeyPair::from_private_key_der(curve, der)
                            .ok()?
                            .to_pkcs8v1()
                            .ok()?
                            .as_ref()
                            .to_vec(),
                    )
                }),
            _ => return Ok(()),
        };
        self.keys.push(key.ok_or_else(unsupported)?);
        Ok(())
    }

    fn signer(self) -> Result<Signer> {
        let der =
            self.keys.into_iter().next().ok_or_else(|| unusable("there is no private key here"))?;
        let text = pem::encode(&Pem::new("PRIVATE KEY", der.clone()));
        let key = loader::load_pem_auto(text.as_bytes(), None).map_err(|_| unsupported())?;
        let algorithm = match key.algorithm_name() {
            "RSA" => super::signature::RSA_SHA256,
            name if name.starts_with("EC") => super::signature::ECDSA_SHA256,
            _ => return Err(unsupported()),
        };
        if self.certificates.is_empty() {
            return Err(Error::new(ErrorCode::NoCertificate, "the key's certificate is missing")
                .hint("Give the certificate's file too."));
        }
        let public = key.to_spki_der();
        let is_its = |der: &Vec<u8>| {
            public.is_some()
                && loader::load_x509_cert_der(der).is_ok_and(|own| own.to_spki_der() == public)
        };
        let certificate = self
            .certificates
            .into_iter()
            .find(is_its)
            .ok_or_else(|| unusable("the certificate is not this key's"))?;
        Ok(Signer { key, pkcs8: der, certificate, algorithm })
    }
}

fn unusable(message: &str) -> Error {
    Error::new(ErrorCode::WrongKind, message)
        .hint("Give a private key and its certificate, as PEM or PKCS#12, or make a new key.")
}

fn unsupported() -> Error {
    unusable("this is no RSA key of 2,048 bits or more, nor an EC key on a NIST curve")
}

fn locked(password: Option<&str>) -> Error {
    let message = if password.is_some() {
        "the password is wrong, or the file is damaged"
    } else {
        "the key needs a password"
    };
    Error::new(ErrorCode::Password, message)
        .hint("Give its password; on the command line, in the variable ENTENTE_KEY_PASSWORD.")
}
