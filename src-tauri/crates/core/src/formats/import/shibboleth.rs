//! Shibboleth: a service provider's attribute map, and an identity provider's attribute registry
//! or resolver.

use super::errors::{malformed, wrong_kind};
use super::importer::{Holds, Importer, Input};
use super::part::{DeclaredAttribute, ImportPart, child_text, outermost, required};
use super::properties;
use crate::base::Result;
use crate::base::text::{count, dedupe, listing};
use crate::base::xml::Element;

pub(crate) const SHIBBOLETH: Importer = Importer {
    title: "Shibboleth attributes",
    holds: Holds::Attributes,
    part_noun: "part",
    is_one_whole: false,
    advised_as: "a Shibboleth attribute map or registry",
    listed_as: "Shibboleth",
    read: |input, notes| match input {
        Input::Xml(root) => Ok(read(root, notes)?.map(|part| vec![part])),
        Input::Text(text) if may_be_rule(text) => Ok(Some(vec![read_rule(text, notes)?])),
        _ => Ok(None),
    },
};

fn read(root: Element, notes: &mut Vec<String>) -> Result<Option<ImportPart>> {
    let mut part = ImportPart::default();
    match root.name() {
        "Attributes" if is_map(root) => read_map(root, &mut part, notes)?,
        "AttributeResolver" => read_resolver(root, &mut part, notes)?,
        "beans" => {
            read_registry(root, &mut part, notes)?;
            let imports = root.parts("import").filter_map(|import| import.get("resource"));
            let imports: Vec<String> = imports.collect();
            if !imports.is_empty() {
                let files = listing(&imports, 8);
                let hint = format!("It refers to {files}: import those one by one.");
                if part.attributes.is_empty() {
                    return Err(wrong_kind("this file declares no attributes itself").hint(hint));
                }
                notes.push(hint);
            }
            if part.attributes.is_empty() {
                return Ok(None);
            }
        }
        _ => return Ok(None),
    }
    if part.attributes.is_empty() {
        notes.push("This file names no attributes. The attribute registry may.".to_owned());
    }
    Ok(Some(part))
}

fn is_map(root: Element) -> bool {
    root.namespace().contains("shibboleth")
        || root.children().any(|entry| entry.get("name").and(entry.get("id")).is_some())
}

fn read_map(root: Element, part: &mut ImportPart, notes: &mut Vec<String>) -> Result<()> {
    for entry in root.parts("Attribute") {
        let declared =
            DeclaredAttribute::new(&required(entry, "name")?, entry.get("id").as_deref());
        // Like a token, an entry may split its claim type in two.
        let space = entry.get("nameFormat").filter(|space| space.starts_with("http"));
        let declared = match space.filter(|_| !declared.uri.contains(':')) {
            Some(space) => {
                let uri = format!("{}/{}", space.trim_end_matches('/'), declared.uri);
                DeclaredAttribute { uri, ..declared }
            }
            None => declared,
        };
        part.declare(declared.at(entry));
    }
    let document = root.document;
    let comments = document.comments().iter().filter_map(|at| document.text.get(at.clone()));
    let disabled: usize = comments.map(|comment| comment.matches("<Attribute ").count()).sum();
    if disabled > 0 {
        notes.push(format!("Commented out, and so not read: {}.", count(disabled, "attribute")));
    }
    Ok(())
}

fn read_registry(root: Element, part: &mut ImportPart, notes: &mut Vec<String>) -> Result<()> {
    for rule in outermost(root, |element| matches!(element.name(), "props" | "map")) {
        let get = |key: &str| {
            let entry = rule.children().find(|entry| entry.get("key").as_deref() == Some(key))?;
            let value = entry.get("value").unwrap_or_else(|| entry.text().trim().to_owned());
            Some(value).filter(|value| !value.is_empty())
        };
        if get("transcoder").is_none() && get("saml2.name").is_none() {
            continue;
        }
        part.declare(transcoding_rule(get, rule.line(), notes)?);
    }
    Ok(())
}

/// Whether the text is one rule of a registry, as a Java properties file.
fn may_be_rule(text: &str) -> bool {
    let is_transcoder = |line: &str| {
        let rest = line.trim_start().strip_prefix("transcoder");
        rest.is_some_and(|rest| rest.trim_start().starts_with(['=', ':']))
    };
    text.split(['\r', '\n']).any(is_transcoder)
}

fn read_rule(text: &str, notes: &mut Vec<String>) -> Result<ImportPart> {
    let properties = properties::parse(text);
    let get = |key: &str| properties.get(key).filter(|value| !value.is_empty()).cloned();
    let mut part = ImportPart::default();
    part.declare(transcoding_rule(get, 1, notes)?);
    Ok(part)
}

fn transcoding_rule(
    get: impl Fn(&str) -> Option<String>,
    line: u32,
    notes: &mut Vec<String>,
) -> Result<DeclaredAttribute> {
    let id = get("id").ok_or_else(|| malformed(line, "this rule has no `id`", "Give it one."))?;
    let names = ["saml2.name", "saml1.name", "oidc.name", "cas.name"];
    let names: Vec<String> = names.into_iter().filter_map(&get).collect();
    let english = |key: &str| get(&format!("{key}.en")).or_else(|| get(key));
    let declared = DeclaredAttribute { line: Some(line), ..encoded(&id, names, notes) };
    Ok(declared.described(english("displayName"), english("description")))
}

fn read_resolver(root: Element, part: &mut ImportPart, notes: &mut Vec<String>) -> Result<()> {
    let mut unnamed = Vec::new();
    for definition in root.children().filter(|child| child.name() == "AttributeDefinition") {
        let id = required(definition, "id")?;
        let mut encoders: Vec<Element> =
            definition.children().filter(|child| child.name() == "AttributeEncoder").collect();
        encoders.sort_by_key(|encoder| !encoder.attributes().any(|a| a.value().contains("SAML2")));
        let names: Vec<String> = encoders.iter().filter_map(|it| it.get("name")).collect();
        if names.is_empty() {
            unnamed.push(id);
            continue;
        }
        let text = |name| child_text(definition, name);
        let declared = encoded(&id, names, notes).at(definition);
        part.declare(declared.described(text("DisplayName"), text("DisplayDescription")));
    }
    if !unnamed.is_empty() {
        let ids = listing(unnamed, 8);
        notes.push(format!("Left out, as only the attribute registry gives their names: {ids}."));
    }
    Ok(())
}

/// One attribute that has a name for each protocol, the preferred one first.
fn encoded(id: &str, mut names: Vec<String>, notes: &mut Vec<String>) -> DeclaredAttribute {
    dedupe(&mut names);
    let uri = if names.is_empty() { id.to_owned() } else { names.remove(0) };
    if !names.is_empty() {
        notes
            .push("An attribute with a name for each protocol is taken by its SAML 2 name.".into());
    }
    DeclaredAttribute { aliases: names, ..DeclaredAttribute::new(&uri, Some(id)) }
}
