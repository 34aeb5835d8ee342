//! What a contract offers and demands, and the splicing of a promoted one. It knows no federations
//! and no disks.

mod chosen_files;
pub(crate) mod comparing;
mod credential;
mod diagnostic;
mod difference;
mod file;
mod file_source;
mod finding;
mod interface;
mod kind;
mod kinds;
pub(crate) mod paths;
mod reading;
mod requirements;
mod restated;
mod rewrite;
mod splicing;
mod token;
mod whole;
mod wsdl;

pub use self::comparing::differences;
pub use self::credential::{Credential, CredentialKind};
pub use self::diagnostic::{Diagnostic, DiagnosticCode, Remedy, Severity};
pub use self::difference::ContractDifference;
pub(crate) use self::file::{File, FileRole, OpenFile, Reference, Source};
pub(crate) use self::file_source::{FileSource, FolderIndexes, MemoryFiles};
pub use self::finding::{FoundContract, FoundContracts};
pub(crate) use self::finding::{report, role_of};
pub(crate) use self::interface::{Binding, Components, Dispatch, Port, QName};
pub(crate) use self::kinds::{is_named_as_contract, kind_of, may_be_contract};
pub use self::reading::FoundImport;
pub(crate) use self::requirements::PolicyAt;
pub use self::requirements::{Alternative, Alternatives, Operation, PortPolicy, Requirements};
pub(crate) use self::restated::ClaimOutcome;
pub use self::restated::{FederatedClaim, RestatedToken};
pub use self::rewrite::{Change, ChangeKind, PromotedFile};
pub(crate) use self::rewrite::{Demanded, LocalNames, Rewrite, TokenIssuer};
pub use self::token::{ClaimRequirement, Constraint, TokenRequirement};
pub(crate) use self::token::{KeyType, short_name};
pub use self::whole::Contract;

#[doc(hidden)]
pub use crate::released::in_contract::*;
