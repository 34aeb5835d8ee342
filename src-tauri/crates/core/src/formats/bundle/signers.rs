//! `signers.xml`: the certificates that sign bundles, by which the next one is announced.

use base64::prelude::{BASE64_STANDARD, Engine};
use jiff::Timestamp;

use super::archive::Files;
use super::content::{read_file, write_file};
use crate::base::xml::Element;
use crate::base::xml::strict::{fault, known, optional};
use crate::base::xml::write::text;
use crate::base::{Error, ErrorCode, Result};
use crate::model::{Certificate, Federation, Purpose};

const PATH: &str = "signers.xml";

pub(crate) fn is_for_bundles(certificate: &Certificate) -> bool {
    certificate.owner.is_none() && certificate.purpose == Purpose::Bundles
}

fn on_record(fed: &Federation) -> impl Iterator<Item = &Certificate> {
    fed.all::<Certificate>().map(|(_, own)| own).filter(|own| is_for_bundles(own))
}

fn is(certificate: &Certificate, der: &[u8]) -> bool {
    certificate.base64 == BASE64_STANDARD.encode(der)
}

/// Fails if this signer is on record with a last day, and that is over.
pub(crate) fn check_counts(fed: &Federation, signer: &[u8], now: Timestamp) -> Result<()> {
    let mut own = on_record(fed).filter(|own| is(own, signer));
    let Some(day) = own.find(|own| own.has_lapsed(now)).and_then(|own| own.until) else {
        return Ok(());
    };
    let message = format!("the signer's certificate counted for bundles until {day}");
    Err(Error::new(ErrorCode::Signature, message)
        .hint("The federation must sign the bundle with its next key."))
}

/// Only one of them can speak for the others.
pub(super) fn of(fed: &Federation, signer: &[u8]) -> Vec<Certificate> {
    let is_among = on_record(fed).any(|own| is(own, signer));
    on_record(fed).filter(|_| is_among).cloned().collect()
}

pub(super) fn write(signers: &[Certificate]) -> Option<(String, Vec<u8>)> {
    let line = |own: &Certificate| {
        text("certificate", vec![("until", own.until.map(|day| day.to_string()))], &own.base64)
    };
    (!signers.is_empty())
        .then(|| (PATH.to_owned(), write_file("signers", signers.iter().map(line).collect())))
}

pub(super) fn read(files: &Files, signer: &[u8]) -> Result<Vec<Certificate>> {
    let certificate = |own: Element| {
        let until = optional(known(own, &["until"], &[])?, "until", |day| day.parse().ok())?;
        let found = Certificate::new(None, Purpose::Bundles, &own.text());
        Ok(Certificate { until, ..found.map_err(|error| fault(own, error.message))? })
    };
    let signers = read_file(files, PATH, "signers", |root| {
        let all = known(root, &[], &["certificate"])?.children().map(certificate);
        let all: Vec<Certificate> = all.collect::<Result<_>>()?;
        match all.iter().any(|own| is(own, signer)) {
            true => Ok(all),
            false => Err(fault(root, "the bundle's own signer is not among these".to_owned())),
        }
    })?;
    Ok(signers.unwrap_or_default())
}
