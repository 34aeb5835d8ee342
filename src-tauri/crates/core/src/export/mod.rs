//! The rules in the languages of other engines, and a report for sign-off. No I/O.
//!
//! `docs/exports.md` says what each file means and how to deploy it.

mod checks;
mod datalog;
mod markup;
mod report;
mod tables;
mod xacml;

use std::sync::Arc;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use self::checks::Logic;
pub use self::report::Baseline;
use crate::access::{Access, Guard};
use crate::address::is_uri;
use crate::edit::Use;
use crate::files::Layout;
use crate::limits::EXPORTED_RANGE;
use crate::logic::{Atom, Formula, Set, TooComplex};
use crate::model::{Attribute, Domain, Federation, Id, Keyword, Record, Service};
use crate::text::{count, listing};
use crate::{Error, ErrorCode, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum ExportFormat {
    Xacml,
    Xslt,
    Datalog,
    Cxf,
    Adfs,
    Keycloak,
    Report,
}

impl Keyword for ExportFormat {
    const WORDS: &'static [(Self, &'static str)] = &[
        (Self::Xacml, "xacml"),
        (Self::Xslt, "xslt"),
        (Self::Datalog, "datalog"),
        (Self::Cxf, "cxf"),
        (Self::Adfs, "adfs"),
        (Self::Keycloak, "keycloak"),
        (Self::Report, "report"),
    ];
}

