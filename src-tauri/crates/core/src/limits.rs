//! What the readers refuse. `docs/limits.md` states the same figures.

pub(crate) const MIB: u64 = 1 << 20;
pub(crate) const FILE_BYTES: u64 = 64 * MIB;
pub(crate) const CONTRACT_BYTES: u64 = 128 * MIB;
pub(crate) const CONTRACT_FILES: usize = 2_000;
pub(crate) const IMPORT_DEPTH: usize = 100;
pub(crate) const XML_DEPTH: usize = 200;
pub(crate) const XML_NODES: usize = 2_000_000;
pub(crate) const XML_ATTRIBUTES: usize = 1_000;
pub(crate) const ENTITY_BYTES: usize = 1 << 20;
pub(crate) const ENTITY_DEPTH: usize = 8;
pub(crate) const POLICY_DEPTH: usize = 256;
pub(crate) const POLICY_ALTERNATIVES: usize = 4_096;
pub(crate) const MINIMAL_SETS: usize = 50_000;
pub(crate) const SEARCH_STEPS: usize = 100_000_000;
pub(crate) const CYCLE_ROUNDS: usize = 1_000;
pub(crate) const DECISION_CALLS: usize = 200_000;
pub(crate) const ARCHIVE_BYTES: u64 = 256 * MIB;
pub(crate) const FOLDER_FILES: usize = 50_000;
pub(crate) const PROPOSAL_BYTES: u64 = 16 * MIB;
pub(crate) const PROPOSAL_CHANGES: usize = 5_000;
pub(crate) const NAME_CHARACTERS: usize = 200;
