//! An export in the making.

use std::sync::Arc;

use jiff::Timestamp;

use super::files::{Baseline, ExportFile};
use crate::analysis::access::{Access, Guard};
use crate::analysis::logic::{Atom, Formula, Set, TooComplex};
use crate::base::address::is_uri;
use crate::base::limits::EXPORTED_RANGE;
use crate::base::text::{dedupe, is_xml_character, listing};
use crate::base::{Dependent, Result};
use crate::formats::held::NotHeld;
use crate::formats::layout::Layout;
use crate::model::{Attribute, Domain, Federation, Id, Record, Service};

/// An export in the making.
pub(super) struct ExportBuilder<'a> {
    pub(super) access: &'a Access,
    pub(super) fed: &'a Arc<Federation>,
    /// `None` for every domain.
    pub(super) domain: Option<Id>,
    /// The domains that get no files.
    pub(super) left_out: NotHeld,
    pub(super) now: Timestamp,
    pub(super) terms_elsewhere: bool,
    pub(super) baseline: Option<&'a Baseline>,
    pub(super) signed_files: Option<&'a [(crate::model::SignedFile, String)]>,
    pub(super) as_of: Option<&'a crate::model::Moment>,
    pub(super) layout: Layout,
    pub(super) files: Vec<ExportFile>,
    pub(super) notes: Vec<String>,
    pub(super) refused: Vec<Dependent>,
    /// Whether `terms_elsewhere` would lift a refusal.
    pub(super) refuses_terms: bool,
}

impl ExportBuilder<'_> {
    pub(super) fn covers(&self, domain: Id) -> bool {
        self.domain.is_none_or(|wanted| wanted == domain) && !self.left_out.has(domain)
    }

    pub(super) fn domains(&self) -> Vec<Id> {
        self.fed.all::<Domain>().map(|(id, _)| id).filter(|&id| self.covers(id)).collect()
    }

    /// Adds a file, in the folder of `domain` if there is one.
    pub(super) fn file(&mut self, domain: Option<Id>, name: &str, text: String) {
        let folder = domain.map(|domain| format!("{}/", self.layout.folder(domain)));
        self.files.push(ExportFile { path: folder.unwrap_or_default() + name, text });
    }

    pub(super) fn xml_file(&mut self, domain: Id, name: &str, text: String) {
        let is_not_xml = |c| !is_xml_character(c);
        if let Some(line) = text.lines().find(|line| line.contains(is_not_xml)) {
            let line = line.trim().escape_debug();
            self.refuse(domain, format!("XML cannot carry a character of the name in `{line}`"));
        }
        self.file(Some(domain), name, text);
    }

    pub(super) fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    /// Says which of the services are other people's, since no file permits those.
    pub(super) fn note_imported(&mut self, services: impl IntoIterator<Item = Id>) {
        let is_imported =
            |id: &Id| self.fed.get::<Service>(*id).is_some_and(|it| it.imported.is_some());
        let mut names: Vec<String> =
            services.into_iter().filter(is_imported).map(|id| self.fed.name_of(id)).collect();
        dedupe(&mut names);
        if !names.is_empty() {
            self.note(format!(
                "The rules of imported services are not known, so nothing here permits {}.",
                listing(names, 5)
            ));
        }
    }

    /// Other engines name an attribute by its URI, which must then be one.
    pub(super) fn check_uri(&mut self, attribute: Id) {
        if let Some(own) = self.fed.get::<Attribute>(attribute).filter(|it| !is_uri(&it.uri)) {
            self.refuse(attribute, format!("claims are named by URI, and `{}` is none", own.uri));
        }
    }

    /// The sets that meet an action's contract on every route, and those that do only at home.
    pub(super) fn contract_of(&mut self, guard: &Guard) -> [Vec<Set>; 2] {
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
            let is_wide = |(low, high): (i64, i64)| {
                low != i64::MIN && high != i64::MAX && high.abs_diff(low) >= EXPORTED_RANGE
            };
            is_open && atom.interval().is_some_and(is_wide)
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

    pub(super) fn refuse(&mut self, id: Id, why: impl std::fmt::Display) {
        self.refused.push(Dependent {
            id,
            domain: self.fed.domain_of(id),
            noun: self.fed.record(id).map_or("record", Record::noun),
            text: format!("{}: {why}", self.fed.describe(id)),
            goes_too: false,
        });
    }

    /// What `written` gives, unless a search hit a limit.
    pub(super) fn within_limits<T>(&mut self, id: Id, written: Result<T, TooComplex>) -> Option<T> {
        if written.is_err() {
            self.refuse(id, "its rows combine in more ways than can be written out");
        }
        written.ok()
    }
}
