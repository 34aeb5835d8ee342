//! Keycloak's mappers for a SAML identity provider. A granted claim becomes a realm role, and a
//! copy of an open attribute a user attribute.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::border::{borders, plain};
use super::flat::{Grant, Granted};
use super::{flat, pattern};
use crate::base::Result;
use crate::formats::export::builder::ExportBuilder;
use crate::formats::export::checks::{Accepts, Check, Logic};
use crate::formats::export::exporter::{ExportFormatInfo, ExportKind, Exporter};
use crate::model::Id;

/// What Keycloak's database holds of a name.
const NAME_LENGTH: usize = 255;

pub(crate) const KEYCLOAK: Exporter = Exporter {
    info: ExportFormatInfo {
        title: "Keycloak",
        kind: ExportKind::Mappings,
        purpose: "Mappings as mappers",
        writes: "The mapping tables as Keycloak's identity provider mappers",
        usage: "Each file holds the roles and mappers for one SAML identity provider. Create \
            the provider under the alias that they name, then add them to the realm.",
        tested: Some("an interpreter of our own, not a running Keycloak."),
    },
    write,
    of_agreements: Some(("from-", ".json")),
};

fn write(draft: &mut ExportBuilder, logic: &Logic) -> Result<()> {
    for domain in draft.domains() {
        for border in borders(draft, domain)? {
            let Some(grants) = draft.within_limits(border.holder, flat::grants(logic, &border))
            else {
                continue;
            };
            let mut realm = Realm { alias: alias(draft, border.from), ..Realm::default() };
            grants.iter().for_each(|grant| grant.check_uris(draft));
            grants.iter().for_each(|grant| realm.grant(draft, grant));
            draft.file(Some(domain), &format!("{}.json", border.stem), realm.text());
        }
    }
    draft.note(
        "A granted claim becomes the realm role `attribute=value`, and a copy of an open attribute \
         a user attribute. Let users neither edit those nor link accounts across providers.",
    );
    Ok(())
}

/// One that no other source of tokens has.
fn alias(draft: &ExportBuilder, from: Option<Id>) -> String {
    let Some(domain) = from else { return "federation".to_owned() };
    let name = draft.fed.name_of(domain);
    if plain(&name) == name && name != "federation" {
        return name;
    }
    format!("{}.{}", plain(&name), domain.0)
}

#[derive(Default)]
struct Realm {
    alias: String,
    /// By name: the claim that each stands for.
    roles: BTreeMap<String, Value>,
    mappers: Vec<Value>,
    copied_into: BTreeSet<Id>,
}

impl Realm {
    fn grant(&mut self, draft: &mut ExportBuilder, grant: &Grant) {
        match &grant.value {
            Granted::Value(value) => self.role(draft, grant, value, &grant.when),
            Granted::Copy(copied @ Check { accepts: Accepts::OneOf(values), .. }) => {
                for value in values {
                    let has_it = Check { accepts: Accepts::OneOf(vec![value.clone()]), ..*copied };
                    self.role(draft, grant, value, &[&[has_it], grant.when.as_slice()].concat());
                }
            }
            Granted::Copy(copied) => self.copy(draft, grant, copied),
        }
    }

    fn role(&mut self, draft: &mut ExportBuilder, grant: &Grant, value: &str, when: &[Check]) {
        let role = format!("{}={value}", grant.attribute.name);
        if role.encode_utf16().count() > NAME_LENGTH {
            draft.refuse(grant.row, format!("a role's name has {NAME_LENGTH} characters at most"));
        }
        let exact = |check: &Check| match &check.accepts {
            Accepts::OneOf(values) if values.len() == 1 => Some(values[0].clone()),
            _ => None,
        };
        let values: Option<Vec<String>> = when.iter().map(exact).collect();
        if let (Some([value]), [check]) = (values.as_deref(), when) {
            let config = json!({ "attribute.name": check.attribute.uri, "attribute.value": value, "role": role });
            self.mapper("saml-role-idp-mapper", &role, config);
        } else {
            let are_patterns = values.is_none();
            let values = values.unwrap_or_else(|| when.iter().map(pattern::of).collect());
            let pairs = when.iter().zip(values);
            let pairs: Value = pairs
                .map(|(it, value)| json!({ "key": it.attribute.uri, "value": value }))
                .collect();
            let config = json!({
                "attributes": pairs.to_string(),
                "are.attribute.values.regex": are_patterns.to_string(),
                "role": role,
            });
            self.mapper("saml-advanced-role-idp-mapper", &role, config);
        }
        let claim = json!({ "claim-type": [grant.attribute.uri], "claim-value": [value] });
        self.roles.insert(role, claim);
    }

    fn copy(&mut self, draft: &mut ExportBuilder, grant: &Grant, copied: &Check) {
        let (from, to) = (&copied.attribute.name, &grant.attribute.name);
        if !grant.when.is_empty() {
            let why = format!(
                "Keycloak cannot copy `{from}` to `{to}` under a condition. List the values of either"
            );
            return draft.refuse(grant.row, why);
        }
        if !self.copied_into.insert(grant.id) {
            let why = format!(
                "a second copy into `{to}` would overwrite the first. List the values of `{from}` or `{to}`"
            );
            return draft.refuse(grant.row, why);
        }
        // These would set the account's own, single-valued properties.
        let is_property = ["id", "username", "email", "firstname", "lastname"]
            .contains(&to.to_lowercase().as_str());
        let target = if is_property { format!("claim/{to}") } else { to.clone() };
        let config = json!({ "attribute.name": copied.attribute.uri, "user.attribute": target });
        self.mapper("saml-user-attribute-idp-mapper", to, config);
    }

    fn mapper(&mut self, kind: &str, about: &str, mut config: Value) {
        // Else a claim would be mapped at the first login only, and never taken away.
        config["syncMode"] = "FORCE".into();
        let about: String = about.chars().take(NAME_LENGTH / 3).collect();
        self.mappers.push(json!({
            "name": format!("entente-{} {about}", self.mappers.len() + 1),
            "identityProviderAlias": self.alias,
            "identityProviderMapper": kind,
            "config": config,
        }));
    }

    fn text(self) -> String {
        let role = |(name, claim)| json!({ "name": name, "attributes": claim });
        let roles: Value = self.roles.into_iter().map(role).collect();
        let realm = json!({ "roles": { "realm": roles }, "identityProviderMappers": self.mappers });
        // An import replaces `${…}` in the file's text by environment variables.
        format!("{realm:#}\n").replace("${", "\\u0024{")
    }
}
