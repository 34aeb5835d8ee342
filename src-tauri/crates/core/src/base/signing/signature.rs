//! The one shape of signature that Entente writes and takes: enveloped, over the whole document.

use base64::prelude::{BASE64_STANDARD, Engine};
use bergshamra_dsig::DsigContext;
use bergshamra_keys::{Key, KeysManager, loader};

use super::algorithms::{ECDSA_SHA256, ECDSA_SHA384, RSA_SHA256};
use super::chain;
use super::keys::Signer;
use crate::base::error::{Error, ErrorCode, Result};
use crate::base::xml::namespaces::SIGNATURE;
use crate::base::xml::{Document, Element};

pub(super) const SHA256: &str = "http://www.w3.org/2001/04/xmlenc#sha256";
pub(super) const EXCLUSIVE: &str = "http://www.w3.org/2001/10/xml-exc-c14n#";
pub(super) const ENVELOPED: &str = "http://www.w3.org/2000/09/xmldsig#enveloped-signature";

/// The document is as the holder of this certificate's key signed it. Whether that is someone
/// to trust is another question.
#[derive(Debug, Clone)]
pub(crate) struct Verified {
    pub certificate: Vec<u8>,
    /// Of the signed content, so the same whatever line ends the file has picked up.
    pub digest: String,
}

fn context(key: Key) -> DsigContext {
    let mut keys = KeysManager::new();
    keys.add_key(key);
    DsigContext::new(keys)
}

impl Signer {
    /// `head` is a document without its root's end tag, which is `tail`.
    pub(crate) fn sign(&self, head: &str, tail: &str) -> Result<String> {
        let (algorithm, certificate) =
            (self.private.method, BASE64_STANDARD.encode(&self.certificate));
        let template = format!(
            r#"{head}  <ds:Signature xmlns:ds="{SIGNATURE}">
    <ds:SignedInfo>
      <ds:CanonicalizationMethod Algorithm="{EXCLUSIVE}"/>
      <ds:SignatureMethod Algorithm="{algorithm}"/>
      <ds:Reference URI="">
        <ds:Transforms>
          <ds:Transform Algorithm="{ENVELOPED}"/>
          <ds:Transform Algorithm="{EXCLUSIVE}"/>
        </ds:Transforms>
        <ds:DigestMethod Algorithm="{SHA256}"/>
        <ds:DigestValue></ds:DigestValue>
      </ds:Reference>
    </ds:SignedInfo>
    <ds:SignatureValue></ds:SignatureValue>
    <ds:KeyInfo><ds:X509Data><ds:X509Certificate>{certificate}</ds:X509Certificate></ds:X509Data></ds:KeyInfo>
  </ds:Signature>
{tail}"#
        );
        bergshamra_dsig::sign::sign_owned(&context(self.key.clone()), template).map_err(|error| {
            Error::new(ErrorCode::Signature, format!("cannot sign: {error}"))
                .hint("Try another key.")
        })
    }
}

pub(crate) fn verify(document: &Document) -> Result<Verified> {
    let refuse = |why: &str| {
        Error::new(ErrorCode::Signature, why)
            .hint("Do not rely on it. Ask its sender for the file again, as an attachment.")
    };
    let signatures =
        Vec::from_iter(document.root().subtree().filter(|it| it.is_named("Signature")));
    let [signature] = signatures[..] else {
        return Err(refuse("this file is not signed, or is signed more than once"));
    };
    let (certificate, digest) = parts(signature)
        .filter(|_| !document.has_doctype())
        .ok_or_else(|| refuse("this signature is not of the kind that Entente writes"))?;
    let certificate = chain::signer(&certificate);
    let key = certificate.and_then(|der| Some((loader::load_x509_cert_der(&der).ok()?, der)));
    let (key, certificate) =
        key.ok_or_else(|| refuse("the signer's certificate cannot be read"))?;
    match bergshamra_dsig::verify::verify(&context(key), &document.text) {
        Ok(result) if result.is_valid() && result.all_reference_digests_verified() => {
            Ok(Verified { certificate, digest })
        }
        _ => Err(refuse("this file was changed after it was signed")),
    }
}

/// The certificate and the digest, if the signature covers the whole document and nothing else.
fn parts(signature: Element) -> Option<(String, String)> {
    let uses = |element: Element, allowed: &[&str]| {
        element.children().next().is_none()
            && allowed.contains(&element.get("Algorithm").unwrap_or_default().as_str())
    };
    let [info, _, key_info] = exactly(signature, ["SignedInfo", "SignatureValue", "KeyInfo"])?;
    let [canonical, method, reference] =
        exactly(info, ["CanonicalizationMethod", "SignatureMethod", "Reference"])?;
    let [transforms, digest_method, digest] =
        exactly(reference, ["Transforms", "DigestMethod", "DigestValue"])?;
    let [first, second] = exactly(transforms, ["Transform", "Transform"])?;
    let [certificate] = exactly(exactly(key_info, ["X509Data"])?[0], ["X509Certificate"])?;
    let is_ours = signature.parent()?.id == 0
        && reference.attribute("URI")?.value().is_empty()
        && uses(canonical, &[EXCLUSIVE])
        && uses(method, &[RSA_SHA256, ECDSA_SHA256, ECDSA_SHA384])
        && uses(first, &[ENVELOPED])
        && uses(second, &[EXCLUSIVE])
        && uses(digest_method, &[SHA256]);
    is_ours.then(|| (certificate.text(), digest.text().split_whitespace().collect()))
}

fn exactly<'a, const N: usize>(parent: Element<'a>, names: [&str; N]) -> Option<[Element<'a>; N]> {
    let children: [Element; N] = parent.children().collect::<Vec<_>>().try_into().ok()?;
    let fits = |(child, name): (&Element, &str)| child.is_in(SIGNATURE, name);
    children.iter().zip(names).all(fits).then_some(children)
}
