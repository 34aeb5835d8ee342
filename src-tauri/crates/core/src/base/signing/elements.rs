//! Signatures over single elements, as tokens and SOAP messages carry them.
//!
//! The caller names the element that must be signed, and no id is ever looked up, so a signed
//! element cannot be moved aside for another. No transform but canonicalization is run.

use aws_lc_rs::{digest, hmac};
use base64::prelude::{BASE64_STANDARD, Engine};
use bergshamra_c14n::{C14nMode, canonicalize, canonicalize_doc};
use bergshamra_xml::nodeset::NodeSet;

use super::keys::Signer;
use super::private_key::PrivateKey;
use super::public_key::PublicKey;
use super::signature::{ENVELOPED, EXCLUSIVE, SHA256};
use crate::base::error::{Error, ErrorCode, Result};
use crate::base::xml::namespaces::SIGNATURE;
use crate::base::xml::{Document, Element};

/// A key, made ready to sign many tokens.
pub(crate) struct TokenSigner {
    private: PrivateKey,
    /// In base64.
    pub certificate: String,
    pub public: PublicKey,
    secret: hmac::Key,
}

impl TokenSigner {
    pub fn of(signer: &Signer) -> Self {
        Self {
            private: signer.private.clone(),
            certificate: BASE64_STANDARD.encode(&signer.certificate),
            public: signer.public.clone(),
            secret: hmac::Key::new(hmac::HMAC_SHA256, &signer.private.pkcs8),
        }
    }

    /// The same for the same parts, and not to be worked out without the private key.
    pub fn pseudonym(&self, parts: &[&str]) -> String {
        let tag = hmac::sign(&self.secret, parts.join("\0").as_bytes());
        crate::base::text::hex(&tag.as_ref()[..16])
    }

    /// The element with this `id`, with an enveloped signature between `before` and `after`.
    pub fn sign(&self, id: &str, before: &str, after: &str) -> Result<String> {
        let failed = |why: String| Error::new(ErrorCode::Signature, format!("cannot sign: {why}"));
        let canonical = |xml: &str| {
            canonicalize::<&str>(xml, C14nMode::Exclusive, None, &[])
                .map_err(|it| failed(it.to_string()))
        };
        let hash = BASE64_STANDARD
            .encode(digest::digest(&digest::SHA256, &canonical(&[before, after].concat())?));
        let method = self.private.method;
        let info = format!(
            "<ds:SignedInfo xmlns:ds=\"{SIGNATURE}\"><ds:CanonicalizationMethod Algorithm=\"{EXCLUSIVE}\"/>\
             <ds:SignatureMethod Algorithm=\"{method}\"/><ds:Reference URI=\"#{id}\"><ds:Transforms>\
             <ds:Transform Algorithm=\"{ENVELOPED}\"/><ds:Transform Algorithm=\"{EXCLUSIVE}\"/></ds:Transforms>\
             <ds:DigestMethod Algorithm=\"{SHA256}\"/><ds:DigestValue>{hash}</ds:DigestValue>\
             </ds:Reference></ds:SignedInfo>"
        );
        let value = self.private.sign(&canonical(&info)?);
        let value = value.ok_or_else(|| failed("the key refuses".to_owned()))?;
        Ok(format!(
            "{before}<ds:Signature xmlns:ds=\"{SIGNATURE}\">{info}<ds:SignatureValue>{}</ds:SignatureValue>\
             <ds:KeyInfo><ds:X509Data><ds:X509Certificate>{}</ds:X509Certificate></ds:X509Data></ds:KeyInfo>\
             </ds:Signature>{after}",
            BASE64_STANDARD.encode(value),
            self.certificate
        ))
    }
}

/// A document as the canonicalizer reads it.
pub(crate) struct Signatures<'a> {
    tree: uppsala::Document<'a>,
    /// In document order, as [`Element::id`] counts them.
    elements: Vec<uppsala::NodeId>,
}

/// A signature whose value holds. What it covers is yet to be asked.
pub(crate) struct Valid<'a> {
    document: &'a Signatures<'a>,
    signature: Element<'a>,
    info: Element<'a>,
}

