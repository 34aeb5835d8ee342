//! A private key with its certificate, from the files that people have.

use bergshamra_keys::{Key, loader};
use jiff::Timestamp;
use jiff::tz::TimeZone;
use pem::Pem;
use x509_cert::der::Decode;

use super::advice::{Advice, unusable};
use super::certificate::CertificateFacts;
use super::key_file::{KeyFile, Store};
use super::private_key::PrivateKey;
use super::public_key::PublicKey;
use crate::base::error::{Error, Result};

/// Lives only in memory, for as long as it takes to sign.
pub struct Signer {
    pub(super) key: Key,
    pub(super) private: PrivateKey,
    pub(super) public: PublicKey,
    pub(super) certificate: Vec<u8>,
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

/// A key of a file, and the certificate that is its.
struct Pair<'a> {
    private: &'a PrivateKey,
    alias: Option<&'a str>,
    public: PublicKey,
    certificate: &'a Vec<u8>,
}

impl Signer {
    /// From PEM, DER, PKCS#12 or PKCS#7 files, by name, that between them hold a key and its
    /// certificate. The key is from the first file that has any. A certificate in another file
    /// goes before those beside the key, and so chooses among several keys.
    pub fn from_files(files: &[(String, Vec<u8>)], password: Option<&str>) -> Result<Self> {
        let read = files.iter().map(|(name, bytes)| KeyFile::read(name, bytes, password));
        let mut others = Vec::from_iter(read);
        let Some(at) = others.iter().position(|it| !it.keys.is_empty() || it.obstacle.is_some())
        else {
            let none = || unusable("there is no private key here");
            return Err(others.first().map_or_else(none, keyless));
        };
        let own = others.remove(at);
        let given = others.iter().flat_map(|it| &it.certificates);
        let certificates =
            if others.is_empty() { Vec::from_iter(&own.certificates) } else { given.collect() };
        let mut pairs = Vec::from_iter(own.keys.iter().filter_map(|key| pair(key, &certificates)));
        crate::base::text::dedupe_by(&mut pairs, |it| it.certificate.clone());
        match &pairs[..] {
            [] if at > 0 && own.keys.is_empty() && !certificates.is_empty() => {
                Err(keyless(&others[0]))
            }
            [] => Err(unmatched(&own, others.first())),
            [only] => Self::of(only, Advice(own.name)).map_err(|error| error.named(own.name)),
            [first, ..] => {
                let listed = crate::base::text::listing(pairs.iter().map(Pair::words), 10);
                Err(Advice(own.name).several_keys(&listed, first.alias).named(own.name))
            }
        }
    }

    fn of(pair: &Pair, advice: Advice) -> Result<Self> {
        let Pair { private, public, certificate, .. } = pair;
        let text = pem::encode(&Pem::new("PRIVATE KEY", private.pkcs8.clone()));
        // A certificate that the other side could not check against is of no use.
        let key = loader::load_x509_cert_der(certificate)
            .and_then(|_| loader::load_pem_auto(text.as_bytes(), None));
        let key = key.map_err(|error| match public {
            _ if x509_cert::Certificate::from_der(certificate).is_err() => {
                advice.loose_certificate()
            }
            PublicKey::Curve { .. } => advice.curve_form(),
            PublicKey::Rsa { .. } => unusable(format!("this key cannot be used: {error}")),
        })?;
        let (private, certificate) = (PrivateKey::clone(private), certificate.to_vec());
        Ok(Self { key, private, public: public.clone(), certificate })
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

impl Pair<'_> {
    fn words(&self) -> String {
        let subject =
            CertificateFacts::of(self.certificate).map(|it| it.subject).unwrap_or_default();
        self.alias.map_or_else(|| subject.clone(), |alias| format!("{alias} ({subject})"))
    }
}

/// Matched by a signature, which holds however either spells the public key.
fn pair<'a>(
    (private, alias): &'a (PrivateKey, Option<String>),
    certificates: &[&'a Vec<u8>],
) -> Option<Pair<'a>> {
    let value = private.sign(b"")?;
    certificates.iter().find_map(|&certificate| {
        let public = PublicKey::of_certificate(certificate)?;
        let is_its = public.verifies(private.method, b"", &value);
        is_its.then_some(Pair { private, alias: alias.as_deref(), public, certificate })
    })
}

fn keyless(file: &KeyFile) -> Error {
    let error = match (file.store, file.certificates.is_empty(), file.other) {
        (Some(Store::Pkcs7), ..) => {
            let message = "this is a PKCS#7 file (.p7b), which has certificates and no private key";
            let export = Advice(file.name).pkcs7_command(file.is_pem);
            unusable(message).hint(format!(
                "Give the key that the certificate was requested with, and this file as its \
                 certificate (--cert). `{export}` shows what it has."
            ))
        }
        (_, false, _) => unusable("there is no private key here, only certificates"),
        (_, _, Some(other)) => unusable(format!("there is no private key here, but {other}")),
        _ => unusable("there is no private key here"),
    };
    error.named(file.name)
}

/// Why no key of `own` has a certificate, in `given` or else beside it.
fn unmatched(own: &KeyFile, given: Option<&KeyFile>) -> Error {
    if let Some(obstacle) = &own.obstacle {
        return obstacle.clone().named(own.name);
    }
    let file = given.unwrap_or(own);
    let read = Vec::from_iter(file.certificates.iter().map(|der| CertificateFacts::of(der)));
    let error = match (read.iter().find_map(|it| it.as_ref().err()), &file.obstacle, file.other) {
        (Some(unreadable), ..) => unreadable.clone(),
        // What came with the key may be only the authorities above it.
        _ if given.is_none() => Advice(own.name).no_certificate(),
        _ if !read.is_empty() => {
            let subjects = read.iter().flatten().map(|it| &it.subject);
            let subjects = crate::base::text::listing(subjects, 5);
            unusable(format!("the certificate is not this key's, but that of {subjects}"))
                .hint(format!("Give the certificate of the key in {}.", own.name))
        }
        (_, Some(obstacle), _) => obstacle.clone(),
        (.., other) => Error {
            message: format!(
                "the key's certificate is missing: this file has {}",
                other.unwrap_or("none")
            ),
            ..Advice(own.name).no_certificate()
        },
    };
    error.named(file.name)
}
