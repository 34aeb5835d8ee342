//! Reading within the limits, and writing so that a stop leaves nothing half done.

mod drafts;
pub(crate) mod reading;
mod stopping;

pub(crate) use self::drafts::{
    Drafts, clear_drafts, created, draft_beside, draft_inside, drafts_beside, folder_for, unwritten,
};
pub(crate) use self::reading::{check_is_file, head, read_bytes};
pub(crate) use self::stopping::Writing;
pub use self::stopping::finish_writing;
