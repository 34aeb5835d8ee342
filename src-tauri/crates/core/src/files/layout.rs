//! Where contracts are written: `DOMAIN/NAME/`, whatever the names are.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use percent_encoding::percent_encode_byte;
use rustc_hash::{FxHashMap, FxHashSet};

use super::output::{Outputs, holds};
use crate::contract::Contract;
use crate::model::{Domain, Federation, Id, Publication, Service};
use crate::promotion::Promoted;
use crate::text::unique_name;
use crate::{Error, ErrorCode, Result, description};

/// A folder for each service that no other has, even where letter case is ignored.
pub struct Layout(FxHashMap<Id, String>);

impl Layout {
    pub fn of(fed: &Federation) -> Self {
        let (mut folders, mut taken) = (FxHashMap::default(), FxHashSet::default());
        let mut claim = |wanted: String| {
            let folder = unique_name(&wanted, |folder| taken.contains(&folder.to_lowercase()));
            taken.insert(folder.to_lowercase());
            folder
        };
        for (id, domain) in fed.all::<Domain>() {
            folders.insert(id, claim(safe_name(&domain.name)));
        }
        for (id, service) in fed.all::<Service>() {
            let domain = folders.get(&service.domain).cloned().unwrap_or_default();
            folders.insert(id, claim(format!("{domain}/{}", safe_name(&service.name))));
        }
        Self(folders)
    }

    /// Relative, with `/`.
    pub fn folder(&self, service: Id) -> &str {
        self.0.get(&service).map_or("", String::as_str)
    }
}

/// A name as a file name that every system takes. What is unsafe is written as `%XX`.
pub(crate) fn safe_name(name: &str) -> String {
    const LONGEST: usize = 200;
    let stem = name.split('.').next().unwrap_or(name).trim_end().to_uppercase();
    let is_device = ["CON", "PRN", "AUX", "NUL"].contains(&stem.as_str())
        || matches!(
            stem.as_bytes(),
            [b'C', b'O', b'M', b'0'..=b'9'] | [b'L', b'P', b'T', b'0'..=b'9']
        );
    let mut safe = String::new();
    for (at, c) in name.char_indices() {
        let is_edge =
            (at == 0 && (is_device || c == '.')) || (at + 1 == name.len() && ". ".contains(c));
        match u8::try_from(c) {
            Ok(byte) if is_edge || c.is_ascii_control() || r#"%/\:*?"<>|"#.contains(c) => {
                safe += percent_encode_byte(byte)
            }
            _ => safe.push(c),
        }
    }
    safe.truncate(safe.floor_char_boundary(LONGEST));
    safe
}

impl<'a> Outputs<'a> {
    /// The contract's files inside `folder`.
    pub fn promotion(promoted: Promoted, folder: &Path) -> Result<Self> {
        let mut files = Vec::new();
        for file in promoted.files() {
            let path = folder.join(file.path());
            if file.is_changed() && holds(&path, file.original_bytes()) {
                return Err(Error::new(
                    ErrorCode::AlreadyExists,
                    "this is the original contract, which promotion never overwrites",
                )
                .hint("Choose another folder.")
                .in_file(&path));
            }
            files.push((path, file.bytes()));
        }
        Ok(Self::of(files))
    }

    /// A version's files inside `folder/DOMAIN/NAME/vN/`.
    pub fn publication(publication: &Publication, contract: &'a Contract, folder: &Path) -> Self {
        let folder =
            (folder.join(safe_name(&publication.domain)).join(safe_name(&publication.name)))
                .join(format!("v{}", publication.version));
        Self::of(contract.files().map(|(path, bytes)| (folder.join(path), bytes)))
    }

    /// `federation.toml` and the original contracts inside `folder`.
    pub fn description(fed: &'a Federation, folder: &Path) -> Result<Self> {
        let layout = Layout::of(fed);
        let place = |service, path: &str| format!("contracts/{}/{path}", layout.folder(service));
        let text =
            description::write(fed, &|id| Some(place(id, fed.contract_of(fed.get(id)?)?.root())));
        let path = folder.join("federation.toml");
        description::check_size(&path.display().to_string(), &text).map_err(|error| {
            error.hint("It could not be read again. Copy the workspace itself, or export tables.")
        })?;
        let mut files = vec![(path, Cow::from(text.into_bytes()))];
        for (id, service) in fed.all::<Service>() {
            let Some(contract) = fed.contract_of(service) else { continue };
            contract.requirements()?;
            let placed = |(path, bytes)| (folder.join(place(id, path)), Cow::Borrowed(bytes));
            files.extend(contract.files().map(placed));
        }
        Ok(Self::of(files))
    }
}

/// Writes [`Outputs::promotion`], and returns the root file's path.
pub fn save_promotion(promoted: Promoted, folder: &Path) -> Result<PathBuf> {
    Outputs::promotion(promoted, folder)?.write()
}

/// Writes [`Outputs::publication`], and returns the root file's path.
pub fn save_publication(
    publication: &Publication,
    contract: &Contract,
    folder: &Path,
) -> Result<PathBuf> {
    Outputs::publication(publication, contract, folder).write()
}

/// Writes [`Outputs::description`], and returns the description's path.
pub fn export_description(fed: &Federation, folder: &Path) -> Result<PathBuf> {
    Outputs::description(fed, folder)?.write()
}

#[cfg(test)]
mod tests {
    use super::safe_name;

    #[test]
    fn no_name_leaves_its_folder_or_means_a_device() {
        let names = ["..", "a\\..\\b", "CON", "com1.txt", "a:b?", "50%", "Café au lait"];
        let safe =
            ["%2E%2E", "a%5C..%5Cb", "%43ON", "%63om1.txt", "a%3Ab%3F", "50%25", "Café au lait"];
        assert_eq!(names.map(safe_name), safe);
    }
}
