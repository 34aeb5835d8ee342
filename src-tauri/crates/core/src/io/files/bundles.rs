//! Bundle files.

use std::path::Path;

use super::output::{check_may_hold, write_file};
use crate::base::limits::ARCHIVE_BYTES;
use crate::base::{Error, Result};
use crate::formats::bundle::{MANIFEST, NAMESPACE, SignedBundle, too_large, top_folder};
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
        let top = top_folder(paths.iter().map(String::as_str))?;
        let index = paths.iter().position(|path| path.strip_prefix(top) == Some(MANIFEST))?;
        let manifest = archive.by_index(index).ok()?;
        std::io::Read::read_to_end(&mut std::io::Read::take(manifest, 512), &mut start).ok()?;
        memchr::memmem::find(&start, NAMESPACE.as_bytes())
    };
    super::archive::is_archive(&head(path)) && has_manifest().is_some()
}

/// Writes a bundle. It may replace another bundle, but nothing else.
pub fn save_bundle(path: &Path, bytes: &[u8]) -> Result<()> {
    check_may_hold(path, "bundle", is_bundle).and_then(|()| write_file(path, bytes))
}
