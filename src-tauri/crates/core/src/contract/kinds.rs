//! The table of the kinds of contract.

use super::file::Source;
use super::kind::ContractKind;
use super::wsdl::Wsdl;

/// The first also says what is wrong with a file that is of none.
const KINDS: [&dyn ContractKind; 1] = [&Wsdl];

/// Enough of a file to tell its kind.
const HEAD: usize = 4096;

pub(crate) fn kind_of(source: &Source) -> &'static dyn ContractKind {
    let head = source.bytes().get(..HEAD).unwrap_or(source.bytes());
    KINDS[1..].iter().find(|kind| kind.may_be(head)).copied().unwrap_or(KINDS[0])
}

/// Whether a file of this name is meant as a contract, whatever it holds.
pub(crate) fn is_named_as_contract(path: &str) -> bool {
    KINDS.iter().any(|kind| kind.is_named(path))
}

/// Whether a file that begins so may be part of a contract.
pub(crate) fn may_be_contract(head: &[u8]) -> bool {
    KINDS.iter().any(|kind| kind.may_be(head))
}
