//! Where each promoted file goes, so that its importers find it on a case-sensitive disk.

use rustc_hash::FxHashSet;

use crate::contract::diagnostic::{Diagnostic, DiagnosticCode};
use crate::contract::paths;
use crate::contract::reading::ParsedContract;

/// The path of each file. One that was found elsewhere than its import says goes where that says,
/// if it can; the imports that still lead nowhere are respelled.
pub(crate) fn paths(reading: &ParsedContract) -> Vec<String> {
    let mut placed = Vec::from_iter(reading.files.iter().map(|file| file.path.clone()));
    let mut taken = FxHashSet::from_iter(placed.iter().map(|path| path.to_lowercase()));
    let mut is_settled = vec![false; placed.len()];
    [0].iter().chain(&reading.beside).for_each(|&file| is_settled[file] = true);
    for link in &reading.links {
        if std::mem::replace(&mut is_settled[link.to], true) {
            continue;
        }
        let (importer, own) = (&placed[link.from], &placed[link.to]);
        let wanted = match paths::plain_target(importer, &link.location) {
            _ if paths::leads_to(importer, &link.location, own) => continue,
            Some(target) if is_file_name(&link.location) => target,
            // It was found among the files beside its importer, and stays among them.
            _ => format!("{}{}", paths::folder_of(importer), paths::file_name(own)),
        };
        if wanted.to_lowercase() == own.to_lowercase() || taken.insert(wanted.to_lowercase()) {
            placed[link.to] = wanted;
        }
    }
    placed
}

/// A policy's name, or `service?xsd=1`, is no place for a file.
pub(crate) fn is_file_name(location: &str) -> bool {
    paths::file_name(location).contains('.') && !location.contains(['?', '*', '"', '<', '>', '|'])
}

pub(crate) fn notes(
    reading: &ParsedContract,
    placed: &[String],
) -> impl Iterator<Item = Diagnostic> {
    let moved = reading.files.iter().zip(placed).filter(|(file, path)| file.path != **path);
    moved.map(|(file, path)| {
        let message =
            format!("`{}` is written as `{path}`, where its import looks for it", file.path);
        Diagnostic { hint: None, ..Diagnostic::new(DiagnosticCode::Moved, message, "") }
    })
}
