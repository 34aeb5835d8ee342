//! A look into DER, to tell one kind of file from another.

use x509_cert::der::asn1::{AnyRef, ObjectIdentifier};
use x509_cert::der::{Decode, Encode, Reader, SliceReader, Tag};

pub(super) const INTEGER: u8 = 0x02;
pub(super) const BITS: u8 = 0x03;
pub(super) const OCTETS: u8 = 0x04;
pub(super) const OID: u8 = 0x06;
pub(super) const SEQUENCE: u8 = 0x30;
/// `[0]`
pub(super) const FIRST_FIELD: u8 = 0xA0;

/// The first value, without what follows it.
pub(super) fn first(bytes: &[u8]) -> Option<&[u8]> {
    SliceReader::new(bytes).ok()?.tlv_bytes().ok()
}

/// The values inside a value; none if it is no DER.
pub(super) fn parts(der: &[u8]) -> Vec<&[u8]> {
    let mut rest = AnyRef::from_der(der).map_or(&[][..], |value| value.value());
    let next = || first(rest).inspect(|part| rest = &rest[part.len()..]);
    std::iter::from_fn(next).collect()
}

/// The value that a path of positions leads to.
pub(super) fn at<'a>(der: &'a [u8], path: &[usize]) -> Option<&'a [u8]> {
    path.iter().try_fold(der, |der, &position| parts(der).get(position).copied())
}

pub(super) fn oid_at(der: &[u8], path: &[usize]) -> Option<String> {
    Some(ObjectIdentifier::from_der(at(der, path)?).ok()?.to_string())
}

pub(super) fn oid(dotted: &str) -> Option<Vec<u8>> {
    ObjectIdentifier::new(dotted).ok()?.to_der().ok()
}

pub(super) fn value(tag: u8, parts: &[&[u8]]) -> Option<Vec<u8>> {
    AnyRef::new(Tag::try_from(tag).ok()?, &parts.concat()).ok()?.to_der().ok()
}
