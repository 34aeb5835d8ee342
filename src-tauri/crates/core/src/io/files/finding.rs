//! Finds the contracts among files, folders and archives.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use walkdir::WalkDir;

use super::archive;
use super::contracts::{Disk, source_path};
use super::sources::{STEPS_OF_FILE, Sources};
use crate::base::cancel::Progress;
use crate::base::limits::FOLDER_FILES;
use crate::base::{Error, ErrorCode, Result};
use crate::contract::{
    File, FileRole, FoundContract, FoundContracts, MemoryFiles, Source, is_named_as_contract,
    kind_of, may_be_contract, report, role_of,
};
use crate::formats::import::{HEAD_BYTES, is_large_aggregate};
use crate::io::disk::reading;

/// A file that another of them imports is part of that contract, not one of its own. Fails if
/// one of the paths themselves cannot be read, or if there is no contract at all.
pub fn find_contracts(paths: &[PathBuf], progress: Progress) -> Result<FoundContracts> {
    let (found, nothing) = find_with_parts(paths, progress)?;
    nothing.map_or(Ok(found), Err)
}

/// As [`find_contracts`], but what is only a part of a contract is found too. If there is no whole
/// one, the error that says so comes with it.
#[tracing::instrument(name = "find_contracts", skip_all, fields(paths = paths.len()))]
pub(crate) fn find_with_parts(
    paths: &[PathBuf],
    progress: Progress,
) -> Result<(FoundContracts, Option<Error>)> {
    let (disk, mut found) = (Disk::default(), FoundContracts::default());
    let is_archive = |path: &Path| archive::is_archive(&reading::head(path));
    let chosen = paths.iter().map(|path| {
        let steps = if path.is_dir() || is_archive(path) { 1 } else { STEPS_OF_FILE };
        Ok((source_path(path)?, steps))
    });
    let sources = Sources::of(chosen.collect::<Result<Vec<_>>>()?.into_iter());
    let (mut named, mut within, mut lone_schema) = (Vec::new(), Vec::new(), None);
    for path in paths {
        if path.is_dir() {
            within.extend(folder_files(path)?);
        } else if is_archive(path) {
            found.take_archive(path, &sources.source_of(&source_path(path)?), progress)?;
        } else {
            let file = disk.file(path)?;
            if role_of(&file.source, &path.display().to_string())? != FileRole::Schema {
                disk.contract(path)?;
            } else if paths.len() == 1 {
                lone_schema = disk.contract(path).err();
            }
            named.push(file);
        }
    }
    for (done, path) in within.iter().enumerate() {
        report(progress, done, within.len())?;
        if is_candidate(&path.to_string_lossy(), &reading::head(path)) {
            disk.file(path)
                .map_or_else(|error| found.failures.push(error), |file| named.push(file));
        }
    }
    found.take_roots(named, &disk, &|path| sources.source_of(path), progress)?;
    let none_here = |path: &PathBuf| {
        Error::new(ErrorCode::WrongKind, "there is no contract here")
            .hint("Choose a WSDL, a WS-Policy document, or a folder or zip that holds some.")
            .in_file(path)
    };
    let why = lone_schema.or_else(|| found.failures.first().cloned());
    let nothing =
        why.or_else(|| paths.first().map(none_here)).filter(|_| found.contracts.is_empty());
    Ok((found, nothing))
}

/// Whether a path is for [`find_contracts`], rather than a file to import.
pub fn may_hold_contracts(path: &Path) -> bool {
    let is_contract = |bytes: Vec<u8>| {
        if archive::is_archive(&bytes) {
            return !crate::formats::import::table::is_workbook(&bytes);
        }
        // Metadata mentions WS-Policy too, so only XML that is broken is judged by its words.
        let source = Source::new(bytes);
        let failure = role_of(&source, "").err();
        failure.is_none_or(|error| kind_of(&source).was_meant(&source, &error))
    };
    is_named_as_contract(&path.to_string_lossy())
        || (!is_large_aggregate(&reading::first_bytes(path, HEAD_BYTES))
            && reading::read_bytes(path).map_or(true, is_contract))
}

fn folder_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let is_shown = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !is_hidden(&entry.file_name().to_string_lossy())
    };
    let mut files = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_shown) {
        let entry = entry.map_err(|error| {
            let path = error.path().unwrap_or(folder).to_owned();
            Error::io(&path, "read the folder", &error.into())
        })?;
        if files.len() == FOLDER_FILES {
            let message = format!("this folder holds more than {FOLDER_FILES} files");
            return Err(Error::new(ErrorCode::TooLarge, message)
                .hint("Choose the folder that holds the contracts.")
                .in_file(folder));
        }
        files.push(entry.into_path());
    }
    Ok(files)
}

fn is_hidden(name: &str) -> bool {
    name.starts_with('.') || name == "__MACOSX"
}

fn is_candidate(path: &str, head: &[u8]) -> bool {
    is_named_as_contract(path) || may_be_contract(head)
}

impl FoundContracts {
    fn take_archive(&mut self, path: &Path, shown: &str, progress: Progress) -> Result<()> {
        let files = archive::read(path, |name, head| {
            !name.split('/').any(is_hidden) && is_candidate(name, head)
        })?;
        let file = |(path, bytes)| File { path, source: Arc::new(Source::new(bytes)) };
        let files: Vec<File> = files.into_iter().map(file).collect();
        let (source, mut inside) = (MemoryFiles::of(&files), Self::default());
        inside.take_roots(files, &source, &|name| format!("{shown}/{name}"), progress)?;
        self.files.append(&mut inside.files);
        let outer = |name: &str| format!("{}/{name}", path.display());
        let placed = |found: FoundContract| FoundContract { origin: outer(&found.origin), ..found };
        self.contracts.extend(inside.contracts.into_iter().map(placed));
        self.failures.extend(inside.failures.into_iter().map(|error| {
            let name = outer(error.place.as_ref().map_or("", |place| &place.file));
            error.named(&name)
        }));
        Ok(())
    }
}
