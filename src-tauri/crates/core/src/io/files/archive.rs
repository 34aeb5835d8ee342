//! Zip archives, read into memory within the limits. Nothing is unpacked to disk.

use std::collections::BTreeMap;
use std::io::{BufReader, Read};
use std::path::{Component, Path};

use zip::ZipArchive;

use crate::base::limits::{ARCHIVE_BYTES, FILE_BYTES, FOLDER_FILES, MIB};
use crate::base::{Error, ErrorCode, Result};

pub(super) fn is_archive(head: &[u8]) -> bool {
    head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06")
}

/// The files whose paths and first bytes `is_wanted` takes, by path.
pub(super) fn read(
    path: &Path,
    is_wanted: impl Fn(&str, &[u8]) -> bool,
) -> Result<BTreeMap<String, Vec<u8>>> {
    const HEAD: u64 = 4096;
    let damaged = |cause: &dyn std::fmt::Display| {
        Error::new(ErrorCode::Malformed, format!("this archive cannot be read: {cause}"))
            .hint("Unpack it yourself and add the folder, or get the archive again.")
            .in_file(path)
    };
    let too_large = || {
        let message = format!(
            "this archive holds more than {FOLDER_FILES} files, {} MiB in one or {} MiB in all",
            FILE_BYTES / MIB,
            ARCHIVE_BYTES / MIB
        );
        Error::new(ErrorCode::TooLarge, message)
            .hint("Unpack it yourself and add what you need.")
            .in_file(path)
    };
    let file =
        std::fs::File::open(path).map_err(|error| Error::io(path, "read the archive", &error))?;
    let mut archive = ZipArchive::new(BufReader::new(file)).map_err(|error| damaged(&error))?;
    if archive.len() > FOLDER_FILES {
        return Err(too_large());
    }
    let (mut files, mut budget) = (BTreeMap::new(), ARCHIVE_BYTES);
    for index in 0..archive.len() {
        let mut entry = archive.by_index(index).map_err(|error| damaged(&error))?;
        if !entry.is_file() {
            continue;
        }
        let written = entry.name().map_err(|error| damaged(&error))?.replace('\\', "/");
        let name = enclosed(&written)
            .ok_or_else(|| damaged(&format!("the path `{written}` leaves it")))?;
        let mut bytes = Vec::new();
        entry.by_ref().take(HEAD).read_to_end(&mut bytes).map_err(|error| damaged(&error))?;
        if is_wanted(&name, &bytes) {
            // The sizes that an archive states cannot be trusted.
            let allowed = budget.min(FILE_BYTES);
            entry.take(allowed + 1).read_to_end(&mut bytes).map_err(|error| damaged(&error))?;
            if bytes.len() as u64 > allowed {
                return Err(too_large());
            }
            budget -= bytes.len() as u64;
            files.insert(name, bytes);
        }
    }
    Ok(files)
}

fn enclosed(name: &str) -> Option<String> {
    let steps = Path::new(name).components().filter(|step| *step != Component::CurDir);
    let steps: Option<Vec<&str>> = steps
        .map(|step| if let Component::Normal(step) = step { step.to_str() } else { None })
        .collect();
    steps.filter(|steps| !steps.is_empty()).map(|steps| steps.join("/"))
}
