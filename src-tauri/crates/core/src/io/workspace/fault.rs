//! What can go wrong with the file.

use rusqlite::ErrorCode as Sqlite;

use crate::base::Error;

pub(super) type StoreResult<T> = Result<T, StoreError>;

#[derive(Debug, thiserror::Error)]
pub(super) enum StoreError {
    #[error(transparent)]
    Sqlite(#[from] rusqlite::Error),
    #[error(transparent)]
    Json(#[from] serde_json::Error),
    #[error("{0}")]
    Inconsistent(String),
    #[error(transparent)]
    Refused(#[from] Error),
}

impl StoreError {
    pub(super) fn cause(&self) -> Option<Sqlite> {
        if let Self::Sqlite(error) = self { error.sqlite_error_code() } else { None }
    }

    pub(super) fn is_busy(&self) -> bool {
        matches!(self.cause(), Some(Sqlite::DatabaseBusy | Sqlite::DatabaseLocked))
    }

    pub(super) fn is_read_only(&self) -> bool {
        matches!(
            self.cause(),
            Some(Sqlite::ReadOnly | Sqlite::CannotOpen | Sqlite::PermissionDenied)
        )
    }
}
