//! `members.xml`, which lists every member and every former one,
//! and a file under `borders/` for each border summary.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::archive::Files;
use super::content::{Member, Members, read_file, write_file};
use crate::base::xml::Element;
use crate::base::xml::strict::{fault, known, only, parsed, value};
use crate::base::xml::write::{element, given};
use crate::base::{Result, safe_name};
use crate::formats::border::{read_summary, write_summary};
use crate::formats::layout::FileNames;
use crate::model::{Border, BorderSummary, Departure, Domain, Federation};

const PATH: &str = "members.xml";

pub(super) fn of(fed: &Federation) -> Members {
    let summaries = fed.all::<Border>().map(|(_, it)| (it.domain, &it.summary));
    let summaries = FxHashMap::from_iter(summaries);
    let member = |(id, domain): (_, &Domain)| Member {
        name: domain.name.clone(),
        summary: summaries.get(&id).copied().cloned(),
    };
    let mut present = Vec::from_iter(fed.all::<Domain>().map(member));
    present.sort_by(|a, b| a.name.cmp(&b.name));
    let left = fed.all::<Departure>().map(|(_, own)| &own.name);
    let former = left.filter(|name| present.binary_search_by(|it| it.name.cmp(name)).is_err());
    let former = BTreeSet::from_iter(former).into_iter().cloned().collect();
    Members { present, former }
}

pub(super) fn write(members: &Members) -> Files {
    let (mut files, mut names, mut list) = (Files::new(), FileNames::default(), String::new());
    for Member { name, summary } in &members.present {
        let path = summary.as_ref().map(|summary| {
            let path = names.claim(&format!("borders/{}", safe_name(name))) + ".xml";
            files.insert(path.clone(), write_file("border", write_summary(summary)));
            path
        });
        list += &element("member", vec![("name", given(name)), ("border", path)], String::new());
    }
    for name in &members.former {
        list += &element("former", vec![("name", given(name))], String::new());
    }
    files.insert(PATH.to_owned(), write_file("members", list));
    files
}

/// `None` for a bundle that lists none.
pub(super) fn read(files: &Files) -> Result<Option<Members>> {
    read_file(files, PATH, "members", |root| {
        known(root, &[], &["member", "former"])?;
        let (mut names, mut paths) = (FxHashSet::default(), FxHashSet::default());
        let mut present = Vec::new();
        for member in root.parts("member") {
            let name: String = parsed(known(member, &["name", "border"], &[])?, "name")?;
            let path = value(member, "border");
            if !names.insert(name.clone()) || path.clone().is_some_and(|it| !paths.insert(it)) {
                return Err(fault(member, "this member or its summary is listed twice".to_owned()));
            }
            let summary = path.map(|path| summary(files, &path, member)).transpose()?;
            present.push(Member { name, summary });
        }
        let mut former = Vec::new();
        for member in root.parts("former") {
            let name: String = parsed(known(member, &["name"], &[])?, "name")?;
            if !names.insert(name.clone()) {
                return Err(fault(member, "this member is listed twice".to_owned()));
            }
            former.push(name);
        }
        Ok(Members { present, former })
    })
}

fn summary(files: &Files, path: &str, member: Element) -> Result<Arc<BorderSummary>> {
    let found = read_file(files, path, "border", |root| {
        let summary = only(known(root, &[], &["summary"])?, "summary")?;
        read_summary(summary.ok_or_else(|| fault(root, "`border` lacks `summary`".to_owned()))?)
    })?;
    found.map(Arc::new).ok_or_else(|| fault(member, format!("the manifest lists no `{path}`")))
}
