//! The people among a directory's entries, as `ldapsearch`, `slapcat` and `ldifde` write them.

use rustc_hash::FxHashMap;

use super::schema::read_schema;
use super::statements::{decoded, dialect, numbered};
use crate::base::Result;
use crate::formats::import::errors::malformed;
use crate::formats::import::importer::{Holds, Importer, Input};
use crate::formats::import::part::{Account, Field, ImportPart};

pub(crate) const LDAP_ENTRIES: Importer = Importer {
    title: "LDAP entries",
    holds: Holds::Accounts,
    part_noun: "part",
    is_one_whole: false,
    advised_as: "",
    listed_as: "a directory's LDIF",
    read: |input, notes| match input {
        Input::Text(text) if dialect(text).is_some() => {
            // With no people either, the reader of schemas says what it lacks.
            Ok(Some(vec![read(text)?.map_or_else(|| read_schema(text, notes), Ok)?]))
        }
        _ => Ok(None),
    },
};

/// What `ldapsearch` writes between entries.
const OF_THE_SEARCH: [&str; 7] =
    ["version", "search", "result", "ref", "control", "pagedresults", "matchedDN"];

/// `None` if no entry is a person.
fn read(text: &str) -> Result<Option<ImportPart>> {
    let (mut part, mut lines) = (ImportPart::named("entries"), FxHashMap::default());
    let mut entry: Vec<Field> = Vec::new();
    // One more `dn` ends the last entry.
    for (number, line) in unfolded(text).chain([(0, "dn:".to_owned())]) {
        let Some(field) = field(&line, number, &mut part)? else { continue };
        if field.0.eq_ignore_ascii_case("dn")
            && let Some(account) = account(std::mem::take(&mut entry), &mut part)
        {
            if let Some(first) = lines.insert(account.name.clone(), account.line) {
                let message = format!(
                    "`{}` is the entry of line {first} too: these may be two people",
                    account.name
                );
                let hint = "Import each part of the directory by itself, or rename one.";
                return Err(malformed(account.line, message, hint));
            }
            part.accounts.push(account);
        }
        entry.push(field);
    }
    crate::base::text::dedupe(&mut part.notes);
    Ok((!part.accounts.is_empty()).then_some(part))
}

/// Whole lines, without comments, and without the summary that `ldapsearch` ends with.
fn unfolded(text: &str) -> impl Iterator<Item = (u32, String)> {
    let mut lines = numbered(text).peekable();
    let whole = std::iter::from_fn(move || {
        let (number, mut line) = lines.next().map(|(number, line)| (number, line.to_owned()))?;
        while let Some((_, more)) =
            lines.next_if(|(_, next)| next.starts_with(' ') && !line.is_empty())
        {
            line.push_str(&more[1..]);
        }
        Some((number, line))
    });
    whole
        .filter(|(_, line)| !line.trim().is_empty() && !line.starts_with('#') && line.trim() != "-")
}

fn field(line: &str, number: u32, part: &mut ImportPart) -> Result<Option<Field>> {
    let Some((description, value)) = line.split_once(':') else {
        let hint = "Begin a line that goes on from the one before with a space.";
        return Err(malformed(number, "this line is not `attribute: value`", hint));
    };
    let (name, option) = description.trim().split_once(';').unwrap_or((description.trim(), ""));
    if option.to_lowercase().starts_with("range=") && !option.ends_with('*') {
        let message = format!("the directory gave only some values of `{name}` ({option})");
        let hint = "Export the entries with a tool that fetches them all.";
        return Err(malformed(number, message, hint));
    } else if option.to_lowercase().starts_with("lang-") {
        part.notes.push(format!("Translations of {name} are not read."));
        return Ok(None);
    } else if name == "result" && !value.trim_start().starts_with('0') {
        part.notes
            .push(format!("The search ended with “{}”: entries may be missing.", value.trim()));
    }
    let value = match value.strip_prefix(':') {
        _ if OF_THE_SEARCH.contains(&name) => return Ok(None),
        Some(encoded) => {
            let bytes = decoded(encoded, name, number, "Export the entries again.")?;
            String::from_utf8(bytes).ok().filter(|text| !text.contains(char::is_control))
        }
        None if value.starts_with('<') => None,
        None => Some(value.trim().to_owned()),
    };
    let is_empty = value.as_deref() == Some("") && !name.eq_ignore_ascii_case("dn");
    Ok((!is_empty).then(|| (name.to_owned(), value, number)))
}

fn account(fields: Vec<Field>, part: &mut ImportPart) -> Option<Account> {
    const PEOPLE: [&str; 7] = [
        "person",
        "inetorgperson",
        "organizationalperson",
        "user",
        "account",
        "posixaccount",
        "eduperson",
    ];
    let values = |name: &'static str| {
        let own = fields.iter().filter(move |field| field.0.eq_ignore_ascii_case(name));
        own.filter_map(|field| field.1.as_deref())
    };
    let (dn, line) = (values("dn").next()?, fields.first()?.2);
    let classes = Vec::from_iter(values("objectClass").map(str::to_lowercase));
    let is = |class: &str| classes.iter().any(|own| own == class);
    // Of several `uid`s, the entry's own is the one in its DN.
    let in_dn = dn.split(',').next().and_then(|first| first.split_once('='));
    let by_uid =
        in_dn.filter(|(kind, _)| kind.trim().eq_ignore_ascii_case("uid")).map(|it| it.1.trim());
    let name = (values("sAMAccountName").next())
        .or_else(|| values("uid").find(|uid| Some(*uid) == by_uid))
        .or_else(|| values("uid").next().or(by_uid))
        .or_else(|| values("userPrincipalName").next());
    let is_person = match classes.is_empty() {
        true => name.is_some() && values("member").next().is_none(),
        false => PEOPLE.into_iter().any(is) && !is("computer"),
    };
    let why = if values("changetype").any(|kind| !kind.eq_ignore_ascii_case("add")) {
        "is a change to an entry"
    } else if is_person && let Some(name) = name.or_else(|| values("cn").next()) {
        return Some(Account { name: name.to_owned(), line, fields });
    } else if ["member", "uniqueMember", "memberUid"]
        .into_iter()
        .any(|it| values(it).next().is_some())
    {
        "is a group: its members hold only what their own entries say, such as `memberOf`"
    } else {
        "is not a person"
    };
    part.left_out.push((dn.to_owned(), format!("line {line} {why}")));
    None
}
