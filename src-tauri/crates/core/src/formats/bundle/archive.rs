//! The zip: the same bytes for the same files, and read back with nothing passed over.

use std::collections::BTreeMap;
use std::io::{Cursor, Read, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, System, ZipArchive, ZipWriter};

use super::content::tampered;
use crate::base::limits::{ARCHIVE_BYTES, FILE_BYTES, FOLDER_FILES, MIB};
use crate::base::{Error, ErrorCode, Result};

pub(super) type Files = BTreeMap<String, Vec<u8>>;

/// Uncompressed, since compressors differ from release to release.
pub(super) fn pack(files: &Files) -> Result<Vec<u8>> {
    let options = SimpleFileOptions::DEFAULT
        .compression_method(CompressionMethod::Stored)
        .last_modified_time(DateTime::default())
        .system(System::Unix)
        .unix_permissions(0o644);
    let write = || -> zip::result::ZipResult<_> {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        for (path, bytes) in files {
            zip.start_file(path, options)?;
            zip.write_all(bytes)?;
        }
        Ok(zip.finish()?.into_inner())
    };
    let zip =
        write().map_err(|cause| Error::invalid(format!("the bundle cannot be packed: {cause}")))?;
    let is_readable = zip.len() as u64 <= ARCHIVE_BYTES
        && files.len() <= FOLDER_FILES
        && files.values().all(|bytes| bytes.len() as u64 <= FILE_BYTES);
    if is_readable { Ok(zip) } else { Err(too_large().hint("Publish fewer or smaller contracts.")) }
}

pub(crate) fn too_large() -> Error {
    let message = format!(
        "a bundle has at most {FOLDER_FILES} files, {} MiB in one and {} MiB in all",
        FILE_BYTES / MIB,
        ARCHIVE_BYTES / MIB
    );
    Error::new(ErrorCode::TooLarge, message).hint("Check that this is the right file.")
}

/// Into memory: nothing is ever unpacked to disk.
pub(super) fn unpack(bytes: &[u8]) -> Result<Files> {
    if bytes.len() as u64 > ARCHIVE_BYTES {
        return Err(too_large());
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|cause| {
        Error::new(ErrorCode::WrongKind, format!("this is not a bundle, or is cut short: {cause}"))
            .hint("Choose the zip that the federation sent, or get it again.")
    })?;
    if archive.len() > FOLDER_FILES {
        return Err(too_large());
    }
    // Of two entries with one name the library shows one, and another tool may unpack the other.
    if entries(bytes, archive.central_directory_start()) != archive.len() {
        return Err(tampered("it holds two files of the same name"));
    }
    let (mut files, mut budget) = (Files::new(), ARCHIVE_BYTES);
    for index in 0..archive.len() {
        let unreadable = |cause| tampered(format!("a file in it cannot be read: {cause}"));
        let entry = archive.by_index(index).map_err(unreadable)?;
        // Finder writes UTF-8 without saying so, and PowerShell parts folders with `\`.
        let path = match std::str::from_utf8(entry.name_raw()) {
            Ok(name) => name.replace('\\', "/"),
            Err(_) => entry.name().map_err(unreadable)?.replace('\\', "/"),
        };
        if !is_enclosed(path.strip_suffix('/').unwrap_or(&path)) || entry.is_symlink() {
            return Err(tampered(format!("`{}` leads out of it", path.escape_debug())));
        }
        // The sizes that an archive states cannot be trusted.
        let (allowed, mut content) = (budget.min(FILE_BYTES), Vec::new());
        (entry.take(allowed + 1).read_to_end(&mut content))
            .map_err(|cause| tampered(format!("`{path}` is damaged: {cause}")))?;
        if content.len() as u64 > allowed {
            return Err(too_large());
        }
        budget -= content.len() as u64;
        let is_folder = path.ends_with('/') && content.is_empty();
        if !is_folder && files.insert(path, content).is_some() {
            return Err(tampered("it holds two files of the same name"));
        }
    }
    Ok(files)
}

/// On any system.
fn is_enclosed(path: &str) -> bool {
    let has_drive = path.as_bytes().get(1) == Some(&b':');
    !has_drive && path.split(['/', '\\']).all(|step| !["", ".", ".."].contains(&step))
}

/// How many headers the central directory has.
fn entries(bytes: &[u8], start: u64) -> usize {
    const FIXED: usize = 46;
    let header_at =
        |at: usize| bytes.get(at..)?.get(..FIXED).filter(|it| it.starts_with(b"PK\x01\x02"));
    let after = |&at: &usize| {
        let header = header_at(at)?;
        let length = |at: usize| usize::from(u16::from_le_bytes([header[at], header[at + 1]]));
        Some(at + FIXED + length(28) + length(30) + length(32))
    };
    std::iter::successors(usize::try_from(start).ok(), after).count().saturating_sub(1)
}
