//! What a directory keeps about an account beside its claims, and planning a directory's entries.

use jiff::Timestamp;
use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::PlanBuilder;
use super::users::Person;
use crate::base::text::listing;
use crate::base::{Error, Place, Result};
use crate::formats::import::table::{USER_TITLES, key, truth};
use crate::formats::import::{Account, ImportPart};
use crate::model::{Attribute, Claim, Id, Source};

/// What a column's title or an LDAP attribute's name stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Field {
    /// It tells one account from another.
    Identity,
    Mail,
    State(State),
    Secret,
    /// The directory's own bookkeeping.
    Internal,
    Other,
}

/// How a field says that an account cannot sign in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    IfFalse,
    IfTrue,
    IfSet,
    InWords,
    /// Active Directory's `userAccountControl`.
    InBits,
    /// Active Directory's `accountExpires`.
    IfPast,
}

impl Field {
    #[rustfmt::skip]
    pub fn of(title: &str) -> Self {
        match &*key(title) {
            "enabled" | "accountenabled" | "isenabled" | "active" | "isactive" => Self::State(State::IfFalse),
            "disabled" | "accountdisabled" | "isdisabled" | "logindisabled" | "nsaccountlock"
            | "msdsuseraccountdisabled" | "dspwpaccountdisabled" | "blockcredential" | "signinblocked"
            | "suspended" | "deleted" | "isdeleted" | "inactive" => Self::State(State::IfTrue),
            "pwdaccountlockedtime" | "deleteddatetime" => Self::State(State::IfSet),
            "status" | "accountstatus" | "userstatus" | "inetuserstatus" => Self::State(State::InWords),
            "useraccountcontrol" => Self::State(State::InBits),
            "accountexpires" => Self::State(State::IfPast),
            "dn" | "distinguishedname" | "objectguid" | "objectsid" | "sid" | "objectid" | "entryuuid"
            | "employeeid" | "employeenumber" | "uidnumber" => Self::Identity,
            "mail" | "email" | "emailaddress" => Self::Mail,
            "password" | "userpassword" | "unicodepwd" | "passwordhash" | "sambantpassword"
            | "sambalmpassword" | "ntpassword" | "authpassword" | "krbprincipalkey" | "ipanthash"
            | "pwdhistory" | "passwordhistory" | "initialpassword" | "temporarypassword" => Self::Secret,
            "objectclass" | "structuralobjectclass" | "objectcategory" | "changetype" | "entrycsn"
            | "creatorsname" | "modifiersname" | "createtimestamp" | "modifytimestamp"
            | "whencreated" | "whenchanged" | "usncreated" | "usnchanged" | "instancetype" => Self::Internal,
            other if USER_TITLES.contains(&other) => Self::Identity,
            _ => Self::Other,
        }
    }

    /// Whether it is worth declaring as an attribute.
    pub fn may_be_claim(self) -> bool {
        matches!(self, Self::Other | Self::Mail | Self::State(State::InWords))
    }
}

pub(super) fn is_disabled(state: State, value: &str, now: Timestamp) -> Result<bool> {
    const WORDS: [&str; 9] = [
        "disabled",
        "inactive",
        "suspended",
        "deactivated",
        "deprovisioned",
        "deleted",
        "blocked",
        "terminated",
        "archived",
    ];
    const ACCOUNT_DISABLE: u64 = 2;
    const SECONDS_FROM_1601: i64 = 11_644_473_600;
    let value = value.trim().to_lowercase();
    let said = match state {
        _ if value.is_empty() => Some(false),
        State::IfFalse => truth(&value).map(|is_on| !is_on),
        State::IfTrue => truth(&value),
        State::IfSet => Some(true),
        State::InWords => Some(WORDS.contains(&&*value)),
        State::InBits => (value.parse().ok().map(|bits: u64| bits & ACCOUNT_DISABLE != 0))
            .or_else(|| value.contains("account").then(|| value.contains("disable"))),
        // In tenths of a microsecond; 0 is never.
        State::IfPast => Some(value.parse().is_ok_and(|ticks: i64| {
            ticks > 0 && ticks / 10_000_000 - SECONDS_FROM_1601 < now.as_second()
        })),
    };
    said.ok_or_else(|| {
        Error::invalid(format!("`{value}` does not say whether the account is enabled"))
            .hint("Write `true` or `false`, or remove the column.")
    })
}

impl PlanBuilder {
    /// How the field says that an account is disabled. A domain's own `status` is only a claim.
    pub(super) fn state(&self, title: &str) -> Option<State> {
        let Field::State(state) = Field::of(title) else { return None };
        let is_everyday = ["status", "active", "suspended"].contains(&&*key(title));
        let known = self.find_attribute(self.owner, title).filter(|_| is_everyday);
        known.is_none().then_some(state)
    }

    pub(super) fn take_directory(&mut self, part: &ImportPart, now: Timestamp) -> Result<()> {
        self.domain()?;
        for (name, why) in &part.left_out {
            self.skip("entry", name, why);
        }
        let (mut people, mut disabled) = (Vec::new(), Vec::new());
        let (mut ids, mut states) = (FxHashMap::default(), FxHashMap::default());
        for Account { name, line, fields } in &part.accounts {
            let mut why = None;
            for (field, value, line) in fields {
                let state = *states.entry(field).or_insert_with(|| self.state(field));
                let (Some(state), Some(value)) = (state, value) else { continue };
                if is_disabled(state, value, now).map_err(|it| it.at(Place::line("", *line)))? {
                    why = Some(format!("{field} is {value}"));
                }
            }
            if let Some(why) = why {
                disabled.push((name.as_str(), why));
                continue;
            }
            let mut holds = Vec::new();
            for (field, value, line) in fields {
                if !ids.contains_key(field) {
                    ids.insert(field, self.attribute_for(field, value.is_some())?);
                }
                let Some(attribute) = ids[field] else { continue };
                let claim = match value {
                    Some(value) => self.value(attribute, value),
                    None => Err(Error::invalid(format!(
                        "this value of {field} is binary, or in another file"
                    ))
                    .hint("Export the entries without it, or with the value in place.")),
                };
                let value = claim.map_err(|error| error.at(Place::line("", *line)))?;
                holds.push(Claim { attribute, value });
            }
            people.push(Person { name: name.clone(), holds, line: Some(*line) });
        }
        let mut unread = Vec::from_iter(ids.iter().filter(|(_, id)| id.is_none()).map(|it| it.0));
        unread.sort_unstable();
        if !unread.is_empty() {
            self.notes.push(format!(
                "These are no attributes that users hold here, and are not read: {}.",
                listing(unread, 40)
            ));
        }
        self.skip_disabled(&disabled)?;
        let stated: FxHashSet<Id> = ids.into_values().flatten().collect();
        self.take_people(people, Some(&stated))
    }

    fn attribute_for(&mut self, field: &str, is_text: bool) -> Result<Option<Id>> {
        let kind = Field::of(field);
        let id = match self.find_attribute(self.owner, field) {
            _ if kind == Field::Secret => return Ok(None),
            Some(id) => id,
            None if self.declare && is_text && matches!(kind, Field::Other | Field::Mail) => {
                self.attribute(self.owner, field)?
            }
            None => return Ok(None),
        };
        Ok((self.fed.require::<Attribute>(id)?.source == Source::User).then_some(id))
    }
}
