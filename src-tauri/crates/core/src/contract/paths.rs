//! Paths of contract files, written with `/` on every system.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

pub(crate) fn folder_of(path: &str) -> &str {
    path.rfind('/').map_or("", |slash| &path[..=slash])
}

pub(crate) fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// How many steps two paths have in common at their ends.
pub(crate) fn shared_tail(a: &str, b: &str) -> usize {
    let steps = a.rsplit(['/', '\\']).zip(b.rsplit(['/', '\\']));
    steps.take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count()
}

/// The last so many steps of a path.
pub(crate) fn tail(path: &str, steps: usize) -> &str {
    let cut = path.rmatch_indices('/').nth(steps.saturating_sub(1));
    cut.map_or(path, |(slash, _)| &path[slash + 1..]).trim_start_matches('/')
}

/// The file's name without its extension.
pub(super) fn stem(path: &str) -> &str {
    let name = file_name(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

/// Whether a location is an address or an absolute path. Neither is ever followed.
pub(crate) fn is_absolute(location: &str) -> bool {
    let first = location.split(['/', '\\']).next().unwrap_or_default();
    first.contains(':') || (first.is_empty() && !location.is_empty())
}

/// The file that a relative location may mean.
#[derive(Clone)]
pub(super) struct Target {
    pub path: String,
    /// The length of the highest folder that the location passes through.
    pub top: usize,
}

/// The location as a URI reference, then as it is written.
pub(super) fn targets(importer: &str, location: &str) -> Vec<Target> {
    let mut spellings = vec![percent_decode_str(location).decode_utf8_lossy(), location.into()];
    spellings.dedup();
    spellings
        .iter()
        .filter(|spelling| !is_absolute(spelling))
        .filter_map(|spelling| follow(importer, spelling))
        .collect()
}

/// Where a relative location leads from `importer`.
pub(crate) fn plain_target(importer: &str, location: &str) -> Option<String> {
    let first = targets(importer, location).into_iter().next();
    first.map(|target| target.path).filter(|_| !location.is_empty())
}

/// Whether any tool that follows the location from `importer` arrives at `path`.
pub(crate) fn leads_to(importer: &str, location: &str, path: &str) -> bool {
    targets(importer, location).iter().any(|target| target.path == path)
}

/// The location that leads from one file to another.
pub(crate) fn relative(from: &str, to: &str) -> String {
    const UNSAFE: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    let (mut folder, mut up) = (folder_of(from), String::new());
    while !to.starts_with(folder) {
        folder = folder_of(folder.trim_end_matches('/'));
        up.push_str("../");
    }
    format!("{up}{}", utf8_percent_encode(&to[folder.len()..], UNSAFE))
}

fn follow(importer: &str, location: &str) -> Option<Target> {
    let mut path = folder_of(importer).to_owned();
    let mut top = path.len();
    for step in location.split(['/', '\\']).filter(|step| !["", "."].contains(step)) {
        if step == ".." {
            let above = folder_of(path.strip_suffix('/').filter(|rest| !rest.is_empty())?).len();
            path.truncate(above);
            top = top.min(above);
        } else {
            path.extend([step, "/"]);
        }
    }
    path.pop()?;
    Some(Target { path, top })
}

/// Whether a stored path stays inside the folder that it is written to.
pub(super) fn is_enclosed(path: &str) -> bool {
    path.split(['/', '\\']).all(|step| !["", ".", ".."].contains(&step))
        && !(cfg!(windows) && path.contains(':'))
}
