use std::path::PathBuf;

use entente_core::Result;
use entente_core::analysis::access::{Attempt, Decision, DecisionRequest, Hop, Target};
use entente_core::base::Keyword;
use entente_core::model::{CallAs, Caller, Federation, Outcome};
use entente_core::operations::access;

use super::as_of::AsOf;
use super::when::When;
use crate::output::{Answer, Output};
use crate::page::visible_list;

/// Decide one call, and explain it hop by hop
///
/// Exits with 0 for a permit, and with 1 for a denial or where it is unknown: the provider of an
/// imported service decides, or it is not said whether partners have a credential.
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("caller").required(true).args(["user", "domain", "federated"]))]
pub struct Decide {
    #[arg(value_name = "FED")]
    federation: PathBuf,
    /// A listed user, as DOMAIN/NAME
    #[arg(long, value_name = "U")]
    user: Option<String>,
    /// In place of --user: the domain of someone who holds the claims of --holds
    #[arg(long, value_name = "D")]
    domain: Option<String>,
    /// Claims such as role=doctor
    #[arg(long, value_name = "CLAIM", num_args = 0.., conflicts_with_all = ["user", "federated"])]
    holds: Vec<String>,
    /// In place of --user: someone of any member whose federated token has these claims
    #[arg(long, value_name = "CLAIM", num_args = 0..)]
    federated: Option<Vec<String>>,
    /// The service, as DOMAIN/NAME
    #[arg(long, value_name = "S")]
    service: String,
    /// Needed if the service has several actions
    #[arg(long, value_name = "A")]
    action: Option<String>,
    #[command(flatten)]
    when: When,
    /// Claims that come with the request, such as load=40
    #[arg(long, value_name = "CLAIM", num_args = 1..)]
    with: Vec<String>,
    #[command(flatten)]
    as_of: AsOf,
}

impl Decide {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let access = self.as_of.access(&self.federation, output)?;
        let question = self.question(access.federation())?;
        let decision = access::decide(&access, &question, self.when.moment_in(&self.as_of)?)?;
        print(output, &decision);
        output.json(&decision);
        Ok((decision.decision == Outcome::Permit).into())
    }

    fn question(&self, fed: &Federation) -> Result<DecisionRequest> {
        let caller = match (&self.user, &self.federated) {
            (Some(user), _) => Caller::User { user: fed.find_user(user)? },
            (_, Some(claims)) => {
                let holds = claims.iter().map(|claim| fed.parse_claim(None, claim));
                Caller::Federated { holds: holds.collect::<Result<_>>()? }
            }
            (None, None) => {
                let domain = fed.find_domain(self.domain.as_deref().unwrap_or_default())?;
                let holds = self.holds.iter().map(|claim| fed.parse_claim(Some(domain), claim));
                Caller::Holder { domain, holds: holds.collect::<Result<_>>()? }
            }
        };
        let mut question =
            DecisionRequest::new(caller, fed.find_service(&self.service)?, self.action.clone());
        for claim in &self.with {
            question.with.extend(fed.parse_request(claim)?);
        }
        Ok(question)
    }
}

fn claims(token: &[String]) -> String {
    if token.is_empty() { "(no claims)".to_owned() } else { visible_list(token, ", ") }
}

fn print(output: &mut Output, decision: &Decision) {
    output.line(format!("{}: {}", decision.decision.word(), decision.summary));
    for (index, hop) in decision.hops.iter().enumerate() {
        print_hop(output, index, hop);
    }
    let Some(denial) = &decision.denial else { return };
    denial.near_misses.iter().for_each(|near| output.line(format!("\nNear miss: {near}")));
    output.line(format!("\nTo mend hop {}:", denial.hop + 1));
    for mend in &denial.mends {
        let then = match mend.decision {
            Some(Outcome::Permit) => " The call is then permitted.",
            Some(Outcome::Unknown) => " Nothing that is known then stops the call.",
            _ => "",
        };
        output.line(format!("  - {}{then}", mend.text));
        output.paragraphs("    But that opens an error: ", &mend.opens);
    }
}

fn print_hop(output: &mut Output, index: usize, hop: &Hop) {
    let made = match (hop.parent, hop.made_as) {
        (Some(parent), Some(CallAs::Itself)) => format!(", made by hop {} as itself", parent + 1),
        (Some(parent), _) => format!(", made by hop {} as the requester", parent + 1),
        _ => String::new(),
    };
    let state = match (hop.decision, hop.taken) {
        (Outcome::Permit, _) => "permitted",
        (Outcome::Unknown, _) => "unknown",
        (_, Some(_)) => "admitted, but a later call fails",
        (_, None) => "denied",
    };
    let (number, Target { action, service, .. }) = (index + 1, &hop.target);
    let (from, home) = match hop.from.as_str() {
        "*" => ("any member", "the federation"),
        domain => (domain, domain),
    };
    output.line(format!("\nHop {number}: {from} calls {action} of {service}{made}: {state}"));
    if let Some(earlier) = hop.repeats {
        return output.line(format!("  the same call as hop {}", earlier + 1));
    }
    output.line(format!("  token in {home}: {}", claims(&hop.token)));
    hop.routes.iter().for_each(|attempt| print_attempt(output, hop, attempt));
    if hop.taken.is_none() {
        hop.closed_routes.iter().for_each(|closed| {
            output.line(format!("  {} route: closed, as {}", closed.route.word(), closed.reason))
        });
    }
}

fn print_attempt(output: &mut Output, hop: &Hop, attempt: &Attempt) {
    output.line(format!("  {} route:", attempt.route.word()));
    attempt.rows.iter().for_each(|row| output.line(format!("    fired: {}", row.text)));
    if !attempt.dropped.is_empty() {
        output.line(format!("    dropped: {}", claims(&attempt.dropped)));
    }
    if let Some(token) = &attempt.federated {
        output.line(format!("    token in the federation: {}", claims(token)));
    }
    let provider = hop.target.service.split('/').next().unwrap_or_default();
    if provider != hop.from && attempt.is_followed {
        output.line(format!("    token in {provider}: {}", claims(&attempt.token)));
    }
    match &attempt.rule {
        Some(rule) => output.line(format!("    met: {rule}")),
        None => output.line(format!("    missing: {}", attempt.missing.join("; "))),
    }
    if !attempt.besides.is_empty() {
        output.line(format!("    also brings: {}", attempt.besides.join(" and ")));
    }
    attempt.undecided.iter().for_each(|why| output.line(format!("    unknown: {why}")));
}
