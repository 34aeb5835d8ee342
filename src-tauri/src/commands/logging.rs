//! The page's failures, for the log file.

use serde::Deserialize;
use ts_rs::TS;

use crate::failure::Outcome;
use crate::job::Job;

#[derive(Deserialize, TS)]
pub struct PageFailure {
    place: String,
    message: String,
}

pub fn log_failure(_: &Job, PageFailure { place, message }: PageFailure) -> Outcome<()> {
    tracing::error!(place, cause = %message, "a part of the window failed");
    Ok(())
}
