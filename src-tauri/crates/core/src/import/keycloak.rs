//! Keycloak realm exports: roles and groups as values, and what protocol mappers issue.

use serde_json::Value;

use super::part::{Declared, Part};
use super::{KINDS, wrong_kind};
use crate::limits::{JSON_OBJECTS, JSON_VALUES};
use crate::text::dedupe;
use crate::{Error, ErrorCode, Place, Result};

pub(super) fn may_be(text: &str) -> bool {
    let text = text.trim_start();
    let object = text.strip_prefix('[').unwrap_or(text).trim_start().strip_prefix('{');
    object.is_some_and(|inside| inside.trim_start().starts_with(['"', '}']))
}

/// Parsed, a file of tiny values takes a hundred times its size in memory. Punctuation inside
/// strings counts too, which errs on the safe side.
fn check_size(text: &str) -> Result<()> {
    let objects = memchr::memchr_iter(b'{', text.as_bytes()).nth(JSON_OBJECTS);
    if objects
        .or_else(|| memchr::memchr2_iter(b',', b'[', text.as_bytes()).nth(JSON_VALUES))
        .is_none()
    {
        return Ok(());
    }
    let message = format!("this JSON has more than {JSON_OBJECTS} objects or {JSON_VALUES} values");
    Err(Error::new(ErrorCode::TooLarge, message).hint("Export the realm without its users."))
}

pub(super) fn read(text: &str, notes: &mut Vec<String>) -> Result<Vec<Part>> {
    check_size(text)?;
    let json: Value = serde_json::from_str(text).map_err(|error| {
        let place = Place::line("", error.line() as u32);
        Error::new(ErrorCode::Malformed, format!("not well-formed JSON: {error}"))
            .hint("Export the realm again. A template must be filled in first.")
            .at(Place { column: Some(error.column() as u32), ..place })
    })?;
    let realms = json.as_array().map_or(std::slice::from_ref(&json), Vec::as_slice);
    let is_realm = |realm: &&Value| {
        realm["realm"].is_string()
            || realm["roles"]["realm"].is_array()
            || realm["protocolMappers"].is_array()
            || list(&realm["groups"]).any(|group| group["path"].is_string())
    };
    let parts: Vec<Part> = realms.iter().filter(is_realm).map(|r| read_realm(r, notes)).collect();
    if parts.is_empty() {
        return Err(wrong_kind("this JSON is not a Keycloak realm export").hint(KINDS));
    }
    Ok(parts)
}

fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

fn text(value: &Value) -> Option<&str> {
    value.as_str().filter(|text| !text.trim().is_empty())
}

fn read_realm(realm: &Value, notes: &mut Vec<String>) -> Part {
    let mut part = Part::named(text(&realm["realm"]).unwrap_or("realm"));
    let (roles, mut groups) = (roles_of(realm, notes), Vec::new());
    collect_groups(&realm["groups"], "", &mut groups);
    let groups_by = |path: bool| -> Vec<String> {
        groups.iter().map(|(name, full)| if path { full } else { name }.clone()).collect()
    };
    let listed = |uri: &str, mut values: Vec<String>| {
        dedupe(&mut values);
        // An export made without roles or groups says nothing of their values.
        Declared { values: (!values.is_empty()).then_some(values), ..Declared::new(uri, None) }
    };
    let holders = ["clients", "clientScopes", "clientTemplates"].map(|key| list(&realm[key]));
    let holders = holders.into_iter().flatten().chain([realm]);
    let (mut has_roles, mut has_groups, mut others) = (false, false, Vec::new());
    for mapper in holders.flat_map(|holder| list(&holder["protocolMappers"])) {
        let (kind, config) =
            (text(&mapper["protocolMapper"]).unwrap_or_default(), &mapper["config"]);
        let Some(uri) = text(&config["attribute.name"]).or(text(&config["claim.name"])) else {
            continue;
        };
        if kind == "saml-role-list-mapper" {
            has_roles = true;
            part.declare(listed(uri, roles.clone()));
        } else if kind.ends_with("group-membership-mapper") {
            has_groups = true;
            let full = &config["full.path"];
            part.declare(listed(uri, groups_by(full == "true" || full == true)));
        } else if kind.ends_with("role-mapper") {
            notes
                .push("OpenID Connect role claims are taken as the one attribute of roles.".into());
        } else {
            others.push(Declared::new(uri, text(&config["friendly.name"])));
        }
    }
    if !has_roles && !roles.is_empty() {
        part.declare(listed("Role", roles));
    }
    if !has_groups && !groups.is_empty() {
        part.declare(listed("groups", groups_by(true)));
    }
    others.into_iter().chain(profile_of(realm)).for_each(|declared| part.declare(declared));
    if part.attributes.is_empty() {
        notes.push("This realm has no roles, groups or mappers. Export it with them.".to_owned());
    }
    part
}

/// A SAML role list names realm roles and client roles alike, with no prefix.
fn roles_of(realm: &Value, notes: &mut Vec<String>) -> Vec<String> {
    let clients = realm["roles"]["client"].as_object().into_iter().flat_map(|map| map.values());
    let roles = list(&realm["roles"]["realm"]).chain(clients.flat_map(list));
    // A realm written by hand may name a role only where it grants it.
    let granted = list(&realm["users"]).flat_map(|user| list(&user["realmRoles"]));
    let names: Vec<_> = roles.map(|role| &role["name"]).chain(granted).map(text).collect();
    notes.extend(names.contains(&None).then(|| "A role with no name is left out.".to_owned()));
    names.into_iter().flatten().map(str::to_owned).collect()
}

/// Each group's name and path. The JSON reader bounds the depth.
fn collect_groups(groups: &Value, above: &str, found: &mut Vec<(String, String)>) {
    for group in list(groups) {
        let Some(name) = text(&group["name"]) else { continue };
        let path = text(&group["path"]).map_or_else(|| format!("{above}/{name}"), str::to_owned);
        found.push((name.to_owned(), path.clone()));
        collect_groups(&group["subGroups"], &path, found);
    }
}

/// The declarative user profile is JSON inside a string.
fn profile_of(realm: &Value) -> Vec<Declared> {
    let providers = list(&realm["components"]["org.keycloak.userprofile.UserProfileProvider"]);
    let configs = providers.flat_map(|it| list(&it["config"]["kc.user.profile.config"]));
    let profiles: Vec<Value> =
        configs.filter_map(|config| serde_json::from_str(text(config)?).ok()).collect();
    let declared = |attribute: &Value| {
        let label = text(&attribute["displayName"]).filter(|label| !label.starts_with("${"));
        let declared = Declared::new(text(&attribute["name"])?, None);
        let options = list(&attribute["validations"]["options"]["options"]);
        let values: Vec<String> = options.filter_map(text).map(str::to_owned).collect();
        let values = (!values.is_empty()).then_some(values);
        Some(Declared { values, ..declared.described(label.map(str::to_owned), None) })
    };
    profiles.iter().flat_map(|profile| list(&profile["attributes"])).filter_map(declared).collect()
}
