//! Reading a certificate, so that the user can confirm its fingerprint before it goes on record.

use entente_core::base::signing::CertificateFacts;
use entente_core::model::Purpose;
use entente_core::operations::keys;
use serde::Serialize;
use ts_rs::TS;

use crate::dialogs;
use crate::failure::Outcome;
use crate::job::Job;

#[derive(Serialize, TS)]
pub struct ChosenCertificate {
    base64: String,
    facts: CertificateFacts,
}

pub fn choose_certificate(job: &Job, (): ()) -> Outcome<ChosenCertificate> {
    let path = dialogs::file_to_read(job, "Choose the certificate")?;
    let certificate = keys::read_certificate(&path, None, Purpose::Tokens)?;
    Ok(ChosenCertificate { facts: certificate.facts()?, base64: certificate.base64 })
}
