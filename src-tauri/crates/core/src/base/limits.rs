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
pub(crate) const TOML_TOKENS: usize = 4_000_000;
pub(crate) const TOML_TABLES: usize = 400_000;
/// What the lists of users may have, besides.
pub(crate) const USERS_TOML_TOKENS: usize = 40_000_000;
pub(crate) const USERS_TOML_TABLES: usize = 2_000_000;
pub(crate) const DESCRIPTION_BYTES: u64 = 256 * MIB;
pub(crate) const AGGREGATE_BYTES: u64 = 1024 * MIB;
pub(crate) const AGGREGATE_ENTITIES: usize = 200_000;
pub(crate) const IMPLIED_ROLES: usize = 1_000_000;
pub(crate) const JSON_VALUES: usize = 4_000_000;
pub(crate) const JSON_OBJECTS: usize = 500_000;
pub(crate) const POLICY_DEPTH: usize = 256;
pub(crate) const POLICY_ALTERNATIVES: usize = 4_096;
pub(crate) const MINIMAL_SETS: usize = 50_000;
pub(crate) const SEARCH_STEPS: usize = 100_000_000;
pub(crate) const PATTERN_CHARACTERS: usize = 2_000;
/// Of `like` and `except` together, in one condition.
pub(crate) const PATTERN_ITEMS: usize = 10_000;
/// Of the automaton that says whether any value matches some patterns and not others.
pub(crate) const PATTERN_STATES: usize = 50_000;
/// The ways in which one value can fall inside and outside the patterns that read it.
pub(crate) const PATTERN_CASES: usize = 5_000;
/// The demands that only patterns and templates lead one search to.
pub(crate) const PATTERN_DEMANDS: usize = 20_000;
/// The ways in which copies carry one attribute's values on, and the changes along one way.
pub(crate) const VALUE_FLOWS: usize = 5_000;
pub(crate) const VALUE_REWRITES: usize = 16;
pub(crate) const CHAIN_DEMANDS: usize = 1_000;
pub(crate) const CYCLE_ROUNDS: usize = 1_000;
pub(crate) const DECISION_CALLS: usize = 200_000;
pub(crate) const ARCHIVE_BYTES: u64 = 256 * MIB;
pub(crate) const FOLDER_FILES: usize = 50_000;
pub(crate) const PROPOSAL_BYTES: u64 = 16 * MIB;
pub(crate) const PROPOSAL_CHANGES: usize = 5_000;
/// The XML elements of one border summary.
pub(crate) const SUMMARY_PARTS: usize = 500_000;
pub(crate) const NAME_CHARACTERS: usize = 200;
pub(crate) const EXPORTED_RANGE: u64 = 10_000;
/// How many domains a graph's matrix names. The least busy of any more are summed up together.
pub(crate) const MATRIX_DOMAINS: usize = 240;
pub(crate) const REPORT_MATRIX_DOMAINS: usize = 30;
pub(crate) const REPORT_NAMES: usize = 100;
pub(crate) const TABLE_COLUMNS: usize = 2_000;
pub(crate) const TABLE_CELLS: usize = 5_000_000;
pub(crate) const OID_MACRO_DEPTH: usize = 64;
pub(crate) const FETCH_SECONDS: u64 = 60;
pub(crate) const FETCH_REQUESTS: usize = 2_000;
pub(crate) const FETCH_REDIRECTS: usize = 5;
pub(crate) const TURN_SECONDS: u64 = 600;
pub(crate) const TURN_STALLED_SECONDS: u64 = 20;
pub(crate) const PUSH_REPLY_BYTES: u64 = MIB;
pub(crate) const REMEMBERED_MESSAGES: u32 = 1_000_000;
pub(crate) const KEY_FILE_BYTES: u64 = MIB;
pub(crate) const KEYS_IN_FILE: usize = 100;
pub(crate) const KEY_ITERATIONS: u64 = 10_000_000;
pub(crate) const KEY_SCRYPT_BYTES: u64 = 1024 * MIB;
/// Of each code and severity, besides those about the domain of the report.
pub(crate) const REPORT_FINDINGS: usize = 1000;
/// Of each code and severity.
pub(crate) const REPORT_CAUSES: usize = 10;
