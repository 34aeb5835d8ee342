//! The `--at` flag.

use entente_core::Result;
use entente_core::model::parse_moment;
use jiff::Timestamp;

use super::as_of::AsOf;

#[derive(clap::Args)]
pub struct When {
    /// The time to take as now, such as 2027-03-01T10:00:00Z
    #[arg(long, value_name = "TIME")]
    at: Option<String>,
}

impl When {
    pub fn moment(&self) -> Result<Timestamp> {
        self.at.as_deref().map_or_else(|| Ok(Timestamp::now()), parse_moment)
    }

    /// An earlier state is judged at its own time, unless `--at` gives another.
    pub fn moment_in(&self, state: &AsOf) -> Result<Timestamp> {
        state.time()?.filter(|_| self.at.is_none()).map_or_else(|| self.moment(), Ok)
    }

    pub fn is_given(&self) -> bool {
        self.at.is_some()
    }
}
