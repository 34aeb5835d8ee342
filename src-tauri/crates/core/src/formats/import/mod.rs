//! Bringing in what people already have: other systems' files, tokens and spreadsheets.
//!
//! [`ImportFile::read`] tells the kind of file from its content, and [`ImportFile::plan`] says what it
//! would do to a federation. Neither changes anything. `docs/importing.md` lists the formats.

mod aggregate;
mod errors;
mod file;
mod formats;
mod importer;
mod keycloak;
mod ldap;
mod metadata;
mod part;
mod properties;
mod sheet;
mod shibboleth;
pub(crate) mod table;
mod token;
mod vocabularies;
mod wso2;

pub(crate) use self::aggregate::{HEAD_BYTES, is_large_aggregate};
pub(crate) use self::errors::{entries_only, wrong_kind};
pub use self::file::ImportFile;
pub use self::formats::ImportFormat;
pub(crate) use self::importer::Holds;
pub use self::importer::ImportAs;
pub(crate) use self::part::{Account, Implied, host_of};
pub use self::part::{DeclaredAttribute, ImportPart};
pub(crate) use self::sheet::{ALWAYS, Cell, Sheet};
pub use self::table::{ColumnChoice, TableFormat, table_files};
pub(crate) use self::token::claim_types;
pub use self::vocabularies::{VOCABULARIES, Vocabulary};