impl ExportFormat {
    /// Whether a file of this name is written only while some agreement lasts.
    pub(crate) fn may_leave(self, name: &str) -> bool {
        let extension = match self {
            Self::Xacml => return name == xacml::AUTHORIZE_FILE,
            Self::Datalog | Self::Report => return false,
            Self::Xslt => ".xsl",
            Self::Cxf => ".jexl",
            Self::Adfs => ".rules",
            Self::Keycloak => ".json",
        };
        name.starts_with("from-") && name.ends_with(extension)
    }
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Request {
    pub format: ExportFormat,
    /// `None` for every domain.
    pub domain: Option<Id>,
    /// Says which loans count in Datalog, and dates the report.
    pub now: Timestamp,
    /// The user's word that something else enforces terms, which a mapping table cannot.
    pub terms_elsewhere: bool,
    /// What the report's changes are measured from.
    pub baseline: Option<Baseline>,
}

impl Request {
    pub fn new(format: ExportFormat, domain: Option<Id>, now: Timestamp) -> Self {
        Self { format, domain, now, terms_elsewhere: false, baseline: None }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Export {
    pub files: Vec<ExportFile>,
    /// What whoever deploys these files must know.
    pub notes: Vec<String>,
    pub(crate) format: ExportFormat,
    /// Those of the domains that it covers, with or without files.
    pub(crate) folders: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExportFile {
    /// Relative, with `/`, and safe on every system.
    pub path: String,
    pub text: String,
}

/// Every file of the export, or an error whose `uses` name all that the format cannot express.
pub fn export(access: &Access, request: &Request) -> Result<Export> {
    let fed = access.federation();
    request.domain.map(|domain| fed.require::<Domain>(domain)).transpose()?;
    let mut draft = Draft {
        access,
        fed,
        request,
        layout: Layout::of(fed),
        export: Export { files: vec![], notes: vec![], format: request.format, folders: vec![] },
        refused: Vec::new(),
        refuses_terms: false,
    };
    let logic = &Logic::of(access);
    match request.format {
        ExportFormat::Xacml => xacml::policies(&mut draft, logic)?,
        ExportFormat::Xslt => xacml::stylesheets(&mut draft, logic)?,
        ExportFormat::Datalog => datalog::write(&mut draft, logic)?,
        ExportFormat::Cxf => tables::cxf::write(&mut draft)?,
        ExportFormat::Adfs => tables::adfs::write(&mut draft, logic)?,
        ExportFormat::Keycloak => tables::keycloak::write(&mut draft, logic)?,
        ExportFormat::Report => report::write(&mut draft)?,
    }
    draft.finish()
}

/// An export in the making.
struct Draft<'a> {
    access: &'a Access,
    fed: &'a Arc<Federation>,
    request: &'a Request,
    layout: Layout,
    export: Export,
    refused: Vec<Use>,
    /// Whether `terms_elsewhere` would lift a refusal.
    refuses_terms: bool,
}

impl Draft<'_> {
    fn covers(&self, domain: Id) -> bool {
        self.request.domain.is_none_or(|wanted| wanted == domain)
    }

    fn domains(&self) -> Vec<Id> {
        self.fed.all::<Domain>().map(|(id, _)| id).filter(|&id| self.covers(id)).collect()
    }

    /// Adds a file, in the folder of `domain` if there is one.
    fn file(&mut self, domain: Option<Id>, name: &str, text: String) {
        let folder = domain.map(|domain| format!("{}/", self.layout.folder(domain)));
        self.export.files.push(ExportFile { path: folder.unwrap_or_default() + name, text });
    }

    fn xml_file(&mut self, domain: Id, name: &str, text: String) {
        let is_foreign = |c| !crate::xml::is_xml_character(c);
        if let Some(line) = text.lines().find(|line| line.contains(is_foreign)) {
            let line = line.trim().escape_debug();
            self.refuse(domain, format!("XML cannot carry a character of the name in `{line}`"));
        }
        self.file(Some(domain), name, text);
    }

    fn note(&mut self, note: impl Into<String>) {
        self.export.notes.push(note.into());
    }

    /// Says which of the services are other people's, since no file permits those.
    fn note_imported(&mut self, services: impl IntoIterator<Item = Id>) {
        let is_imported =
            |id: &Id| self.fed.get::<Service>(*id).is_some_and(|it| it.imported.is_some());
        let mut names: Vec<String> =
            services.into_iter().filter(is_imported).map(|id| self.fed.name_of(id)).collect();
        crate::text::dedupe(&mut names);
        if !names.is_empty() {
            self.note(format!(
                "The rules of imported services are not known, so nothing here permits {}.",
                listing(names, 5)
            ));
        }
    }

    /// Other engines name an attribute by its URI, which must then be one.
    fn check_uri(&mut self, attribute: Id) {
        if let Some(own) = self.fed.get::<Attribute>(attribute).filter(|it| !is_uri(&it.uri)) {
            self.refuse(attribute, format!("claims are named by URI, and `{}` is none", own.uri));
        }
    }

    /// The sets that meet an action's contract on every route, and those that do only at home.
    fn contract_of(&mut self, guard: &Guard) -> [Vec<Set>; 2] {
        if guard.demands_more {
            self.note(
                "Some contracts demand more than claims, such as a password. Those credentials are \
                 not checked here: they count as met at home, and for partners only where \
                 `partners_have` says so.",
            );
        }
        let mut sets = |met: Option<&Result<Formula, TooComplex>>| {
            let met = met.and_then(|met| self.within_limits(guard.service, met.clone()));
            met.map(|formula| formula.sets().to_vec()).unwrap_or_default()
        };
        let (everywhere, mut at_home) = (sets(Some(&guard.contract)), sets(guard.at_home.as_ref()));
        at_home.retain(|set| !everywhere.contains(set));
        let is_too_wide = |atom: &Atom| {
            let is_open = self.access.program().listed_in(*atom).is_none();
            let is_bounded = atom.low != i64::MIN && atom.high != i64::MAX;
            is_open && is_bounded && atom.high.abs_diff(atom.low) >= EXPORTED_RANGE
        };
        if everywhere.iter().chain(&at_home).flatten().any(is_too_wide) {
            self.refuse(
                guard.service,
                format!("its contract has a range of more than {EXPORTED_RANGE} numbers"),
            );
            return Default::default();
        }
        [everywhere, at_home]
    }

    fn refuse(&mut self, id: Id, why: impl std::fmt::Display) {
        self.refused.push(Use {
            id,
            domain: self.fed.domain_of(id),
            noun: self.fed.record(id).map_or("record", Record::noun),
            text: format!("{}: {why}", self.fed.describe(id)),
            goes_too: false,
        });
    }

    /// What `written` gives, unless a search hit a limit.
    fn within_limits<T>(&mut self, id: Id, written: Result<T, TooComplex>) -> Option<T> {
        if written.is_err() {
            self.refuse(id, "its rows combine in more ways than can be written out");
        }
        written.ok()
    }

    fn finish(mut self) -> Result<Export> {
        crate::text::dedupe(&mut self.export.notes);
        crate::text::dedupe_by(&mut self.refused, |refused| refused.text.clone());
        if self.refused.is_empty() {
            let folders = self.domains().into_iter().map(|id| self.layout.folder(id).to_owned());
            self.export.folders = folders.collect();
            return Ok(self.export);
        }
        let (format, things) = (self.request.format.word(), count(self.refused.len(), "thing"));
        let error =
            Error::new(ErrorCode::Inexpressible, format!("{format} cannot express {things}"));
        let hint = "Nothing is exported. Change what is named, or choose another format or domain.";
        let field = self.refuses_terms.then_some("terms");
        Err(Error { uses: self.refused, field, ..error.hint(hint) })
    }
}
