//! What a contract offers and demands, and the splicing of a promoted one. It knows no federations
//! and no disks.

mod chosen;
mod credential;
mod diagnostic;
mod difference;
mod file;
mod file_source;
mod finding;
mod interface;
pub(crate) mod paths;
mod reading;
mod requirements;
mod restated;
pub(crate) mod rewrite;
mod token;
mod whole;
pub(crate) mod wsdl;

pub use self::credential::{Credential, CredentialKind};
pub use self::diagnostic::{Diagnostic, DiagnosticCode, Remedy, Severity};
pub use self::difference::ContractDifference;
pub(crate) use self::file::{File, Source};
pub(crate) use self::file_source::{FileSource, Folder, Folders, MemoryFiles};
pub use self::finding::{FoundContract, FoundContracts};
pub(crate) use self::finding::{is_named_wsdl, report, was_meant_as_contract};
pub(crate) use self::interface::{Binding, Components, Dispatch, Port, QName};
pub(crate) use self::reading::ParsedContract;
pub(crate) use self::requirements::PolicyAt;
pub use self::requirements::{Alternative, Alternatives, Operation, PortPolicy, Requirements};
pub(crate) use self::restated::ClaimOutcome;
pub use self::restated::{FederatedClaim, RestatedToken};
pub use self::rewrite::{Change, ChangeKind, PromotedFile};
pub(crate) use self::rewrite::{Demanded, LocalNames, Splice, leaks_in};
pub use self::token::{ClaimRequirement, Constraint, TokenRequirement};
pub(crate) use self::token::{KeyType, short_name};
pub use self::whole::Contract;
pub use self::wsdl::differences;
pub(crate) use self::wsdl::{Markup, claim_namespace};
#[doc(hidden)]
pub use crate::released::in_contract::*;
