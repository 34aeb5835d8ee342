//! Bundle files.

use std::path::Path;

use crate::base::limits::ARCHIVE_BYTES;
use crate::base::{Error, ErrorCode, Result};
use crate::formats::bundle::{MANIFEST, SignedBundle, too_large};
use crate::io::disk::{check_is_file, head};

/// Reads a bundle, and checks that it is as its signer wrote it.
#[tracing::instrument(skip_all, fields(?path))]
pub fn read_bundle(path: &Path) -> Result<SignedBundle> {
    if check_is_file(path)? > ARCHIVE_BYTES {
        return Err(too_large().in_file(path));
    }
    let bytes = std::fs::read(path).map_err(|error| Error::io(path, "read the bundle", &error))?;
    SignedBundle::read(&path.display().to_string(), &bytes)
}

/// Whether the file is a zip with a bundle's manifest at its root, or in its top folder.
pub fn is_bundle(path: &Path) -> bool {
    let has_manifest = || {
        let file = std::io::BufReader::new(std::fs::File::open(path).ok()?);
        let mut archive = zip::ZipArchive::new(file).ok()?;
        let mut start = Vec::new();
        let paths = archive.file_names().map(|name| name.unwrap_or_default().replace('\\', "/"));
        let paths = Vec::from_iter(paths);
        let top = crate::formats::bundle::top_folder(paths.iter().map(String::as_str))?;
        let index = paths.iter().position(|path| path.strip_prefix(top) == Some(MANIFEST))?;
        let manifest = archive.by_index(index).ok()?;
        std::io::Read::read_to_end(&mut std::io::Read::take(manifest, 512), &mut start).ok()?;
        memchr::memmem::find(&start, crate::formats::bundle::NAMESPACE.as_bytes())
    };
    super::archive::is_archive(&head(path)) && has_manifest().is_some()
}

/// Refuses a path that holds something else than a bundle, such as the key or the workspace.
fn check_may_hold_bundle(path: &Path) -> Result<()> {
    if !path.is_dir() && (head(path).is_empty() || is_bundle(path)) {
        return Ok(());
    }
    Err(Error::new(ErrorCode::AlreadyExists, "this exists already, and is no bundle")
        .hint("Choose another name.")
        .in_file(path))
}

/// Writes a bundle. It may replace another bundle, but nothing else.
pub fn save_bundle(path: &Path, bytes: &[u8]) -> Result<()> {
    check_may_hold_bundle(path).and_then(|()| super::output::write_file(path, bytes))
}
