//! Key, certificate and proposal files.

use std::io::Write;
use std::path::{Path, PathBuf};

use jiff::Timestamp;
use tempfile::NamedTempFile;

use super::output::{check_may_hold, write_file};
use crate::base::encoding::Encoding;
use crate::base::signing::{Signer, certificate_in, generate_key};
use crate::base::{Error, ErrorCode, Result};
use crate::formats::proposal::IncomingProposal;
use crate::io::disk::{draft_beside, draft_inside, read_bytes};
use crate::model::{Certificate, Id, Purpose};

/// Writes a new `key.pem`, which only its owner can read, and `cert.pem`. Never overwrites.
pub fn create_key(folder: &Path, name: &str, now: Timestamp) -> Result<[PathBuf; 2]> {
    let paths = ["key.pem", "cert.pem"].map(|file| folder.join(file));
    if let Some(taken) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
        return Err(Error::new(ErrorCode::AlreadyExists, "this file exists already")
            .hint("Choose another folder: partners know you by the key that is there.")
            .in_file(taken));
    }
    let files = generate_key(name, now)?;
    std::fs::create_dir_all(folder)
        .map_err(|error| Error::io(folder, "create the folder", &error))?;
    let draft = |path: &Path, text: &str, draft: std::io::Result<NamedTempFile>| {
        let write = |mut draft: NamedTempFile| {
            draft.as_file_mut().write_all(text.as_bytes())?;
            draft.as_file().sync_all().map(|()| draft)
        };
        draft.and_then(write).map_err(|error| Error::io(path, "write the file", &error))
    };
    let place = |draft: NamedTempFile, path: &Path| {
        draft.persist_noclobber(path).map_err(|it| Error::io(path, "write the file", &it.error))
    };
    let key = draft(&paths[0], &files.key, draft_inside(folder, 0o600))?;
    let certificate = draft(&paths[1], &files.certificate, Ok(draft_beside(&paths[1])?))?;
    place(key, &paths[0])?;
    // Half a pair would only be in the way of the next try.
    place(certificate, &paths[1]).inspect_err(|_| drop(std::fs::remove_file(&paths[0])))?;
    Ok(paths)
}

/// Reads a PEM, DER or PKCS#12 key. A certificate that is neither given nor in the key's own file is
/// looked for as `cert.pem` beside it.
pub fn read_signer(
    key: &Path,
    certificate: Option<&Path>,
    password: Option<&str>,
) -> Result<Signer> {
    let read = |paths: &[&Path]| {
        let files = paths.iter().map(|path| Ok((path.display().to_string(), read_bytes(path)?)));
        Signer::from_files(&files.collect::<Result<Vec<_>>>()?, password)
    };
    let beside = key.with_file_name("cert.pem");
    // Among several keys, only a certificate that is given chooses.
    let is_missing =
        |error: &Error| error.code == ErrorCode::NoCertificate && error.field.is_none();
    match read(&Vec::from_iter([key].into_iter().chain(certificate))) {
        Err(error) if certificate.is_none() && is_missing(&error) && beside.is_file() => {
            // One that is another key's leaves this key without, which the app then asks for.
            read(&[key, &beside])
                .map_err(|why| Error { message: format!("{} ({why})", error.message), ..error })
        }
        other => other,
    }
}

/// Reads a proposal, and checks that it is as its signer wrote it.
#[tracing::instrument(skip_all, fields(?path))]
pub fn read_proposal(path: &Path) -> Result<IncomingProposal> {
    IncomingProposal::read(&path.display().to_string(), &read_bytes(path)?)
}

/// Whether a file claims to be a proposal, be it a damaged or re-encoded one.
pub fn is_proposal(path: &Path) -> bool {
    // What tells is ASCII, so this reads it in UTF-16 too, and drops a byte order mark.
    let mut head = crate::io::disk::head(path);
    head.retain(|byte| (1..0x80).contains(byte));
    head.trim_ascii_start().starts_with(b"<")
        && memchr::memmem::find(&head, b"urn:entente:proposal").is_some()
}

/// Refuses a path that holds something else than a proposal, such as the key or the workspace.
pub fn check_may_hold_proposal(path: &Path) -> Result<()> {
    check_may_hold(path, "proposal", is_proposal)
}

/// Writes a signed proposal. It may replace another proposal, but nothing else.
pub fn save_proposal(path: &Path, text: &str) -> Result<()> {
    check_may_hold_proposal(path).and_then(|()| write_file(path, text.as_bytes()))
}

/// Reads an X.509 certificate in DER, PEM, PKCS#7 or bare base64. Of a chain in any order, it takes
/// the one that issued no other.
pub fn read_certificate(path: &Path, owner: Option<Id>, purpose: Purpose) -> Result<Certificate> {
    let bytes = read_bytes(path)?;
    if let Some(found) = certificate_in(&path.display().to_string(), &bytes) {
        let certificate = found.and_then(|der| Certificate::from_der(owner, purpose, &der));
        return certificate.map_err(|error| error.in_file(path));
    }
    let as_text = |not_der| {
        let text = Encoding::of_text(&bytes).decode(&bytes).map_err(|_| not_der)?;
        Certificate::new(owner, purpose, &text)
    };
    Certificate::from_der(owner, purpose, &bytes).or_else(as_text).map_err(|it| it.in_file(path))
}
