//! A bundle that Finder or Explorer has unpacked and zipped again.

use std::collections::BTreeMap;

use icu_normalizer::ComposingNormalizerBorrowed;

use super::archive::Files;
use super::manifest::MANIFEST;

/// What a file manager adds by itself. It is never read.
fn is_litter(path: &str) -> bool {
    let name = path.rsplit('/').next().unwrap_or(path);
    path.split('/').any(|step| step == "__MACOSX")
        || name.starts_with("._")
        || [".DS_Store", "Thumbs.db", "desktop.ini"].iter().any(|it| name.eq_ignore_ascii_case(it))
}

/// The folder that holds the manifest and all else: `top/`, or nothing.
pub(crate) fn top_folder<'a>(paths: impl Iterator<Item = &'a str> + Clone) -> Option<&'a str> {
    let mut files = paths.filter(|path| !is_litter(path) && !path.ends_with('/'));
    let folders = files.clone().filter_map(|path| path.strip_suffix(MANIFEST));
    let top = folders.filter(|it| it.is_empty() || it.ends_with('/')).min_by_key(|it| it.len())?;
    files.all(|path| path.starts_with(top)).then_some(top)
}

pub(super) fn without_top_folder(files: Files) -> Files {
    let top = top_folder(files.keys().map(String::as_str)).unwrap_or_default().to_owned();
    let inside = |(path, bytes): (String, _)| Some((path.strip_prefix(&top)?.to_owned(), bytes));
    files.into_iter().filter_map(inside).collect()
}

/// Drops litter that the manifest does not list, and spells accents as it does: macOS has them
/// decomposed.
pub(super) fn as_listed(files: &mut Files, listed: &BTreeMap<String, String>) {
    files.retain(|path, _| listed.contains_key(path) || !is_litter(path));
    let composed =
        |path: &String| ComposingNormalizerBorrowed::new_nfc().normalize(path).replace('\\', "/");
    let strays = files.keys().filter(|path| !listed.contains_key(*path));
    let strays: BTreeMap<String, String> =
        strays.map(|path| (composed(path), path.clone())).collect();
    for path in listed.keys() {
        let stray = strays.get(&composed(path)).filter(|_| !files.contains_key(path));
        if let Some(bytes) = stray.and_then(|stray| files.remove(stray)) {
            files.insert(path.clone(), bytes);
        }
    }
}