impl<'a> Signatures<'a> {
    /// `None` for a document with a DTD, which two parsers might read differently.
    pub fn of(document: &'a Document) -> Option<Self> {
        let tree = uppsala::parse(Some(document).filter(|it| !it.has_doctype())?.body()).ok()?;
        let mut elements = tree.descendants(tree.root());
        elements.retain(|&node| tree.element(node).is_some());
        Some(Self { tree, elements })
    }

    /// The signature, if this key made it.
    pub fn made_by(&'a self, signature: Element<'a>, key: &PublicKey) -> Option<Valid<'a>> {
        let info = only(signature, "SignedInfo")?;
        let signed = self.signed_info(signature)?;
        let method = only(info, "SignatureMethod")?.get("Algorithm")?;
        let value = decoded(only(signature, "SignatureValue")?)?;
        key.verifies(&method, &signed, &value).then_some(Valid { document: self, signature, info })
    }

    /// The very bytes that a signature's value is over.
    pub fn signed_info(&self, signature: Element) -> Option<Vec<u8>> {
        let info = only(signature, "SignedInfo")?;
        self.canonical(info, None, Some(only(info, "CanonicalizationMethod")?))
    }

    fn canonical(
        &self,
        element: Element,
        without: Option<Element>,
        method: Option<Element>,
    ) -> Option<Vec<u8>> {
        let node = |element: Element| {
            let node = *self.elements.get(element.id as usize)?;
            (self.tree.element(node)?.name.local_name == element.name()).then_some(node)
        };
        let mut nodes = NodeSet::tree_without_comments(node(element)?, &self.tree);
        if let Some(signature) = without {
            let signature = node(signature)?;
            nodes.remove_id(signature);
            self.tree.descendants(signature).into_iter().for_each(|it| nodes.remove_id(it));
        }
        let mode = method
            .map_or(Some(C14nMode::Inclusive), |it| C14nMode::from_uri(&it.get("Algorithm")?))?;
        let prefixes =
            method.and_then(|it| it.children().next()?.get("PrefixList")).unwrap_or_default();
        let prefixes: Vec<&str> = prefixes.split_whitespace().collect();
        canonicalize_doc(&self.tree, mode, Some(&nodes), &prefixes).ok()
    }
}

impl Valid<'_> {
    /// The very bytes that were signed, if the signature covers this element, whose id is `id`.
    pub fn covers(&self, element: Element, id: &str) -> Option<Vec<u8>> {
        let names_it =
            |it: &Element| it.get("URI").is_some_and(|uri| uri.strip_prefix('#') == Some(id));
        let reference = self.info.parts("Reference").find(names_it)?;
        let mut transforms: Vec<Element> =
            reference.parts("Transforms").flat_map(Element::children).collect();
        let is_enveloped =
            transforms.first().is_some_and(|it| it.get("Algorithm").as_deref() == Some(ENVELOPED));
        transforms.drain(..usize::from(is_enveloped));
        let ([] | [_]) = transforms[..] else { return None };
        let without = is_enveloped.then_some(self.signature);
        let bytes = self.document.canonical(element, without, transforms.pop())?;
        let algorithm = match only(reference, "DigestMethod")?.get("Algorithm")?.as_str() {
            SHA256 => &digest::SHA256,
            "http://www.w3.org/2000/09/xmldsig#sha1" => &digest::SHA1_FOR_LEGACY_USE_ONLY,
            "http://www.w3.org/2001/04/xmldsig-more#sha384" => &digest::SHA384,
            "http://www.w3.org/2001/04/xmlenc#sha512" => &digest::SHA512,
            _ => return None,
        };
        (digest::digest(algorithm, &bytes).as_ref() == decoded(only(reference, "DigestValue")?)?)
            .then_some(bytes)
    }
}

fn only<'a>(parent: Element<'a>, name: &'a str) -> Option<Element<'a>> {
    let mut all = parent.parts(name);
    all.next().filter(|_| all.next().is_none())
}

/// An element's text, as base64.
pub(crate) fn decoded(element: Element) -> Option<Vec<u8>> {
    BASE64_STANDARD.decode(element.text().split_whitespace().collect::<String>()).ok()
}
