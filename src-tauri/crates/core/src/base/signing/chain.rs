//! The certificates in a text, however it wraps them, and which of a chain signs.

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use x509_parser::certificate::{X509Certificate, X509CertificateParser};
use x509_parser::nom::Parser;

/// Lenient, as OpenSSL is: real certificates have long serial numbers, and spell out defaults.
pub(crate) fn parsed(der: &[u8]) -> Option<(X509Certificate<'_>, &[u8])> {
    let (rest, certificate) = X509CertificateParser::new().parse(der).ok()?;
    Some((certificate, &der[..der.len() - rest.len()]))
}

/// Each in DER, or `None` if it is no certificate. The text is PEM, or lines of bare base64.
pub(crate) fn certificates(text: &str) -> Vec<Option<Vec<u8>>> {
    // Configuration files keep PEM on one line, with `\n` for its breaks.
    let text = text.replace("\\n", "\n").replace("\\r", "");
    if !text.contains("-----BEGIN") {
        return if text.trim().is_empty() { Vec::new() } else { of_base64(&text) };
    }
    let blocks = text.split("-----BEGIN").skip(1).filter_map(|block| block.split_once("-----"));
    let bodies = blocks.filter(|(label, _)| label.trim_end().ends_with("CERTIFICATE"));
    bodies.flat_map(|(_, rest)| of_base64(rest.split("-----").next().unwrap_or(rest))).collect()
}

fn of_base64(text: &str) -> Vec<Option<Vec<u8>>> {
    const ENGINE: GeneralPurpose = GeneralPurpose::new(
        &base64::alphabet::STANDARD,
        GeneralPurposeConfig::new()
            .with_decode_padding_mode(DecodePaddingMode::Indifferent)
            .with_decode_allow_trailing_bits(true),
    );
    let Ok(bytes) = ENGINE.decode(String::from_iter(text.split_whitespace())) else {
        return vec![None];
    };
    match std::str::from_utf8(&bytes) {
        // Some programs encode the whole PEM file once more.
        Ok(inner) if inner.trim_start().starts_with("-----BEGIN") => certificates(inner),
        _ => vec![parsed(&bytes).map(|(_, der)| der.to_vec())],
    }
}

/// Whether the certificate only vouches for another: it issued one of `all`, or it is an
/// authority's and its `chain` has one that is not, or that cannot be read.
pub(crate) fn is_authority(der: &[u8], chain: &[Option<Vec<u8>>], all: &[&[u8]]) -> bool {
    const LONGEST_CHAIN: usize = 100;
    let Some((own, _)) = parsed(der) else { return false };
    let is_issued = |other: &&[u8]| {
        parsed(other).is_some_and(|(other, _)| {
            let issuer = other.issuer().as_raw();
            issuer == own.subject().as_raw() && issuer != other.subject().as_raw()
        })
    };
    let is_leaf = |other: &Option<Vec<u8>>| {
        other.as_deref().and_then(parsed).is_none_or(|(it, _)| !it.is_ca())
    };
    all.iter().take(LONGEST_CHAIN).any(is_issued)
        || (own.is_ca() && chain.iter().take(LONGEST_CHAIN).any(is_leaf))
}

/// The one that signs, in whatever order the text has its chain.
pub(crate) fn signer(text: &str) -> Option<Vec<u8>> {
    let chain = certificates(text);
    if let [only] = &chain[..] {
        return only.clone();
    }
    let all = Vec::from_iter(chain.iter().flatten().map(Vec::as_slice));
    all.iter().find(|der| !is_authority(der, &chain, &all)).map(|der| der.to_vec())
}
