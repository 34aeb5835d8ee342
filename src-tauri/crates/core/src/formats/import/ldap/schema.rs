//! LDAP schemas: `slapd.conf` style, OpenLDAP's and the standard LDIF, and Active Directory's.

use rustc_hash::FxHashMap;

use super::definition::Definition;
use super::statements::{Dialect, Statement, dialect, entries};
use crate::base::limits::OID_MACRO_DEPTH;
use crate::base::{ErrorCode, Result};
use crate::formats::import::errors::{malformed, wrong_kind};
use crate::formats::import::importer::{Holds, Importer, Input, Parts};
use crate::formats::import::part::{DeclaredAttribute, ImportPart};
use crate::model::ValueType;

pub(crate) const LDAP_SCHEMA: Importer = Importer {
    title: "LDAP schema",
    holds: Holds::Attributes,
    part_noun: "part",
    is_one_whole: false,
    advised_as: "an LDAP schema or entries",
    listed_as: "LDAP schemas",
    read,
};

const INTEGER_SYNTAX: &str = "1.3.6.1.4.1.1466.115.121.1.27";

/// An LDIF file that defines no attributes is left to the reader of entries.
fn read(input: Input, notes: &mut Vec<String>) -> Parts {
    let Input::Text(text) = input else { return Ok(None) };
    let Some(dialect) = dialect(text) else { return Ok(None) };
    match read_schema(text, notes) {
        Err(error) if error.code == ErrorCode::WrongKind && matches!(dialect, Dialect::Ldif) => {
            Ok(None)
        }
        schema => Ok(Some(vec![schema?])),
    }
}

pub(super) fn read_schema(text: &str, notes: &mut Vec<String>) -> Result<ImportPart> {
    let entries = entries(text)?;
    let macros = Macros::of(entries.iter().flatten());
    let mut part = ImportPart::default();
    for entry in &entries {
        for statement in entry.iter().filter(|statement| statement.defines_attribute()) {
            let definition = Definition::parse(&statement.value, statement.line)?;
            part.declare(declared(definition, statement.line, &macros, notes)?);
        }
        if let Some(second) = entry.iter().filter(|it| it.key == "attributeid").nth(1) {
            let hint = "Begin each attribute's entry with an empty line and a `dn`.";
            return Err(malformed(second.line, "this entry has a second `attributeID`", hint));
        }
        if let Some((definition, line)) = entry_definition(entry) {
            part.declare(declared(definition, line, &macros, notes)?);
        }
    }
    if part.attributes.is_empty() {
        return Err(wrong_kind("this LDAP file defines no attribute types").hint(
            "Choose a schema that does, or the entries of people. Object classes only use them.",
        ));
    }
    Ok(part)
}

/// Active Directory and ApacheDS give each attribute an entry of its own.
fn entry_definition(entry: &[Statement]) -> Option<(Definition, u32)> {
    let find = |keys: &[&str]| keys.iter().find_map(|key| entry.iter().find(|s| s.key == *key));
    let get = |keys: &[&str]| find(keys).map(|statement| statement.value.trim().to_owned());
    let is_apache = entry.iter().any(|s| s.value.trim().eq_ignore_ascii_case("metaAttributeType"));
    let oid = find(&[if is_apache { "m-oid" } else { "attributeid" }])?;
    let is_integer = get(&["attributesyntax"]).is_some_and(|syntax| syntax == "2.5.5.9");
    let single = get(&["issinglevalued", "m-singlevalue"]);
    let definition = Definition {
        oid: oid.value.trim().to_owned(),
        name: get(&["ldapdisplayname", "m-name", "cn"]),
        description: get(&["description", "admindescription", "m-description"]),
        syntax: if is_integer { Some(INTEGER_SYNTAX.to_owned()) } else { get(&["m-syntax"]) },
        is_single: single.is_some_and(|flag| flag.eq_ignore_ascii_case("true")),
    };
    Some((definition, oid.line))
}

fn declared(
    definition: Definition,
    line: u32,
    macros: &Macros,
    notes: &mut Vec<String>,
) -> Result<DeclaredAttribute> {
    let Definition { oid, name, description, syntax, is_single } = definition;
    let uri = match (macros.expand(&oid), &name) {
        (Some(oid), _) => format!("urn:oid:{oid}"),
        // Netscape's descendants take `name-oid`, or the name, in place of a number.
        (None, Some(name)) if oid.to_ascii_lowercase().ends_with("-oid") || oid == *name => {
            notes.push("An attribute with no numeric OID has its name as its URI.".to_owned());
            name.clone()
        }
        (None, _) => {
            let message = format!("`{oid}` is neither an OID nor a macro that this file defines");
            let hint = "Copy the `objectidentifier` lines that it builds on into this file.";
            return Err(malformed(line, message, hint));
        }
    };
    // A user has one value of an integer attribute, so a list of numbers stays text.
    let is_integer = is_single
        && syntax.and_then(|syntax| macros.expand(&syntax)).as_deref() == Some(INTEGER_SYNTAX);
    Ok(DeclaredAttribute {
        value_type: is_integer.then_some(ValueType::Integer),
        line: Some(line),
        ..DeclaredAttribute::new(&uri, name.as_deref()).described(None, description)
    })
}

/// Names for OIDs, in lower case. `name:1.2` extends one.
struct Macros(FxHashMap<String, String>);

impl Macros {
    fn of<'a>(statements: impl Iterator<Item = &'a Statement>) -> Self {
        let pairs = statements.filter(|it| it.defines_macro()).filter_map(|statement| {
            let mut words = statement.value.split_whitespace();
            Some((words.next()?.to_ascii_lowercase(), words.next()?.to_owned()))
        });
        Self(pairs.collect())
    }

    fn expand(&self, oid: &str) -> Option<String> {
        let is_numeric = |oid: &str| {
            oid.split('.').all(|arc| !arc.is_empty() && arc.bytes().all(|b| b.is_ascii_digit()))
        };
        let (mut oid, mut tail) = (oid, String::new());
        for _ in 0..=OID_MACRO_DEPTH {
            if is_numeric(oid) {
                return Some(format!("{oid}{tail}")).filter(|whole| is_numeric(whole));
            }
            let name = match oid.split_once(':') {
                Some((name, arcs)) => {
                    tail = format!(".{arcs}{tail}");
                    name
                }
                None => oid,
            };
            oid = self.0.get(&name.to_ascii_lowercase())?;
        }
        None
    }
}
