//! Why a command gave no reply: the core's refusal, or a fault in the program.

use std::fmt::Display;

use entente_core::base::Dependent;
use entente_core::{Error, ErrorCode, Place};
use serde::Serialize;
use ts_rs::TS;

pub type Outcome<T> = Result<T, Failure>;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum FailureCode {
    Internal,
    #[serde(untagged)]
    Core(ErrorCode),
}

#[derive(Clone, PartialEq, Serialize, TS)]
pub struct Failure {
    code: FailureCode,
    message: String,
    hint: Option<String>,
    place: Option<Box<Place>>,
    uses: Vec<Dependent>,
    /// What of the request is at fault, where a box can mend it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional = nullable)]
    field: Option<&'static str>,
}

impl Failure {
    pub fn cancelled() -> Self {
        Error::cancelled().into()
    }

    /// A message may quote claims or an address, so it stays out of the log.
    pub fn log(&self, command: &str) {
        if *self != Self::cancelled() {
            tracing::warn!(command, code = ?self.code, "failed");
        }
    }

    pub fn internal(cause: impl Display) -> Self {
        let message = format!("something went wrong inside Entente: {cause}");
        let code = FailureCode::Internal;
        Self { code, message, hint: None, place: None, uses: Vec::new(), field: None }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let Error { code, message, hint, place, uses, field, .. } = error;
        Self { code: FailureCode::Core(code), message, hint, place, uses, field }
    }
}
