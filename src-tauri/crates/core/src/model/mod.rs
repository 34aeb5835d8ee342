//! A federation's records, the rules that they keep, and the primitive edits. It knows no file
//! format.

mod actions;
mod agreed;
mod border;
mod certificate;
mod claim;
mod colours;
mod deprecation;
mod describe;
pub(crate) mod edit;
mod federation;
mod fields;
mod finding;
mod finding_keys;
mod history;
mod keeping;
mod keywords;
mod moment;
mod names;
mod normalize;
mod partners;
mod pattern;
mod portable;
mod proposal;
mod publication;
mod publication_index;
mod record;
mod records;
mod scope;
mod scoping;
mod service;
mod signed_file;
mod terms;
mod validate;

pub use self::agreed::NotAgreed;
pub use self::border::{
    Admission, Border, BorderSummary, FederatedValues, RelayRow, SentNumber, SentOption,
    SentTokens, ValueSet,
};
pub use self::certificate::{Certificate, Purpose};
pub(crate) use self::claim::integer;
pub use self::claim::{Bound, Claim, Condition, Term, Test};
pub(crate) use self::colours::give_hues;
pub(crate) use self::describe::party_name;
pub use self::edit::{Applied, AtCopies, CopiedValue, Declarations, Direction, MapTarget};
pub use self::federation::Federation;
pub(crate) use self::fields::Field;
pub use self::finding::{Acceptance, FindingCode, Scope};
pub use self::finding_keys::FindingKeys;
pub use self::history::{HistoryAction, HistoryEntry, HistoryMatch, UndoRedo};
pub(crate) use self::keeping::SummaryWords;
pub use self::moment::Moment;
pub(crate) use self::names::Names;
pub(crate) use self::partners::Attainability;
pub(crate) use self::pattern::{AS, LIKE};
pub use self::pattern::{Pattern, Template};
pub(crate) use self::portable::definition_differences;
pub use self::proposal::{
    Amendment, Answer, AttributeDefinition, PortableContract, PortableFile, PortableRow,
    PortableTerm, Proposal, ProposalComment, ProposalItem, ProposalState, Side, Stance, Subject,
    SubjectKind, Unsent,
};
pub use self::publication::{Leak, Offer, Publication, UsedRow};
pub(crate) use self::publication_index::PublicationIndex;
pub use self::record::{Record, RecordKind};
pub use self::records::{
    Agreement, Attribute, AttributePurpose, Authorization, Caller, Comment, Conflict, Departure,
    Deprecation, Domain, Expectation, IDENTITY_DIALECT, Loan, Outcome, Row, Settings, Source,
    Successor, Table, User, ValueType,
};
pub use self::service::{
    Call, CallAs, ContractId, Imported, ImportedFrom, Permit, PublicAddress, Service, Upstream,
};
pub use self::signed_file::SignedFile;
pub use self::terms::{Day, Terms, parse_moment};
pub(crate) use self::validate::validate;
pub use crate::base::Id;

#[doc(hidden)]
pub use crate::released::in_model::*;
