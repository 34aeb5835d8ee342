//! Keycloak realm exports: roles and groups as values, and what protocol mappers issue.

mod json;
mod roles;

use std::collections::BTreeMap;

use serde_json::Value;

use self::json::{list, text};
use self::roles::{Group, Roles};
use super::errors::unknown_format;
use super::importer::{Holds, Importer, Input};
use super::part::{DeclaredAttribute, Implied, ImportPart};
use crate::base::limits::{JSON_OBJECTS, JSON_VALUES};
use crate::base::text::{count, dedupe};
use crate::base::{Error, ErrorCode, Place, Result};

pub(crate) const KEYCLOAK_REALM: Importer = Importer {
    title: "Keycloak realm export",
    holds: Holds::Attributes,
    part_noun: "realm",
    is_one_whole: false,
    advised_as: "a Keycloak realm export",
    listed_as: "Keycloak realms",
    read: |input, _| match input {
        Input::Text(text) if may_be(text) => read(text).map(Some),
        _ => Ok(None),
    },
};

fn may_be(text: &str) -> bool {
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

fn read(text: &str) -> Result<Vec<ImportPart>> {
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
    let parts: Vec<ImportPart> =
        realms.iter().filter(is_realm).map(read_realm).collect::<Result<_>>()?;
    if parts.is_empty() {
        return Err(unknown_format("this JSON is not a Keycloak realm export"));
    }
    Ok(parts)
}

fn read_realm(realm: &Value) -> Result<ImportPart> {
    let (mut part, mut notes) =
        (ImportPart::named(text(&realm["realm"]).unwrap_or("realm")), Vec::new());
    let (mut roles, groups) = Roles::of(realm, &mut notes)?;
    let groups_by = |by_path| groups.iter().map(|it| group_value(it, by_path).to_owned()).collect();
    let listed = |uri: &str, mut values: Vec<String>| {
        dedupe(&mut values);
        // An export made without roles or groups says nothing of their values.
        DeclaredAttribute {
            values: (!values.is_empty()).then_some(values),
            ..DeclaredAttribute::new(uri, None)
        }
    };
    let holders = ["clients", "clientScopes", "clientTemplates"].map(|key| list(&realm[key]));
    let holders = holders.into_iter().flatten().chain([realm]);
    let mappers = Vec::from_iter(holders.flat_map(|holder| list(&holder["protocolMappers"])));
    let mut role_values = roles.values();
    let fixed = mappers.iter().filter(|it| it["protocolMapper"] == "saml-hardcode-role-mapper");
    for role in fixed.filter_map(|mapper| text(&mapper["config"]["role"])) {
        notes.push(format!(
            "A mapper gives the role “{role}” to everyone who signs in to its client."
        ));
        role_values.push(role.to_owned());
    }
    let (mut of_roles, mut of_groups, mut others) = (Vec::new(), Vec::new(), Vec::new());
    for mapper in mappers {
        let (kind, config) =
            (text(&mapper["protocolMapper"]).unwrap_or_default(), &mapper["config"]);
        let Some(uri) = text(&config["attribute.name"]).or(text(&config["claim.name"])) else {
            continue;
        };
        if kind == "saml-role-list-mapper" {
            of_roles.push(uri.trim());
            part.declare(listed(uri, role_values.clone()));
        } else if kind.ends_with("group-membership-mapper") {
            let by_path = config["full.path"] == "true" || config["full.path"] == true;
            of_groups.push((uri.trim(), by_path));
            part.declare(listed(uri, groups_by(by_path)));
        } else if kind.ends_with("role-mapper") {
            notes
                .push("OpenID Connect role claims are taken as the one attribute of roles.".into());
        } else {
            others.push(DeclaredAttribute::new(uri, text(&config["friendly.name"])));
        }
    }
    if of_roles.is_empty() && !role_values.is_empty() {
        of_roles.push("Role");
        part.declare(listed("Role", role_values));
    }
    if of_groups.is_empty() && !groups.is_empty() {
        of_groups.push(("groups", true));
        part.declare(listed("groups", groups_by(true)));
    }
    others.into_iter().chain(profile_of(realm)).for_each(|declared| part.declare(declared));
    if part.attributes.is_empty() {
        notes.push("This realm has no roles, groups or mappers. Export it with them.".to_owned());
    }
    if let users @ 1.. = list(&realm["users"]).count() {
        notes.push(format!("The realm's users are not read: it has {}.", count(users, "user")));
    }
    dedupe(&mut of_roles);
    dedupe(&mut of_groups);
    part.implied = implied(&mut roles, &groups, &of_roles, &of_groups, &mut notes)?;
    part.notes = notes;
    Ok(part)
}

fn group_value<'a>(group: &'a Group, by_path: bool) -> &'a str {
    if by_path { &group.path } else { group.name }
}

/// The roles that each composite role and each group brings, for the attributes that carry them.
fn implied(
    roles: &mut Roles,
    groups: &[Group],
    of_roles: &[&str],
    of_groups: &[(&str, bool)],
    notes: &mut Vec<String>,
) -> Result<Vec<Implied>> {
    let mut all = Vec::new();
    let mut imply = |from: &str, value: &str, to: &str, role: &str| {
        all.push(Implied {
            holding: (from.into(), value.into()),
            brings: (to.into(), role.into()),
        });
    };
    for (name, brought) in roles.composites()? {
        for (uri, role) in of_roles.iter().flat_map(|uri| brought.iter().map(move |it| (uri, it))) {
            imply(uri, name, uri, role);
        }
    }
    for &(from, by_path) in of_groups {
        let mut by_value: BTreeMap<&str, Vec<Vec<usize>>> = BTreeMap::new();
        for group in groups {
            by_value.entry(group_value(group, by_path)).or_default().push(group.roles.clone());
        }
        for (value, lists) in by_value {
            if lists.len() > 1 {
                notes.push(format!(
                    "{} groups are called “{value}”. Tokens do not tell them apart, so it brings only the roles that all have.",
                    lists.len()
                ));
            }
            for role in roles.common(&lists)? {
                of_roles.iter().for_each(|to| imply(from, value, to, role));
            }
        }
    }
    Ok(all)
}

/// The declarative user profile is JSON inside a string.
fn profile_of(realm: &Value) -> Vec<DeclaredAttribute> {
    let providers = list(&realm["components"]["org.keycloak.userprofile.UserProfileProvider"]);
    let configs = providers.flat_map(|it| list(&it["config"]["kc.user.profile.config"]));
    let profiles: Vec<Value> =
        configs.filter_map(|config| serde_json::from_str(text(config)?).ok()).collect();
    let declared = |attribute: &Value| {
        let label = text(&attribute["displayName"]).filter(|label| !label.starts_with("${"));
        let declared = DeclaredAttribute::new(text(&attribute["name"])?, None);
        let options = list(&attribute["validations"]["options"]["options"]);
        let values: Vec<String> = options.filter_map(text).map(str::to_owned).collect();
        let values = (!values.is_empty()).then_some(values);
        Some(DeclaredAttribute { values, ..declared.described(label.map(str::to_owned), None) })
    };
    profiles.iter().flat_map(|profile| list(&profile["attributes"])).filter_map(declared).collect()
}
