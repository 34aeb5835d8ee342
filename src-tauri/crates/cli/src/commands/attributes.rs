use std::path::PathBuf;

use entente_core::Result;
use serde_json::json;

use super::import::{Choice, read_foreign};
use crate::output::{Answer, Output, count};
use crate::page::visible_list;

/// List the attributes that a foreign file declares
///
/// The kind of file is told from its content: WS-Federation or SAML metadata, a SAML token, a
/// Shibboleth attribute map or registry, an LDAP schema, a WSO2 claim configuration, a Keycloak
/// realm export, or a table of attributes.
#[derive(clap::Args)]
pub struct Attributes {
    /// A file, an address, `-` for standard input, or builtin:eduperson, builtin:ldap or
    /// builtin:ws-identity
    #[arg(value_name = "FILE")]
    file: PathBuf,
    #[command(flatten)]
    choice: Choice,
}

impl Attributes {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let foreign = read_foreign(&self.file)?;
        let chosen = self.choice.ids(&foreign);
        let attributes = foreign.attributes(&chosen)?;
        let (title, number) = (foreign.format().title(), count(attributes.len(), "attribute"));
        output.line(format!("{title}: {number}"));
        let width = attributes.iter().map(|it| it.name.chars().count()).max().unwrap_or(0).min(40);
        for attribute in &attributes {
            let values =
                attribute.values.as_ref().map(|all| format!("  [{}]", visible_list(all, "; ")));
            let (name, uri) = (&attribute.name, &attribute.uri);
            output.line(format!("  {name:width$}  {uri}{}", values.unwrap_or_default()));
        }
        let mut parts = Vec::new();
        for part in foreign.parts().iter().filter(|it| chosen.is_empty() || chosen.contains(&it.id))
        {
            let expired = part.valid_until.is_some_and(|end| end < jiff::Timestamp::now());
            if foreign.parts().len() > 1 {
                let (noun, state) =
                    (foreign.format().part_noun(), if expired { ", expired" } else { "" });
                output.line(format!("{noun} {} ({}{state})", part.id, part.size()));
            }
            parts.push(json!({ "id": part.id, "title": part.title, "size": part.size(), "expired": expired, "token_services": part.token_services }));
        }
        foreign.notes().iter().for_each(|note| output.message("note", note, None));
        output.json(&json!({ "format": foreign.format(), "attributes": attributes, "parts": parts, "notes": foreign.notes() }));
        Ok(Answer::Yes)
    }
}
