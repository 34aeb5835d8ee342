use std::path::PathBuf;

use entente_core::Result;
use entente_core::analysis::access;
use entente_core::analysis::access::Target;
use entente_core::model::{Federation, User};
use serde::{Serialize, Serializer};
use serde_json::json;

use super::as_of::AsOf;
use super::when::When;
use crate::output::{Answer, Output, count};

/// List what every listed user may call
///
/// Agreements and loans that have ended are left out; other terms and request conditions are taken
/// as met. Calls whose decision is unknown are no permits; they are listed apart.
#[derive(clap::Args)]
pub struct Matrix {
    #[arg(value_name = "FED")]
    federation: PathBuf,
    /// Only count the permits
    #[arg(long)]
    summary: bool,
    #[command(flatten)]
    when: When,
    #[command(flatten)]
    as_of: AsOf,
}

#[derive(Serialize)]
struct Permit<'a> {
    user: String,
    service: &'a str,
    action: &'a str,
}

/// There may be millions, so they are written as they are read.
struct Permits<'a> {
    fed: &'a Federation,
    matrix: &'a access::Matrix,
    targets: &'a [Target],
    are_unknown: bool,
}

impl Permits<'_> {
    fn iter(&self) -> impl Iterator<Item = Permit<'_>> {
        let unknown = self.are_unknown.then(|| self.matrix.unknowns()).into_iter().flatten();
        let known = (!self.are_unknown).then(|| self.matrix.permits()).into_iter().flatten();
        known.chain(unknown).map(|(user, action)| {
            let Target { service, action, .. } = &self.targets[action];
            Permit { user: self.fed.name_of(user), service, action }
        })
    }
}

impl Serialize for Permits<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

#[derive(Serialize)]
struct Listing<'a> {
    permits: Permits<'a>,
    unknown: Permits<'a>,
    by_summary: &'a [String],
}

impl Matrix {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let access = self.as_of.access(&self.federation, output)?;
        let fed = access.federation();
        let (matrix, targets) =
            (&access.matrix(self.when.moment_in(&self.as_of)?)?, &access.targets());
        let [permits, unknown] =
            [false, true].map(|are_unknown| Permits { fed, matrix, targets, are_unknown });
        let (users, open) = (fed.all::<User>().count(), matrix.count_unknown());
        let by_summary = &access.services_known_by_summary();
        if self.summary {
            let (permits, actions) = (matrix.count(), targets.len());
            output.json(
                &json!({ "permits": permits, "unknown": open, "users": users, "actions": actions }),
            );
        } else if output.is_json() {
            output.json(&Listing { permits, unknown, by_summary });
        } else {
            print(output, &permits);
            if open > 0 {
                output.line("\nUnknown, as a provider decides or partners may lack a credential:");
                print(output, &unknown);
            }
        }
        if !by_summary.is_empty() {
            output.line(format!("For {} this rests on border summaries.", by_summary.join(", ")));
        }
        output.line(format!(
            "{}{} among {} and {}",
            count(matrix.count(), "permit"),
            if open > 0 { format!(" and {open} unknown") } else { String::new() },
            count(users, "user"),
            count(targets.len(), "action")
        ));
        Ok(Answer::Yes)
    }
}

fn print(output: &mut Output, permits: &Permits) {
    let mut last = String::new();
    for permit in permits.iter() {
        if permit.user != last {
            output.line(&permit.user);
            last = permit.user;
        }
        output.line(format!("  {}  {}", permit.service, permit.action));
    }
}
