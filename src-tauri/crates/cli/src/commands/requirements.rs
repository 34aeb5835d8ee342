use std::path::PathBuf;

use entente_core::base::visible;
use entente_core::contract::{Alternative, Operation, PortPolicy, TokenRequirement};
use entente_core::operations::contracts;
use entente_core::{Result, contract};
use serde_json::{Value, json};

use crate::output::{Answer, Output};

/// Show what a contract demands of its callers
///
/// Lists every issued token of the file and of all that it imports, then all that each operation
/// needs: tokens, passwords, certificates and the like. Exits with 1 if the requirements cannot be
/// fully known.
#[derive(clap::Args)]
pub struct Requirements {
    /// A WSDL, a policy or a saved metadata-exchange reply
    file: PathBuf,
}

impl Requirements {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let contract = contracts::read(&self.file)?;
        let all = contract.requirements()?;
        let diagnostics: Vec<_> = all.all_diagnostics().collect();
        let is_known = !diagnostics.iter().any(|diagnostic| diagnostic.blocks());
        all.tokens.iter().enumerate().for_each(|(index, token)| print_token(output, index, token));
        for operation in &all.operations {
            for port in &operation.ports {
                let needs = words(all, port.policy());
                output.line(format!("{} on {}: {needs}", operation.name, port.port));
            }
        }
        let general = all.operations.is_empty().then(|| all.policy_of(""));
        general.iter().for_each(|policy| output.line(format!("Any call: {}", words(all, policy))));
        diagnostics.iter().for_each(|diagnostic| output.diagnostic(diagnostic));
        output.json(&json!({
            "tokens": all.tokens,
            "credentials": all.credentials,
            "operations": Vec::from_iter(all.operations.iter().map(|it| operation(all, it))),
            "any_call": general.map(|policy| needs(all, &policy)),
            "files": contract.files().map(|(path, _)| path).collect::<Vec<_>>(),
            "complete": is_known,
            "diagnostics": diagnostics,
        }));
        Ok(is_known.into())
    }
}

/// `alternatives` and `credentials` have one entry for each alternative, in the same order.
fn needs(all: &contract::Requirements, policy: &[Alternative]) -> Value {
    json!({
        "needs_nothing": all.needs_nothing(policy),
        "alternatives": Vec::from_iter(policy.iter().map(|it| &it.tokens)),
        "credentials": Vec::from_iter(policy.iter().map(|it| all.kinds_of(it))),
    })
}

fn operation(all: &contract::Requirements, operation: &Operation) -> Value {
    let port = |port: &PortPolicy| {
        let mut shown = needs(all, port.policy());
        shown["port"] = json!(port.port);
        shown
    };
    let mut shown = needs(all, &operation.policy());
    shown["name"] = json!(operation.name);
    shown["ports"] = operation.ports.iter().map(port).collect();
    shown
}

fn print_token(output: &mut Output, index: usize, token: &TokenRequirement) {
    output.line(format!("Token {}: {} at {}", index + 1, token.kind, token.place));
    output.line(format!("  issuer     {}", token.issuer.as_deref().unwrap_or("(none)")));
    token.metadata.iter().for_each(|address| output.line(format!("  metadata   {address}")));
    for claim in &token.claims {
        let condition =
            claim.value.as_ref().map_or(claim.condition(), |it| format!(" = {}", visible(it)));
        let need = if claim.optional { "optional" } else { "mandatory" };
        output.line(format!("  {need:<9}  {}{condition}", claim.uri));
    }
    output.line("");
}

fn words(all: &contract::Requirements, policy: &[Alternative]) -> String {
    let one = |own: &Alternative| {
        let tokens = own.tokens.iter().map(|index| format!("token {}", index + 1));
        let others = own.credentials.iter().map(|&index| all.credentials[index].words());
        match own.is_empty() {
            true if all.needs_nothing(policy) => "no credential".to_owned(),
            true => "unknown".to_owned(),
            false => Vec::from_iter(tokens.chain(others)).join(" and "),
        }
    };
    if policy.is_empty() {
        return "no known way to meet its policy".to_owned();
    }
    policy.iter().map(one).collect::<Vec<_>>().join(", or ")
}
