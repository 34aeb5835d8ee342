//! SAML 1.1 and 2.0 assertions, wherever they are wrapped. Signatures and dates are not checked:
//! a token is only an example of what a user holds.

use std::io::Read;

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use flate2::read::DeflateDecoder;

use super::errors::wrong_kind;
use super::importer::{Holds, Importer, Input, Parts};
use super::part::{DeclaredAttribute, ImportPart, child_text, outermost, required};
use crate::analysis::suggest::standard_name;
use crate::base::limits::FILE_BYTES;
use crate::base::text::likeness;
use crate::base::xml::{Document, Element};
use crate::base::{Place, Result};
use crate::contract::short_name;

pub(crate) const SAML_TOKEN: Importer = Importer {
    title: "SAML token",
    holds: Holds::Subject,
    part_noun: "subject",
    is_one_whole: true,
    advised_as: "a SAML token",
    listed_as: "A SAML token as XML or base64",
    read: |input, notes| if let Input::Xml(root) = input { read(root, notes) } else { Ok(None) },
};

/// The XML inside base64, or inside a form as a browser posts it.
pub(super) fn unwrapped(text: &str) -> Option<Vec<u8>> {
    const ENGINE: GeneralPurpose = GeneralPurpose::new(
        &base64::alphabet::STANDARD,
        GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
    );
    let text = text.trim().trim_matches('"');
    let field = |name: &str| {
        let value = text.split(['&', '?']).find_map(|field| field.strip_prefix(name))?;
        value.strip_prefix(['=', ':'])
    };
    if let Some(result) = field("wresult") {
        return Some(percent_encoding::percent_decode_str(&result.replace('+', " ")).collect());
    }
    let encoded: Vec<u8> =
        percent_encoding::percent_decode_str(field("SAMLResponse").unwrap_or(text))
            .filter(|byte| !byte.is_ascii_whitespace())
            .map(|byte| match byte {
                b'-' => b'+',
                b'_' => b'/',
                other => other,
            })
            .collect();
    let bytes = ENGINE.decode(encoded).ok()?;
    Some(inflated(&bytes).unwrap_or(bytes)).filter(|xml| Document::may_be(xml))
}

/// A token that travels in an address is deflated first.
fn inflated(bytes: &[u8]) -> Option<Vec<u8>> {
    let mut xml = Vec::new();
    DeflateDecoder::new(bytes).take(FILE_BYTES + 1).read_to_end(&mut xml).ok()?;
    Some(xml).filter(|xml| xml.len() as u64 <= FILE_BYTES && Document::may_be(xml))
}

fn is_saml(element: Element, name: &str) -> bool {
    element.name() == name && element.namespace().starts_with("urn:oasis:names:tc:SAML:")
}

/// One part for each subject.
fn read(root: Element, notes: &mut Vec<String>) -> Parts {
    let assertions = outermost(root, |element| is_saml(element, "Assertion"));
    let sealed = outermost(root, |element| {
        is_saml(element, "EncryptedAssertion")
            || is_saml(element, "EncryptedAttribute")
            || (element.name() == "EncryptedData"
                && element.parent().is_some_and(|p| p.name() == "RequestedSecurityToken"))
    });
    if let Some(sealed) = sealed.first() {
        return Err(wrong_kind("this token is encrypted, in whole or in part")
            .hint("Take the decrypted assertion from the receiving service's log.")
            .at(Place::line("", sealed.line())));
    }
    if assertions.is_empty() {
        if !is_saml(root, "Response") {
            return Ok(None);
        }
        return Err(wrong_kind("this SAML response holds no assertion")
            .hint("The sign-in probably failed. Capture the response of one that succeeds."));
    }
    let mut parts: Vec<ImportPart> = Vec::new();
    for assertion in assertions {
        // `Advice` holds other assertions, which may be about someone else.
        let own = |name: &str| {
            let found = outermost(assertion, |e| is_saml(e, name) || is_saml(e, "Advice"));
            found.into_iter().filter(|element| element.name() != "Advice").collect::<Vec<_>>()
        };
        let names = own("Subject").into_iter().flat_map(Element::children);
        let mut names = names.filter(|name| matches!(name.name(), "NameID" | "NameIdentifier"));
        let attributes = own("Attribute");
        let subject = subject_of(names.next(), &attributes, notes)?;
        let issuer = assertion.get("Issuer").or_else(|| child_text(assertion, "Issuer"));
        let mut part = match parts.iter().position(|part| part.id == subject) {
            Some(position) => parts.remove(position),
            None => ImportPart::named(subject),
        };
        if let Some((a, b)) = part.issuer.as_ref().zip(issuer.as_ref()).filter(|(a, b)| a != b) {
            notes.push(format!(
                "Both {a} and {b} speak of {}, who is given the claims of both.",
                part.id
            ));
        }
        part.issuer = issuer;
        for element in attributes {
            let attribute = attribute_of(element)?;
            if is_overage(&attribute.uri) {
                part.is_incomplete = true;
                notes.push(format!(
                    "The token is incomplete: the user has too many groups, and it only has {} in their place. What the user holds of attributes that it lacks stays.",
                    attribute.name
                ));
                continue;
            }
            let values = values_of(element);
            if values.len() < element.parts("AttributeValue").count() {
                notes.push(format!("An empty value of {} is left out.", attribute.name));
            }
            part.claims.extend(values.into_iter().map(|value| (attribute.uri.clone(), value)));
            part.declare(attribute);
        }
        parts.push(part);
    }
    notes.push("The token's signature and dates are not checked.".to_owned());
    Ok(Some(parts))
}

