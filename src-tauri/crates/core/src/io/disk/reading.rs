//! Reading files within the limits.

use std::fs;
use std::io::Read;
use std::path::Path;

use crate::base::limits::{FILE_BYTES, MIB};
use crate::base::{Error, ErrorCode, Result};

/// Refuses folders, and pipes and devices, which could make a reader wait for ever.
pub(crate) fn check_is_file(path: &Path) -> Result<u64> {
    let metadata = fs::metadata(path).map_err(|error| Error::io(path, "read the file", &error))?;
    if metadata.is_file() {
        return Ok(metadata.len());
    }
    let what = if metadata.is_dir() { "a folder, not a file" } else { "not an ordinary file" };
    Err(Error::new(ErrorCode::WrongKind, format!("this is {what}"))
        .hint("Name a file.")
        .in_file(path))
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    if check_is_file(path)? > FILE_BYTES {
        let message = format!("the file is larger than {} MiB", FILE_BYTES / MIB);
        return Err(Error::new(ErrorCode::TooLarge, message)
            .hint("Check that this is the right file, or split it.")
            .in_file(path));
    }
    fs::read(path).map_err(|error| Error::io(path, "read the file", &error))
}

/// Enough of a file to tell its kind.
pub(crate) fn head(path: &Path) -> Vec<u8> {
    first_bytes(path, 4096)
}

/// The first bytes of an ordinary file; none if it cannot be read.
pub(crate) fn first_bytes(path: &Path, length: u64) -> Vec<u8> {
    let mut head = Vec::new();
    let read = |head| fs::File::open(path).and_then(|file| file.take(length).read_to_end(head));
    if path.is_file() && read(&mut head).is_ok() { head } else { Vec::new() }
}
