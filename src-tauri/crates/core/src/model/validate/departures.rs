//! What was exchanged with a member that has left never counts again.

use rustc_hash::FxHashMap;

use crate::base::{Error, ErrorCode, Id, Result};
use crate::model::federation::Federation;
use crate::model::proposal::Proposal;
use crate::model::records::Departure;

pub(super) fn check(fed: &Federation) -> Result<(), (Id, Error)> {
    let closed = fed.all::<Departure>().flat_map(|(_, departure)| {
        departure.proposals.iter().map(|reference| (reference, &departure.name))
    });
    let closed = FxHashMap::from_iter(closed);
    if closed.is_empty() {
        return Ok(());
    }
    for (id, proposal) in fed.all::<Proposal>() {
        if let Some(name) = closed.get(&proposal.reference) {
            let message = format!("this proposal was closed when {name} left the federation");
            let hint = "Nothing was changed. A member that comes back sends new proposals.";
            return Err((id, Error::new(ErrorCode::Replayed, message).hint(hint)));
        }
    }
    Ok(())
}
