//! A federation: what it is made of, and the rules that it keeps. No I/O.

mod actions;
mod certificate;
mod claim;
mod describe;
mod federation;
mod fields;
mod keyword;
mod names;
mod normalize;
mod partners;
mod proposal;
mod publication;
mod record;
mod records;
mod service;
mod terms;
mod validate;

pub use certificate::{Certificate, CertificateFacts, Purpose};
pub(crate) use claim::integer;
pub use claim::{Bound, Claim, Condition, Term, Test};
pub use federation::{ContractId, Federation, Id};
pub use keyword::Keyword;
pub(crate) use names::Names;
pub use partners::PublicAddress;
pub(crate) use partners::Standing;
pub use proposal::*;
pub(crate) use publication::Ledger;
pub use publication::{Leak, Offer, Publication, UsedRow};
pub use record::{Kind, Record};
pub use records::*;
pub use service::*;
pub use terms::{Day, Terms, parse_moment};
pub(crate) use validate::validate;
