//! For an organisation that keeps its own workspace: joining, and keeping what the others know of
//! it true.

use std::sync::Arc;

use tracing::instrument;

use super::proposals::Round;
use crate::base::{Error, Result};
use crate::changes::Edit;
use crate::changes::negotiation::ChangeDraft;
use crate::formats::bundle::SignedBundle;
use crate::model::{Domain, Federation, NotAgreed, Settings, Subject};

/// A member's first federation: its own domain, under the name and token service that the bundle
/// gives. Nothing else is taken from the bundle until it is imported, and its signer confirmed.
#[instrument(skip_all)]
pub fn joining(bundle: &SignedBundle, domain: &str) -> Result<Federation> {
    let Settings { name, token_service, .. } = bundle.settings();
    let empty = Federation::new(Settings::new(name, token_service))?;
    let record = Domain { kept_here: true, ..Domain::new(domain) }.into();
    Ok(empty.edited(Edit::Add { record })?.0)
}

/// The changes that would have the other side agree to a table as it is here.
pub fn changes_not_agreed(fed: &Federation, subject: Subject) -> Result<Vec<ChangeDraft>> {
    Ok(drafts(fed, &difference(fed, subject)?))
}

/// Starts a proposal of those changes, for the side that this workspace speaks for.
pub fn propose_not_agreed(fed: &Arc<Federation>, subject: Subject) -> Result<Round> {
    let table = difference(fed, subject)?;
    Round::propose(fed, subject, table.side, "", drafts(fed, &table))
}

fn drafts(fed: &Federation, table: &NotAgreed) -> Vec<ChangeDraft> {
    table.amendments(fed).into_iter().map(ChangeDraft::Ready).collect()
}

fn difference(fed: &Federation, subject: Subject) -> Result<NotAgreed> {
    fed.not_agreed().into_iter().find(|table| table.subject == subject).ok_or_else(|| {
        Error::invalid(format!("{} does not differ from anything agreed", subject.text(fed)))
            .hint("To send a table that was never proposed, propose all that is in force.")
    })
}
