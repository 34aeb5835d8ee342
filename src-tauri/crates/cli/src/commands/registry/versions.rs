use std::path::PathBuf;

use entente_core::analysis::registry::{Listing, ListingStatus};
use entente_core::model::Federation;
use entente_core::operations::registry;
use entente_core::operations::workspace::Workspace;
use entente_core::{Error, ErrorCode, Result};
use serde_json::json;

use crate::commands::as_of::AsOf;
use crate::output::{Answer, Output, local_time};
use crate::replacing::Replacing;

/// List the published versions, and say which are stale and why
///
/// The exit status is 1 if one of those listed is stale, or is withdrawn and still promoted.
#[derive(clap::Args)]
pub struct Versions {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    /// Only this service, as DOMAIN/NAME
    service: Option<String>,
    /// Write a version's files inside DIR/DOMAIN/NAME/vN/
    #[arg(long, value_name = "DIR", requires = "service")]
    out: Option<PathBuf>,
    /// The version to write; else the one on offer, or the last
    #[arg(long, value_name = "N", requires = "out")]
    number: Option<u32>,
    #[command(flatten)]
    replacing: Replacing,
    #[command(flatten)]
    as_of: AsOf,
}

impl Versions {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let workspace = Workspace::open(&self.workspace)?;
        let past = self.as_of.past(&self.workspace, output)?;
        let fed = past.as_ref().map_or(workspace.federation(), |(then, _)| then);
        let listings = self.listings(fed)?;
        if let Some(out) = &self.out {
            let wanted = self.number.or_else(|| listings.iter().find_map(|it| it.version));
            let versions = listings.iter().flat_map(|listing| &listing.versions);
            let found = (versions.filter(|it| wanted.is_none_or(|n| n == it.version)))
                .max_by_key(|summary| summary.version)
                .ok_or_else(|| {
                    Error::new(ErrorCode::Unknown, "the service has no such published version")
                        .hint("Leave out --out to list its versions.")
                })?;
            let version = registry::read_version(&workspace, found.id)?;
            let confirm = self.replacing.asking(output, &self.workspace);
            let (root, publication) = (registry::save_version(&version, out, confirm)?, &version.0);
            output.line(format!("Wrote {publication} to {}", root.display()));
            output.json(&json!({ "root": root.display().to_string(), "publication": publication }));
            return Ok(Answer::Yes);
        }
        listings.iter().for_each(|listing| print(output, listing));
        for Listing { service, .. } in listings.iter().filter(|listing| listing.still_admits) {
            let message = format!(
                "{service} is withdrawn, yet marked as promoted, so it still takes calls through the federation"
            );
            output.message(
                "warning",
                message,
                Some("Withdraw it to deny those calls, or publish it."),
            );
        }
        if listings.is_empty() {
            output.message("note", "nothing has been published", Some("See `entente publish`."));
        }
        output.json(&json!({ "services": listings }));
        Ok(listings.iter().all(|it| it.status != ListingStatus::Stale && !it.still_admits).into())
    }

    fn listings(&self, fed: &Federation) -> Result<Vec<Listing>> {
        let mut listings = registry::listings(fed)?;
        if let Some(name) = &self.service {
            // A service that was removed is known only by its versions.
            listings.retain(|listing| listing.service == *name);
            if listings.is_empty() {
                fed.find_service(name)?;
            }
        }
        listings.retain(|listing| !listing.versions.is_empty());
        Ok(listings)
    }
}

fn print(output: &mut Output, listing: &Listing) {
    let state = match (listing.version, listing.status) {
        (Some(version), ListingStatus::Stale) => {
            format!("version {version} is on offer, and stale")
        }
        (Some(version), _) => format!("version {version} is on offer"),
        (None, _) => "withdrawn".to_owned(),
    };
    output.line(format!("{}: {state}", listing.service));
    listing.stale.iter().for_each(|reason| output.paragraph("  ! ", &reason.text));
    for version in &listing.versions {
        let (number, at) = (version.version, local_time(version.at));
        output.line(format!("{number:>4}  {at}  {:.12}  {}", version.digest, version.author));
    }
}