/// What Entra ID sends when the claims themselves would be too many.
fn is_overage(uri: &str) -> bool {
    let name = uri.rsplit('/').next().unwrap_or(uri).to_ascii_lowercase();
    ["groups.link", "hasgroups", "_claim_names", "_claim_sources", "groups:src1"].contains(&&*name)
}

/// The subject's name; or, if that is new in every token, the value of an attribute that is not.
fn subject_of(
    name: Option<Element>,
    attributes: &[Element],
    notes: &mut Vec<String>,
) -> Result<String> {
    const LASTING: [&str; 11] = [
        "uid",
        "userid",
        "samaccountname",
        "windowsaccountname",
        "edupersonprincipalname",
        "eppn",
        "upn",
        "subject-id",
        "pairwise-id",
        "mail",
        "emailaddress",
    ];
    let text = name.map(|name| name.text().trim().to_owned()).unwrap_or_default();
    let is_transient = name.and_then(|name| name.get("Format")).is_some_and(|format| {
        format.ends_with(":transient") || format == "urn:mace:shibboleth:1.0:nameIdentifier"
    });
    if !is_transient && !text.is_empty() {
        return Ok(text);
    }
    let mut found = Vec::new();
    for &element in attributes {
        let DeclaredAttribute { name, uri, .. } = attribute_of(element)?;
        let names = [&*name, short_name(&uri), standard_name(&uri).unwrap_or_default()];
        let rank =
            LASTING.iter().position(|it| names.iter().any(|name| name.eq_ignore_ascii_case(it)));
        if let (Some(rank), [value]) = (rank, &values_of(element)[..]) {
            found.push((rank, name, value.clone()));
        }
    }
    let cause = if is_transient { "is transient, and new in every token" } else { "has no name" };
    let Some((_, attribute, value)) = found.into_iter().min() else {
        notes.push(format!("The token's subject {cause}. Give the user a name of your own."));
        return Ok(text);
    };
    notes.push(format!("The token's subject {cause}, so the user is named by {attribute}."));
    Ok(value)
}

/// The claim type of a SAML attribute, which issuers spread over two XML attributes in four ways.
pub(super) fn attribute_of(element: Element) -> Result<DeclaredAttribute> {
    let is_version_1 = element.attribute("AttributeName").is_some();
    let (name, space) = match is_version_1 {
        true => (required(element, "AttributeName")?, element.get("AttributeNamespace")),
        false => (required(element, "Name")?, element.get("NameFormat")),
    };
    let says_nothing = |space: &str| {
        let space = space.to_ascii_lowercase();
        !space.contains(':')
            || space.starts_with("urn:oasis:names:tc:saml:")
            || space.starts_with("urn:mace:shibboleth:")
    };
    let is_uri = name.contains("://") || name.starts_with("urn:");
    let (uri, alias) = match space.filter(|space| !is_uri && !says_nothing(space)) {
        None => (name, None),
        Some(space) => {
            let joined = format!("{}/{name}", space.trim_end_matches('/'));
            let is_whole = name.contains(' ')
                || likeness(short_name(&space)) == likeness(&name)
                || space.strip_prefix("http://wso2.org/claims/").is_some_and(|s| !s.is_empty())
                || standard_name(&space).is_some();
            if is_whole { (space, Some(joined)) } else { (joined, None) }
        }
    };
    // AD FS puts a label, such as `E-Mail Address`, where others put a name.
    let friendly = element.get("FriendlyName");
    let (label, name) = match friendly {
        Some(label) if label.contains(' ') && !uri.starts_with("urn:oid:") => (Some(label), None),
        name => (None, name),
    };
    let declared = DeclaredAttribute::new(&uri, name.as_deref()).described(label, None).at(element);
    Ok(DeclaredAttribute { aliases: alias.into_iter().collect(), ..declared })
}

/// What the claim type of a SAML attribute may be: the two parts joined, before either alone.
pub(crate) fn claim_types(element: Element) -> Result<Vec<String>> {
    attribute_of(element).map(|read| read.aliases.into_iter().chain([read.uri]).collect())
}

/// Values are exact, but for the line breaks and indentation of a reformatted token.
pub(super) fn values_of(attribute: Element) -> Vec<String> {
    let values = attribute.children().filter(|child| child.name() == "AttributeValue");
    let text_of = |value: Element| {
        let mut pieces = Vec::new();
        value.walk(|inner| {
            let text = inner.text();
            pieces.push(if text.contains('\n') { text.trim().to_owned() } else { text });
            true
        });
        pieces.retain(|piece| !piece.trim().is_empty());
        // Shibboleth's SAML 1 tokens keep the scope of `member@example.org` apart.
        let scope = value.get("Scope").map(|scope| format!("@{scope}")).unwrap_or_default();
        (!pieces.is_empty()).then(|| pieces.join(" ") + &scope)
    };
    values.filter_map(text_of).collect()
}
