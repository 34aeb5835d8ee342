//! LDAP schemas, and the people among a directory's entries.

mod definition;
mod entries;
mod schema;
mod statements;

pub(crate) use self::entries::LDAP_ENTRIES;
pub(crate) use self::schema::LDAP_SCHEMA;
