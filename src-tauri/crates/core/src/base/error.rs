//! The one error type: what went wrong, where, and the way out.

use std::path::Path;
use std::{fmt, io};

use serde::Serialize;

use super::id::Id;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Stable names for kinds of failure. Callers branch on these, never on a message.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "kebab-case")]
pub enum ErrorCode {
    /// A file could not be read or written.
    Io,
    AlreadyExists,
    /// The text is not well-formed XML or TOML, or not in a readable encoding.
    Malformed,
    /// The file is well-formed but of another kind than the one asked for.
    WrongKind,
    /// The input is past one of the stated limits.
    TooLarge,
    /// A name or an id refers to nothing.
    Unknown,
    /// The change would break a rule of the model.
    Invalid,
    /// What was to be removed is still used; see [`Error::uses`].
    InUse,
    /// Someone else changed the same field first.
    Stale,
    /// The file was written by a later release.
    Newer,
    Damaged,
    /// Another program holds the workspace.
    Busy,
    NothingToUndo,
    NothingToRedo,
    /// A blocked promotion cannot be saved.
    Blocked,
    /// An export's format cannot say what the rules mean; see [`Error::uses`].
    Inexpressible,
    /// A signature does not hold, or is not the sender's.
    Signature,
    /// The sender has no certificate on record, so the user must confirm its fingerprint.
    FirstContact,
    /// A proposal's file was taken in already, or does not answer the last one sent.
    Replayed,
    /// A change of a proposal collides with what has changed meanwhile.
    Collision,
    /// A key needs a password, or another one.
    Password,
    /// A key came without its certificate.
    NoCertificate,
    /// A file has several parts, and none was chosen.
    Unchosen,
    /// The user broke off the work.
    Cancelled,
}

/// A position in a file. Lines and columns count from 1.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Place {
    pub file: String,
    pub line: Option<u32>,
    pub column: Option<u32>,
}

impl Place {
    pub(crate) fn file(file: impl Into<String>) -> Self {
        Self { file: file.into(), line: None, column: None }
    }

    pub(crate) fn line(file: impl Into<String>, line: u32) -> Self {
        Self { line: Some(line), ..Self::file(file) }
    }

    pub(crate) fn at(file: impl Into<String>, text: &str, offset: usize) -> Self {
        let (line, column) = super::text::Lines::of(text).position(text, offset);
        Self { column: Some(column + 1), ..Self::line(file, line) }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        [self.line, self.column].iter().flatten().try_for_each(|number| write!(f, ":{number}"))
    }
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[cfg_attr(feature = "typescript", ts(rename = "CoreError"))]
#[error("{}{message}", place.as_ref().map(|place| format!("{place}: ")).unwrap_or_default())]
pub struct Error {
    pub code: ErrorCode,
    pub message: String,
    /// The way out.
    pub hint: Option<String>,
    pub place: Option<Box<Place>>,
    /// The field of the edited record that is at fault.
    pub field: Option<&'static str>,
    /// What stands in the way of a removal or an export.
    pub uses: Vec<Dependent>,
}

impl Error {
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { code, message, hint: None, place: None, field: None, uses: Vec::new() }
    }

    #[must_use]
    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    pub fn io(path: &Path, doing: &str, cause: &io::Error) -> Self {
        let hint = match cause.kind() {
            io::ErrorKind::NotFound => "Check the name and the folder.",
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => {
                "Free some space and try again."
            }
            io::ErrorKind::FileTooLarge => "Choose another disk, or raise the limit on file size.",
            _ => "Check the path and its permissions.",
        };
        Self::new(ErrorCode::Io, format!("cannot {doing}: {cause}")).hint(hint).in_file(path)
    }

    pub fn cancelled() -> Self {
        Self::new(ErrorCode::Cancelled, "cancelled")
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorCode::Invalid, message)
    }

    /// `name` is not among the `known` names of `what`; suggests the nearest one.
    pub(crate) fn unknown<'a>(
        what: &str,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        const LISTED: usize = 12;
        let known: Vec<&str> = known.into_iter().collect();
        let error = Self::new(ErrorCode::Unknown, format!("unknown {what} `{name}`"));
        match super::text::nearest(name, &known) {
            Some(near) => error.hint(format!("Did you mean `{near}`?")),
            None if known.is_empty() => error.hint("There is none yet: declare it first."),
            None => {
                let listed = super::text::quoted_list(known.iter().take(LISTED));
                let more = if known.len() > LISTED { ", …" } else { "." };
                error.hint(format!("Choose from {listed}{more}"))
            }
        }
    }

    /// Sets the place, unless a more exact one is known already.
    pub(crate) fn at(mut self, place: Place) -> Self {
        self.place.get_or_insert_with(|| Box::new(place));
        self
    }

    /// Names the file, keeping the line that is known already.
    pub(crate) fn named(mut self, file: &str) -> Self {
        self.place.get_or_insert_with(|| Box::new(Place::file(""))).file = file.to_owned();
        self
    }

    pub(crate) fn in_file(self, path: &Path) -> Self {
        self.at(Place::file(path.display().to_string()))
    }

    pub(crate) fn on(mut self, field: &'static str) -> Self {
        self.field.get_or_insert(field);
        self
    }
}

/// A record that depends on another.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Dependent {
    pub id: Id,
    /// The domain under which it is listed, if any.
    pub domain: Option<Id>,
    pub noun: &'static str,
    pub text: String,
    /// Whether a cascading removal takes all of it, rather than the part that depends.
    pub goes_too: bool,
}
