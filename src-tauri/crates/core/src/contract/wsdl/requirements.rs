//! Reads what a WSDL or a policy demands.

use super::elements::Files;
use super::policy::Policies;
use super::{operations, tokens, unread};
use crate::base::Result;
use crate::contract::reading::ImportClosure;
use crate::contract::requirements::{Requirements, tokens_of};

pub(super) fn read(reached: &ImportClosure) -> Result<Requirements> {
    let parsed = reached.files.iter().map(|file| file.parsed()).collect::<Result<_>>()?;
    let files = Files { reached, parsed };
    let mut diagnostics = reached.warnings.clone();
    diagnostics.extend(unread::find(&files));
    let tokens = tokens::read(&files, &mut diagnostics);
    let mut policies = Policies::index(&files, &tokens);
    let (operations, general_policy) = operations::read(&files, &mut policies, &mut diagnostics);
    let credentials = policies.finish(&mut diagnostics);
    let general = tokens_of(&general_policy);
    Ok(Requirements { tokens, credentials, operations, general, diagnostics, general_policy })
}
