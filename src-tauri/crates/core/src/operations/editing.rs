//! Trying any edit without keeping it.

use std::sync::Arc;

use jiff::Timestamp;
use tracing::instrument;

pub use crate::analysis::effect::EditEffect;
use crate::base::Result;
use crate::changes::Edit;
use crate::model::Federation;

/// All that `edit` would do at the time `now`. It changes nothing, and is refused as the edit would
/// be. [`Workspace::apply_as_seen`](super::workspace::Workspace::apply_as_seen) then makes it.
///
/// ```
/// use entente_core::changes::Edit;
/// use entente_core::operations::{editing, workspace};
///
/// let clinic = std::sync::Arc::new(workspace::example("clinic")?);
/// let edit = Edit::Remove { id: clinic.find_domain("la")?, cascade: true };
/// let effect = editing::try_edit(&clinic, edit, jiff::Timestamp::now())?;
/// assert!(effect.access.users.iter().any(|change| change.gained));
/// # Ok::<(), entente_core::Error>(())
/// ```
#[instrument(skip_all)]
pub fn try_edit(fed: &Arc<Federation>, edit: Edit, now: Timestamp) -> Result<EditEffect> {
    EditEffect::between(fed, &Arc::new(fed.edited(edit)?.0), now)
}
