//! Mirrors a contract and its imports as files.
//!
//! A location such as `?xsd=1` names no file, so it is respelled to name the copy. Otherwise the
//! promoted contract would still import the original's policies.

use std::ops::Range;
use std::sync::Arc;

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;
use url::Url;

use super::session::Session;
use crate::base::text::unique_name;
use crate::base::{Error, Result, safe_name};
use crate::contract::{Contract, File, MemoryFiles, OpenFile, Reference, Source, kind_of, paths};

/// A file that is fetched, and whose own imports may not be yet.
struct Fetched {
    url: Url,
    path: String,
    source: Arc<Source>,
}

struct Mirror<'a, 'b> {
    session: &'a mut Session<'b>,
    files: Vec<Fetched>,
    /// `None` for an address that gave no contract file.
    paths: FxHashMap<Url, Option<String>>,
}

/// An import that the host does not serve is added to `failures`, and does not stop the rest.
pub(super) fn fetch(
    session: &mut Session,
    url: &Url,
    failures: &mut Vec<Error>,
) -> Result<Contract> {
    let mut mirror = Mirror { session, files: Vec::new(), paths: FxHashMap::default() };
    mirror.take(url)?;
    let mut files = Vec::new();
    while let Some(next) = mirror.files.get(files.len()) {
        let (base, path, source) = (next.url.clone(), next.path.clone(), next.source.clone());
        let (kind, mut respelled) = (kind_of(&source), Vec::new());
        for Reference { span, text, is_list_of_names } in kind.references(&source, base.as_str())? {
            let locations = if is_list_of_names {
                text.split_whitespace().collect()
            } else {
                vec![text.trim()]
            };
            let mut spellings = Vec::new();
            for location in &locations {
                spellings.push(match mirror.respell(&base, &path, location) {
                    Ok(spelling) => spelling,
                    Err(error) if mirror.session.is_spent() => return Err(error),
                    Err(error) => {
                        failures.extend((!is_list_of_names).then_some(error));
                        (*location).to_owned()
                    }
                });
            }
            if spellings != locations {
                respelled.push((span, kind.escape(&spellings.join(" ")).into_owned()));
            }
        }
        let source = match respelled.is_empty() {
            true => source.clone(),
            false => Arc::new(with(&kind.open(&source, base.as_str())?, respelled)),
        };
        files.push(File { path, source });
    }
    let root = files.first().cloned().ok_or_else(|| Error::invalid("nothing was fetched"))?;
    let contract = Contract::gather(root, &MemoryFiles::of(&files)).and_then(Contract::checked);
    contract.map_err(|error| error.named(url.as_str()))
}

impl Mirror<'_, '_> {
    /// Fetches a file, and gives the path of its copy.
    fn take(&mut self, url: &Url) -> Result<String> {
        self.paths.insert(url.clone(), None);
        let (last, bytes) = self.session.get(url)?;
        let path = match self.paths.get(&last) {
            Some(Some(path)) => path.clone(),
            _ => {
                let source = Arc::new(Source::new(bytes));
                let extension = kind_of(&source).open(&source, url.as_str())?.extension;
                let path = self.path_for(&last, extension);
                self.files.push(Fetched { url: last.clone(), path: path.clone(), source });
                path
            }
        };
        self.paths.extend([(url.clone(), Some(path.clone())), (last, Some(path.clone()))]);
        Ok(path)
    }

    /// The location that leads from the file at `path` to the copy of what `location` names.
    fn respell(&mut self, base: &Url, path: &str, location: &str) -> Result<String> {
        let (address, fragment) = location.split_at(location.find('#').unwrap_or(location.len()));
        let url = base.join(address).ok().filter(|url| self.session.may_visit(url));
        let target = match url.filter(|_| !address.is_empty()) {
            Some(url) if !self.paths.contains_key(&url) => Some(self.take(&url)?),
            Some(url) => self.paths.get(&url).cloned().flatten(),
            None => None,
        };
        Ok(match target.filter(|target| !paths::leads_to(path, address, target)) {
            Some(target) => paths::relative(path, &target) + fragment,
            None => location.to_owned(),
        })
    }

    /// The address's own path, with its query folded into a file name that every system takes.
    fn path_for(&self, url: &Url, extension: &str) -> String {
        let step = |step: &str| safe_name(&percent_decode_str(step).decode_utf8_lossy());
        let mut steps: Vec<String> = url.path().split('/').map(step).collect();
        let name = steps.pop().filter(|name| !name.is_empty()).unwrap_or_else(|| "contract".into());
        let query = url.query().filter(|query| !query.eq_ignore_ascii_case("wsdl"));
        let query = query.map(|query| query.replace(|c: char| !c.is_ascii_alphanumeric(), "-"));
        let with_query = query.map_or(name.clone(), |query| format!("{name}-{query}"));
        let (stem, extension) = match (name.rsplit_once('.'), url.query()) {
            (Some((stem, own)), None) => (stem.to_owned(), own),
            _ => (safe_name(&with_query), extension),
        };
        let folder: String =
            steps.iter().filter(|it| !it.is_empty()).map(|it| format!("{it}/")).collect();
        let path = |stem: &str| format!("/{folder}{stem}.{extension}");
        let is_taken =
            |stem: &str| self.files.iter().any(|it| it.path.eq_ignore_ascii_case(&path(stem)));
        path(&unique_name(&stem, is_taken))
    }
}

/// The file with these parts of its text, which are in order, replaced.
fn with(file: &OpenFile, parts: Vec<(Range<usize>, String)>) -> Source {
    let mut text = file.text.to_owned();
    parts.into_iter().rev().for_each(|(span, part)| text.replace_range(span, &part));
    Source::of_text(text, file.encoding)
}
