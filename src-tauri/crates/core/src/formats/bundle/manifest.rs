//! `manifest.xml`: what the bundle holds, with the SHA-256 of every other file.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::archive::Files;
use super::content::{Content, NAMESPACE, Published, sha256};
use super::{deprecations, marks, members, signers, vocabulary};
use crate::base::xml::strict::{check_format, fault, known, only, parsed, value};
use crate::base::xml::write::{DECLARATION, element, given, indented, text};
use crate::base::xml::{Document, Element};
use crate::base::{Error, ErrorCode, Result};
use crate::contract::Contract;
use crate::model::Settings;

pub(crate) const MANIFEST: &str = "manifest.xml";

pub(super) const END: &str = "</manifest>\n";
const FORMAT: u32 = 1;

/// All but the root's end tag, before which the signature goes. `others` are the files that
/// belong to no contract.
pub(super) fn head(content: &Content, others: &Files) -> String {
    let file = |path: &str, bytes: &[u8]| {
        let attributes = vec![("path", given(path)), ("sha256", given(sha256(bytes)))];
        element("file", attributes, String::new())
    };
    let service = |own: &Published| {
        let attributes = vec![
            ("domain", given(&own.domain)),
            ("name", given(&own.name)),
            ("version", given(own.version)),
            ("issuer", given(&own.issuer)),
            ("folder", given(&own.folder)),
        ];
        let actions = own.actions.iter().map(|action| text("action", Vec::new(), action));
        let files = own.contract.files().map(|(path, bytes)| file(&own.path_of(path), bytes));
        element("service", attributes, actions.chain(files).collect())
    };
    let Settings { name, token_service, metadata, dialect, .. } = &content.settings;
    let federation = vec![
        ("name", given(name)),
        ("token-service", given(token_service)),
        ("metadata", metadata.clone()),
        ("dialect", given(dialect)),
    ];
    let mut body = element("federation", federation, String::new());
    body.extend(others.iter().map(|(path, bytes)| file(path, bytes)));
    body.extend(content.services.iter().map(service));
    format!(
        "{DECLARATION}<manifest xmlns=\"{NAMESPACE}\" format=\"{FORMAT}\" date=\"{}\">\n{}",
        content.date,
        indented(&body)
    )
}

pub(super) fn check_kind(document: &Document) -> Result<()> {
    let root = document.root();
    if (root.name(), root.namespace()) != ("manifest", NAMESPACE) {
        let message = "this is not the manifest of an Entente bundle";
        return Err(Error::new(ErrorCode::WrongKind, message)
            .hint("Choose the zip that the federation sent."));
    }
    check_format(root, "bundle", FORMAT)
}

/// Each listed file's SHA-256, by path.
pub(super) fn digests(document: &Document) -> Result<BTreeMap<String, String>> {
    let children = ["federation", "file", "service", "Signature"];
    let root = known(document.root(), &["format", "date"], &children)?;
    let mut digests = BTreeMap::new();
    for file in root.parts("file").chain(root.parts("service").flat_map(|it| it.parts("file"))) {
        let path = parsed(known(file, &["path", "sha256"], &[])?, "path")?;
        if digests.insert(path, parsed(file, "sha256")?).is_some() {
            return Err(fault(file, "this file is listed twice".to_owned()));
        }
    }
    Ok(digests)
}

/// `files` are those that the manifest lists.
pub(super) fn content(document: &Document, mut files: Files, signer: &[u8]) -> Result<Content> {
    let root = document.root();
    let lacks = |what: &str| fault(root, format!("the manifest lists no {what}"));
    let federation = only(root, "federation")?.ok_or_else(|| lacks("federation"))?;
    known(federation, &["name", "token-service", "metadata", "dialect"], &[])?;
    let [name, token_service] =
        ["name", "token-service"].map(|key| parsed::<String>(federation, key));
    let settings = Settings {
        metadata: value(federation, "metadata"),
        dialect: parsed(federation, "dialect")?,
        ..Settings::new(name?, token_service?)
    };
    let attributes = files.get(vocabulary::ATTRIBUTES).ok_or_else(|| lacks("attributes"))?;
    let mut attributes = vocabulary::read_attributes(attributes)?;
    marks::read(&files, &mut attributes)?;
    let (members, signers) = (members::read(&files)?, signers::read(&files, signer)?);
    let deprecations = deprecations::read(&files, &attributes)?;
    let (mut services, mut names) = (Vec::new(), rustc_hash::FxHashSet::default());
    for element in root.parts("service") {
        let own = service(element, &mut files)?;
        if !names.insert(own.qualified_name()) {
            return Err(fault(element, "this service is listed twice".to_owned()));
        }
        services.push(own);
    }
    Ok(Content {
        date: parsed(root, "date")?,
        settings,
        attributes,
        services,
        members,
        signers,
        deprecations,
    })
}

fn service(own: Element, files: &mut Files) -> Result<Published> {
    known(own, &["domain", "name", "version", "issuer", "folder"], &["action", "file"])?;
    let folder: String = parsed(own, "folder")?;
    let file = |file: Element| {
        let path: String = parsed(file, "path")?;
        let inside = path.strip_prefix(&format!("{folder}/")).map(str::to_owned);
        (inside.zip(files.remove(&path)))
            .ok_or_else(|| fault(file, "this file is not in its service's folder".to_owned()))
    };
    let contract = Contract::from_files(own.parts("file").map(file).collect::<Result<_>>()?)?;
    Ok(Published {
        domain: parsed(own, "domain")?,
        name: parsed(own, "name")?,
        version: parsed(own, "version")?,
        issuer: parsed(own, "issuer")?,
        actions: own.parts("action").map(Element::text).collect(),
        contract: Arc::new(contract),
        folder,
    })
}
