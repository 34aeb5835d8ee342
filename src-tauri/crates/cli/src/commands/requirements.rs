use std::path::PathBuf;

use entente_core::contract::{Alternatives, Token};
use entente_core::{Result, files};
use serde_json::json;

use crate::output::{Answer, Output};

/// Show what a contract demands of its callers
///
/// Lists every token of the file and of all that it imports, then the tokens that each operation
/// needs. Exits with 1 if the requirements cannot be fully known.
#[derive(clap::Args)]
pub struct Requirements {
    /// A WSDL, a policy or a saved metadata-exchange reply
    file: PathBuf,
}

impl Requirements {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let contract = files::read_contract(&self.file)?;
        let requirements = contract.requirements()?;
        let diagnostics: Vec<_> = requirements.all_diagnostics().collect();
        let is_known = !diagnostics.iter().any(|diagnostic| diagnostic.blocks());
        if requirements.tokens.is_empty() {
            // Even a warning, such as a missing import, may stand for a requirement not seen.
            output.line(if diagnostics.is_empty() {
                "No issued token and no claim is demanded."
            } else {
                "No token was found, but the contract may be incomplete."
            });
        } else {
            requirements
                .tokens
                .iter()
                .enumerate()
                .for_each(|(index, token)| print_token(output, index, token));
            for operation in &requirements.operations {
                for port in &operation.ports {
                    output.line(format!(
                        "{} on {}: {}",
                        operation.name,
                        port.port,
                        words(&port.alternatives)
                    ));
                }
            }
            if requirements.operations.is_empty() {
                output.line(format!("Any call: {}", words(&requirements.general)));
            }
        }
        diagnostics.iter().for_each(|diagnostic| output.diagnostic(diagnostic));
        output.json(&json!({
            "tokens": requirements.tokens,
            "operations": requirements.operations,
            "files": contract.files().map(|(path, _)| path).collect::<Vec<_>>(),
            "complete": is_known,
            "diagnostics": diagnostics,
        }));
        Ok(is_known.into())
    }
}

fn print_token(output: &mut Output, index: usize, token: &Token) {
    output.line(format!("Token {}: {} at {}", index + 1, token.kind, token.place));
    output.line(format!("  issuer     {}", token.issuer.as_deref().unwrap_or("(none)")));
    for claim in &token.claims {
        let value = claim.value.as_ref().map(|value| format!(" = {value}")).unwrap_or_default();
        output.line(format!(
            "  {:<9}  {}{value}",
            if claim.optional { "optional" } else { "mandatory" },
            claim.uri
        ));
    }
    output.line("");
}

fn words(alternatives: &Alternatives) -> String {
    let one = |tokens: &Vec<usize>| match tokens.as_slice() {
        [] => "no token".to_owned(),
        _ => tokens
            .iter()
            .map(|index| format!("token {}", index + 1))
            .collect::<Vec<_>>()
            .join(" and "),
    };
    if alternatives.is_empty() {
        return "no known way to meet its policy".to_owned();
    }
    alternatives.iter().map(one).collect::<Vec<_>>().join(", or ")
}
