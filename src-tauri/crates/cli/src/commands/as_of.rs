//! The `--as-of` flag, through which every command that only reads opens its federation.

use std::path::Path;
use std::sync::Arc;

use entente_core::model::{Federation, Moment, parse_moment};
use entente_core::operations::access::Access;
use entente_core::operations::history::read_as_of;
use entente_core::operations::workspace::read_federation;
use entente_core::{Error, ErrorCode, Result};
use jiff::Timestamp;

use crate::output::Output;

#[derive(clap::Args)]
pub struct AsOf {
    /// Read the workspace as it was at this time, such as 2027-03-01T10:00:00Z
    #[arg(long, value_name = "TIME")]
    as_of: Option<String>,
}

impl AsOf {
    pub fn time(&self) -> Result<Option<Timestamp>> {
        self.as_of.as_deref().map(parse_moment).transpose()
    }

    /// The earlier state, if one is asked for. A note says which it is.
    pub fn past(
        &self,
        path: &Path,
        output: &mut Output,
    ) -> Result<Option<(Arc<Federation>, Moment)>> {
        let Some(at) = self.time()? else { return Ok(None) };
        let (federation, moment) = read_as_of(path, at)?;
        output.message("note", format!("{}: {}", path.display(), moment.heading()), None);
        moment.doubts.iter().for_each(|doubt| output.message("warning", doubt, None));
        Ok(Some((federation, moment)))
    }

    /// A stretch that ends before it begins would read as one in which nothing happened.
    pub fn check_follows(&self, since: Option<Timestamp>) -> Result<()> {
        match since.zip(self.time()?) {
            Some((since, until)) if since > until => Err(since_is_later()),
            _ => Ok(()),
        }
    }

    pub fn read(&self, path: &Path, output: &mut Output) -> Result<Arc<Federation>> {
        self.past(path, output)?.map_or_else(|| read_federation(path), |(then, _)| Ok(then))
    }

    pub fn access(&self, path: &Path, output: &mut Output) -> Result<Access> {
        Access::new(self.read(path, output)?)
    }
}

pub fn since_is_later() -> Error {
    Error::new(ErrorCode::Invalid, "--since is later than --as-of")
        .hint("Give the earlier of the two to --since.")
}
