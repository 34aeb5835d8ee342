// Generated from src-tauri/src/commands by `make bindings`. Do not edit.

export interface Commands {
  accept_findings: { request: Accepting; reply: Applied };
  acceptances: { request: null; reply: Array<AcceptanceReview> };
  audience: { request: [Id, string | null]; reply: Audience };
  check: { request: Id | null; reply: CappedReport };
  decide: { request: Trial; reply: Decision };
  edges: { request: null; reply: Edges };
  effect: { request: null; reply: LastEffect | null };
  escalations: { request: Id; reply: Array<Finding> };
  grid: { request: [Array<Id>, Array<Id>]; reply: Array<GridRow> };
  reach: { request: Array<Caller>; reply: Array<Array<Reach>> };
  restated_rules: { request: Id; reply: Array<RestatedRule> };
  save_test: { request: [Trial, Outcome]; reply: Applied };
  targets: { request: null; reply: Array<Target> };
  choose_certificate: { request: null; reply: ChosenCertificate };
  bundle_arrival: { request: number; reply: BundleArrival };
  bundle_effect: { request: number; reply: ProposalEffect };
  bundle_plan: { request: null; reply: BundlePlan };
  choose_bundle: { request: null; reply: number };
  export_bundle: { request: BundleExport; reply: string };
  import_bundle: { request: TakingIn; reply: Applied };
  add_contracts: { request: Addition; reply: Array<Id> };
  choose_contracts: { request: Chosen; reply: Found };
  fetch_contracts: { request: ContractSource; reply: Found };
  replace_contract: { request: Id; reply: Applied };
  undeclared: { request: FoundFor; reply: Declarations };
  apply: { request: Edit; reply: Applied };
  apply_as_seen: { request: [Edit, number]; reply: Applied };
  redo: { request: null; reply: string };
  undo: { request: null; reply: string };
  preview_export: { request: [ExportChoice, string | null]; reply: ExportPreview };
  save_export: { request: [ExportChoice, number]; reply: SavedExport };
  audit: { request: AuditQuery; reply: Array<AuditEntry> };
  gateway_status: { request: null; reply: GatewayStatus };
  home_token: { request: Caller; reply: string };
  run_for_real: { request: Trial; reply: TrialCall };
  start_gateway: { request: null; reply: null };
  stop_gateway: { request: null; reply: null };
  give_reason: { request: [number, string]; reply: null };
  log: { request: null; reply: Array<HistoryEntry> };
  return_to: { request: Returning; reply: Applied };
  stretch_effect: { request: Stretch; reply: ProposalEffect };
  stretch_records: { request: Stretch; reply: Array<RecordChange> };
  export_tables: { request: TablesOf; reply: ExportedTables };
  import: { request: ImportAsSeen; reply: Applied };
  plan_import: { request: Importing; reply: ImportPlan };
  read_foreign: { request: ForeignSource; reply: ForeignView };
  vocabularies: { request: null; reply: Array<Vocabulary> };
  choose_key: { request: null; reply: null };
  choose_key_certificate: { request: null; reply: null };
  create_key: { request: string; reply: null };
  signing_key: { request: string | null; reply: SigningKey | null };
  log_failure: { request: PageFailure; reply: null };
  leaks_to_offer: { request: Id; reply: Array<Leak> };
  outgoing: { request: Id; reply: Unsigned };
  proposal_effect: { request: Id; reply: ProposalEffect };
  review: { request: Id; reply: ProposalReview };
  save_sent: { request: Id; reply: string };
  send: { request: [Edition, string | null]; reply: string };
  close: { request: null; reply: null };
  create: { request: NewFederation; reply: null };
  open: { request: null; reply: null };
  open_example: { request: string; reply: null };
  open_recent: { request: string; reply: null };
  starting_points: { request: null; reply: StartingPoints };
  take_offered: { request: null; reply: Offer };
  arrival: { request: number; reply: Arrival };
  arrival_effect: { request: number; reply: ProposalEffect };
  choose_proposal: { request: null; reply: number };
  take_in: { request: TakingIn; reply: Id };
  listings: { request: null; reply: Array<Listing> };
  preview_publishing: { request: Array<Id> | null; reply: PublishPreview };
  publish: { request: [Array<Id>, number]; reply: Applied };
  published_version: { request: ContractId; reply: PublishedVersion };
  push_to_apicurio: { request: PushRequest; reply: Array<Pushed> };
  save_version: { request: ContractId; reply: string };
  search_registries: { request: SearchQuery; reply: Array<SearchHit> };
  export_description: { request: null; reply: string };
  save_picture: { request: Picture; reply: string };
  save_promotion: { request: Previewed; reply: string };
  accept_suggestion: { request: SuggestionAsSeen; reply: Applied };
  suggestions: { request: Id; reply: Array<Suggestion> };
  current: { request: number | null; reply: Opened | null };
  mapping: { request: Sides; reply: MappingView };
  parse: { request: Typed; reply: Condition };
  preview: { request: Id; reply: Preview };
  uses: { request: Id; reply: Array<Dependent> };
}

/**
 * A known finding: still listed, no longer an error. The keys that are set must all match.
 */
export type Acceptance = { code: FindingCode, domain: Id | null, origin: Id | null, user: Id | null, service: Id | null, action: string | null, claim: Term | null,
/**
 * In place of `claim`, for one that a contract demands and its domain does not declare.
 */
claim_uri: string | null, conflict: Array<Claim>, reason: string,
/**
 * With none, it covers whatever has its keys, however that grows.
 */
covers?: Scope, };

export type AcceptanceReview = { id: Id, code: FindingCode,
/**
 * Its keys, such as `domain CUS, claim role=auditor`.
 */
about: string, reason: string, status: AcceptanceStatus,
/**
 * Whether it also covers whatever its finding may grow into, until it is renewed.
 */
is_open_ended: boolean,
/**
 * Its scope, in phrases.
 */
covers: Array<string>,
/**
 * The messages of the findings that it names.
 */
findings: Array<string>, };

export type AcceptanceStatus = "holds" | "outgrown" | "replaced" | "gone" | "unknown";

export type Accepting = { choice: FindingChoice, reason: string,
/**
 * The revision at which the user saw the findings.
 */
seen: number, };

export type AccessChange = { origin: string, service: string, action: string, verdict: Verdict,
/**
 * A holder who is permitted only in the new version, in its attributes.
 */
gained: Witness | null,
/**
 * One who is permitted only in the old.
 */
lost: Witness | null, };

export type Addition = { found: number, provider: Provider, promoted: boolean, declare: Declarations, };

/**
 * What `domain` accepts directly from the partner `from`.
 */
export type Agreement = { domain: Id, from: Id,
/**
 * Services of `domain` for which the partner decides.
 */
entrusts: Array<Id>, terms: Terms, };

/**
 * With no `before` it adds, and with no `after` it removes.
 */
export type Amendment = { "kind": "row", before: PortableRow | null, after: PortableRow | null, } | { "kind": "attribute", before: AttributeDefinition | null, after: AttributeDefinition | null, } | { "kind": "entrust", service: string, entrusted: boolean, } | { "kind": "terms", before: Terms, after: Terms, } | { "kind": "contract", service: string, contract: PortableContract | null, };

export type Answer = "accept" | "reject";

export type AnyRecord = { "kind": "settings" } & Settings | { "kind": "domain" } & Domain | { "kind": "attribute" } & Attribute | { "kind": "row" } & Row | { "kind": "conflict" } & Conflict | { "kind": "user" } & User | { "kind": "agreement" } & Agreement | { "kind": "service" } & Service | { "kind": "authorization" } & Authorization | { "kind": "loan" } & Loan | { "kind": "expectation" } & Expectation | { "kind": "acceptance" } & Acceptance | { "kind": "comment" } & Comment | { "kind": "certificate" } & Certificate | { "kind": "proposal" } & Proposal | { "kind": "offer" } & OfferedVersion;

/**
 * What an edit did.
 */
export type Applied = {
/**
 * As history lists it, such as `Add domain CUS`.
 */
summary: string,
/**
 * The records that it made, oldest first.
 */
created: Array<Id>,
/**
 * False if everything was as asked already; nothing is then recorded.
 */
changed: boolean, };

/**
 * A file whose signature holds. Nothing of it is in the workspace yet.
 */
export type Arrival = { sender: string, certificate: CertificateFacts, trust: SignerTrust, on_record: Array<CertificateFacts>,
/**
 * The proposal as it would be; `None` for a file that someone else signed.
 */
review: ProposalReview | null,
/**
 * Whether this very file was taken in before, and still awaits an answer.
 */
awaits_answer: boolean,
/**
 * Whether taking it in makes its sender a domain of this workspace.
 */
adds_domain: boolean, };

export type AskedAttribute = { name: string, uri: string,
/**
 * Whether it is only ever listed as an optional claim.
 */
optional: boolean, };

export type Attempt = { route: Route, admitted: boolean,
/**
 * The token in the federation, on the federated route.
 */
federated: Array<string> | null,
/**
 * The token after, closed in the provider's domain; empty if `is_followed` is false.
 */
token: Array<string>,
/**
 * False where the provider's inbound table is not known.
 */
is_followed: boolean, rows: Array<RowRef>,
/**
 * Claims that no row took across.
 */
dropped: Array<string>,
/**
 * The rule or loan that admits the call.
 */
rule: string | null,
/**
 * Otherwise, the least that is missing.
 */
missing: Array<string>,
/**
 * What an admitted caller must bring besides the token, such as `a password`.
 */
besides: Array<string>,
/**
 * Why it is not known whether a partner can meet the contract, if that is so.
 */
undecided: string | null, };

export type Attribute = {
/**
 * Its domain; `None` for a federated attribute.
 */
owner: Id | null, name: string,
/**
 * Its identity outside Entente. Left empty, it becomes `urn:entente:<owner>:<name>`.
 */
uri: string, type: ValueType, source: Source,
/**
 * `None` for an open attribute, which takes any value.
 */
values: Array<string> | null, label: string | null, description: string | null, };

export type AttributeDefinition = { name: string, uri: string, type: ValueType, values: Array<string> | null, label: string | null, description: string | null, };

/**
 * Who can reach one action. Terms and request conditions are taken as in the matrix.
 */
export type Audience = { target: Target,
/**
 * The actions that it calls, directly or not.
 */
chain: Array<Target>,
/**
 * The imported services among it and its chain. What is needed is then not all: their
 * providers decide.
 */
imported: Array<string>,
/**
 * What it and its chain demand besides claims, or may: each a sentence.
 */
credentials: Array<string>, domains: Array<DomainAudience>, };

/**
 * What does not apply is empty. No token's XML is in it, so that it opens no door.
 */
export type AuditEntry = { number: number, at: string, event: AuditEvent,
/**
 * The domain or federation that answered.
 */
party: string,
/**
 * As `ISSUER/SUBJECT` of the token that was presented.
 */
subject: string, service: string, action: string,
/**
 * The id of the token that was issued, and of the one that was presented for it.
 */
token: string, presented: string, detail: string, };

export type AuditEvent = "issued" | "validated" | "permit" | "deny" | "lent" | "revoked" | "refused";

/**
 * All that is given must match.
 */
export type AuditQuery = {
/**
 * Anywhere in an entry, whatever the letter case.
 */
text: string, event: AuditEvent | null, subject: string | null, service: string | null,
/**
 * A token's id or number, as issued or presented.
 */
token: string | null, since: string | null, limit: number | null, };

/**
 * Who of `domain` may use a service that a partner has entrusted to it.
 */
export type Authorization = { domain: Id, service: Id,
/**
 * `None` for the service's only action.
 */
action: string | null, when: Array<Condition>, };

/**
 * The integer in a comparison. It travels as text because JavaScript would round it.
 */
export type Bound = string;

export type BundleArrival = { trust: SignerTrust, import: BundleImport, };

export type BundleChange = { effect: BundleEffect, what: string,
/**
 * May be empty.
 */
detail: string, };

export type BundleEffect = "add" | "change" | "remove" | "skip";

export type BundleExport = {
/**
 * The revision at which the user saw what it holds.
 */
seen: number, accepted_leaks: Array<string>, password: string | null, };

/**
 * What importing a bundle does.
 */
export type BundleImport = {
/**
 * As history lists it.
 */
summary: string, bundle: BundleSummary,
/**
 * Whether a later bundle, or a later version of one of its services, is here already.
 */
is_older: boolean, changes: Array<BundleChange>, warnings: Array<string>, };

/**
 * What a bundle would hold now.
 */
export type BundlePlan = { services: Array<PlannedService>, attributes: number, warnings: Array<string>, };

/**
 * What a bundle says of itself.
 */
export type BundleSummary = { federation: string, date: string, attributes: number,
/**
 * As `DOMAIN/NAME`.
 */
services: Array<string>, signer: CertificateFacts, };

export type Call = {
/**
 * The caller's action that makes the call; `None` for every action.
 */
on: string | null, service: Id,
/**
 * `None` for the callee's only action.
 */
action: string | null, as: CallAs, };

export type CallAs = "requester" | "self";

/**
 * One service's call of another.
 */
export type CallEdge = { from: Id, to: Id,
/**
 * The caller's action that makes it; `None` for every action.
 */
on: string | null, action: string, as: CallAs,
/**
 * The routes that are open to it. With none it always fails.
 */
routes: Array<Route>, };

/**
 * A listed user, or anyone of a domain who holds the given claims.
 */
export type Caller = { "kind": "user", user: Id, } | { "kind": "holder", domain: Id, holds: Array<Claim>, };

export type Candidate = { name: string, root: string, files: number, };

export type CappedReport = {
/**
 * Errors first.
 */
findings: Array<Finding>,
/**
 * With `findings`, these count all that a whole check reports.
 */
unlisted: Array<Unlisted>, tests: Array<TestResult>, };

export type Certificate = {
/**
 * Its domain; `None` for the federation.
 */
owner: Id | null, purpose: Purpose,
/**
 * The DER form, in base64.
 */
base64: string, };

/**
 * What a person checks before trusting a certificate.
 */
export type CertificateFacts = { subject: string,
/**
 * SHA-256, as `AB:CD:…`.
 */
fingerprint: string, expires: string, };

export type CertificateView = { id: Id, owner: Id | null, purpose: Purpose, facts: CertificateFacts, };

/**
 * A change as it is asked for. With no `before` it adds, and with no `after` it removes.
 */
export type ChangeDraft = { "kind": "row", before: RowDraft | null, after: RowDraft | null, } | { "kind": "attribute", before: string | null, after: AttributeDefinition | null, } | { "kind": "entrust", service: string, entrusted: boolean, } | { "kind": "terms", terms: Terms, } | { "kind": "contract", service: string,
/**
 * The leaks that may leave with it, by name.
 */
accepted: Array<string>, } | { "kind": "withdrawal", service: string, } | { "kind": "in-force" };

export type ChangeKind = "claim" | "dialect" | "issuer" | "secret" | "address" | "import";

export type Chosen = "files" | "folder";

export type ChosenCertificate = { base64: string, facts: CertificateFacts, };

/**
 * `attribute=value`. An integer's value is its decimal form.
 */
export type Claim = { attribute: Id, value: string, };

export type ClosedRoute = { route: Route, reason: string, };

/**
 * What the user says that a column is.
 */
export type ColumnChoice = {
/**
 * Its title, or its letter.
 */
column: string,
/**
 * One of [`ImportAs::columns`], an attribute, or `ignore`.
 */
means: string, };

/**
 * A comment of a description file, kept so that it can be written back.
 */
export type Comment = {
/**
 * The record that it stands above; the settings for the head of the file.
 */
about: Id,
/**
 * What follows the `#`.
 */
text: string, };

export type Comparison = {
/**
 * Who gained or lost access, in a sentence or two.
 */
summary: string,
/**
 * Without those that are the same.
 */
changes: Array<AccessChange>,
/**
 * Listed users who gain or lose an action, for whatever reason.
 */
users: Array<UserChange>,
/**
 * The edits that verdicts cannot see, or may not have.
 */
other: Array<OtherChange>, };

/**
 * Holds if some claim of the token passes the test.
 */
export type Condition = { attribute: Id, test: Test, };

/**
 * Claims that nobody may hold together.
 */
export type Conflict = { domain: Id, claims: Array<Claim>, };

export type ContractDifference = { text: string, can_turn_away: boolean, };

/**
 * Names one unchangeable set of contract files.
 */
export type ContractId = number;

/**
 * Where on the network contracts are.
 */
export type ContractSource = { "from": "contract",
/**
 * That of its root file.
 */
address: string, } | { "from": "uddi",
/**
 * That of its inquiry service.
 */
address: string,
/**
 * Only the services of the business of this name.
 */
business: string | null, };

export type ContractView = {
/**
 * The root comes first.
 */
files: Array<string>, ports: Array<string>, is_blocked: boolean,
/**
 * Whether no partner can meet any of its alternatives.
 */
is_closed: boolean,
/**
 * The kinds of credential that it demands besides issued tokens.
 */
credentials: Array<CredentialKind>, warnings: number, undeclared: Declarations, };

export type CoreError = { code: ErrorCode, message: string,
/**
 * The way out.
 */
hint: string | null, place: Place | null,
/**
 * The field of the edited record that is at fault.
 */
field: string | null,
/**
 * What stands in the way of a removal or an export.
 */
uses: Array<Dependent>, };

/**
 * The kinds of thing that a contract can demand of a caller.
 */
export type CredentialKind = "issued" | "password" | "certificate" | "kerberos" | "api-key" | "other";

/**
 * One exchange of a token.
 */
export type Crossing = { from: string, from_id: Id, to: string, to_id: Id,
/**
 * Federated or direct.
 */
route: Route, federated: Array<string> | null,
/**
 * The token on arrival, closed.
 */
token: Array<string>, };

export type Day = "mon" | "tue" | "wed" | "thu" | "fri" | "sat" | "sun";

export type Decision = { decision: Outcome,
/**
 * The decision and its reason, in a sentence.
 */
summary: string,
/**
 * The caller's own claims.
 */
holds: Array<string>,
/**
 * The derive rows that fired at home.
 */
derived_by: Array<RowRef>,
/**
 * Each call, followed by the calls that it makes.
 */
hops: Array<Hop>, denial: Denial | null,
/**
 * Whether it was denied only because the search hit a limit.
 */
incomplete: boolean, };

/**
 * May this caller take that action?
 */
export type DecisionRequest = { caller: Caller, service: Id,
/**
 * `None` for the service's only action.
 */
action: string | null,
/**
 * Claims of `request` attributes.
 */
with: Array<Claim>, };

/**
 * Claims, by URI, and issuers that a contract names.
 */
export type Declarations = { claims: Array<string>, issuers: Array<string>, };

/**
 * A way in which claims or trust pass between domains. `None` is the federation.
 */
export type DelegationEdge = { from: Id | null, to: Id | null, agreement: Id | null, rows: Array<Id>,
/**
 * Services of `to` for which `from` decides.
 */
entrusts: Array<Id>, };

export type Denial = {
/**
 * The hop that no route admits.
 */
hop: number, reason: string,
/**
 * The least that is missing on its most promising route.
 */
missing: Array<string>, near_misses: Array<string>,
/**
 * The smallest comes first.
 */
mends: Array<Fix>, };

/**
 * A record that depends on another.
 */
export type Dependent = { id: Id,
/**
 * The domain under which it is listed, if any.
 */
domain: Id | null, noun: string, text: string,
/**
 * Whether a cascading removal takes all of it, rather than the part that depends.
 */
goes_too: boolean, };

export type Destination = { "kind": "federation" } | { "kind": "domain", id: Id, } | { "kind": "new-domain", name: string, };

/**
 * An error blocks the promotion.
 */
export type Diagnostic = { severity: Severity, code: DiagnosticCode, message: string, hint: string | null,
/**
 * In the original contract; for a leak or a password, in the promoted one.
 */
place: Place | null, remedy: Remedy | null, };

/**
 * `docs/promotion.md` explains each.
 */
export type DiagnosticCode = "unreadable" | "missing-policy" | "missing-binding" | "policy-cycle" | "too-complex" | "not-understood" | "foreign-issuer" | "unmapped-claim" | "missing-import" | "missing-port-type" | "duplicate-policy" | "unknown-subject" | "no-alternative" | "dropped-claim" | "not-requested" | "no-requirement" | "dialect" | "leak" | "password" | "signed" | "remote-import" | "altered" | "invalid-uri" | "credential" | "moved";

/**
 * Seen from the domain on the left of the canvas.
 */
export type Direction = "outbound" | "inbound" | "both";

export type Domain = { name: string,
/**
 * The issuers that its contracts name.
 */
token_services: Array<string>, };

export type DomainAudience = { domain: Id, routes: Array<Route>,
/**
 * What the whole chain needs, in claims that the domain's users hold.
 */
permitted: Needs,
/**
 * What the first hop needs, if that is less.
 */
admitted: Needs | null,
/**
 * The listed users who are permitted.
 */
users: Array<Id>,
/**
 * Those for whom it is not known.
 */
unknown: Array<Id>, };

export type Edges = { calls: Array<CallEdge>, delegations: Array<DelegationEdge>, };

export type Edit = { "edit": "add", record: AnyRecord, } | { "edit": "update", id: Id, before: AnyRecord, after: AnyRecord, } | { "edit": "remove", id: Id, cascade: boolean, } | { "edit": "rename-value", attribute: Id, from: string, to: string, } | { "edit": "remove-value", attribute: Id, value: string, cascade: boolean, } | { "edit": "draw-line", local: Term, other: Term, direction: Direction | null, } | { "edit": "declare", domain: Id, declare: Declarations, } | { "edit": "keep-issuer", service: Id, issuer: string, } | { "edit": "also-request", service: Id, attributes: Array<Id>, } | { "edit": "map-claim", domain: Id, uri: string, value: string | null, to: MapTarget, } | { "edit": "withdraw", service: Id, } | { "edit": "negotiate", step: NegotiationStep, } | { "edit": "batch", summary: string, edits: Array<Edit>, };

/**
 * What settles a file's text, so that the one signed is the one that was shown.
 */
export type Edition = { proposal: Id, revision: number, at: string, };

export type Entry<T> = { id: Id, record: T, };

/**
 * Stable names for kinds of failure. Callers branch on these, never on a message.
 */
export type ErrorCode = "io" | "already-exists" | "malformed" | "wrong-kind" | "too-large" | "unknown" | "invalid" | "in-use" | "stale" | "newer" | "damaged" | "busy" | "nothing-to-undo" | "nothing-to-redo" | "blocked" | "inexpressible" | "signature" | "first-contact" | "replayed" | "collision" | "password" | "no-certificate" | "unchosen" | "cancelled";

export type Example = { name: string, title: string, summary: string, };

/**
 * A saved test.
 */
export type Expectation = { caller: Caller, service: Id,
/**
 * `None` for the service's only action.
 */
action: string | null,
/**
 * `None` for the moment at which the test runs.
 */
at: string | null,
/**
 * Claims of `request` attributes.
 */
with: Array<Claim>, decision: Outcome, };

export type ExportChoice = { format: ExportFormat,
/**
 * `None` for every domain.
 */
domain: Id | null, terms_elsewhere: boolean,
/**
 * The entry of the history that a report compares with; `None` for the first.
 */
since: number | null, };

export type ExportFormat = "xacml" | "xslt" | "datalog" | "cxf" | "adfs" | "keycloak" | "report";

export type ExportPreview = { paths: Array<string>, notes: Array<string>,
/**
 * The file that was asked for, or else the one with the most rules, since tables may be empty.
 */
shown: ShownFile | null, };

export type ExportedTables = { folder: string, files: number, };

export type Failure = { code: FailureCode, message: string, hint: string | null, place: Place | null, uses: Array<Dependent>,
/**
 * What of the request is at fault, where a box can mend it.
 */
field?: string | null, };

export type FailureCode = "internal" | ErrorCode;

export type FieldChange = { field: string, before: string, after: string, };

/**
 * Of `domain`, `origin`, `service`, `action`, `user`, `claim` and `conflict`, it has those that
 * tell it from others of its code.
 */
export type Finding = { code: FindingCode,
/**
 * A note, once it is accepted.
 */
severity: Severity, message: string,
/**
 * The usual remedy.
 */
hint: string, domain?: string, origin?: string, service?: string, action?: string, user?: string, claim?: string, conflict?: Array<string>, witness?: Witness,
/**
 * The crossings that the witness makes: one path, or one for each claim of a conflict.
 */
paths: Array<Array<Crossing>>,
/**
 * The calls that the witness makes, up to the one that fails.
 */
calls: Array<string>,
/**
 * The rows to blame.
 */
rows: Array<RowRef>,
/**
 * Other records that it is about: the members of a cycle, a test, a conflict, attributes.
 */
records: Array<Id>,
/**
 * The same keys as ids. See [`Access::accepting`].
 */
key: Acceptance,
/**
 * The reason, if it is accepted.
 */
accepted: string | null, accepted_by: Id | null,
/**
 * The acceptance that no longer covers it.
 */
outgrows?: Id, };

/**
 * Which findings to accept.
 */
export type FindingChoice = { "kind": "key", "of": Acceptance } | { "kind": "acceptance", "of": Id };

export type FindingCode = "incomplete" | "escalation" | "duty-conflict" | "unmapped" | "expectation" | "indirect-denial" | "unreachable" | "call-cycle" | "delegation-cycle" | "unseen" | "ended" | "ending" | "pointless-condition" | "dead-row" | "near-miss" | "blocked" | "closed" | "open" | "undecided";

export type Fix = { text: string,
/**
 * Whether it was tried, and the whole call was then permitted.
 */
permits: boolean,
/**
 * What was decided then, if it was tried.
 */
decision: Outcome | null,
/**
 * The rows to add, if that is the change. They let in others with the same claims too.
 */
rows: Array<Row>, };

export type ForeignFormat = "ws-federation-metadata" | "saml-metadata" | "saml-token" | "shibboleth" | "ldap-schema" | "wso2" | "keycloak" | "table" | "workbook" | "vocabulary" | "ldif";

export type ForeignSource = { "from": "file" } | { "from": "text", text: string, } | { "from": "address", address: string, } | { "from": "vocabulary", name: string, };

/**
 * A file that waits in the shell to be imported.
 */
export type ForeignView = { serial: number, name: string, format: ForeignFormat, title: string, part_noun: string,
/**
 * The likeliest first.
 */
readings: Array<ImportAs>, parts: Array<PartView>,
/**
 * What a column can be taken for, under each reading. Empty if it is no table.
 */
columns: Array<[ImportAs, Array<string>]>, };

/**
 * Contracts that wait in the shell to be added.
 */
export type Found = { serial: number, contracts: Array<Candidate>, refused: Array<Failure>, };

export type FoundFor = { found: number,
/**
 * `None` for a domain that is yet to be made.
 */
domain: Id | null, };

export type GatewayDoor = {
/**
 * The federation's settings, a domain or a service.
 */
of: Id, what: string, port: string | null, path: string, };

export type GatewayStatus = {
/**
 * `None` while it is stopped.
 */
url: string | null, keys: string, warnings: Array<string>, doors: Array<GatewayDoor>, };

/**
 * Counts of the service's actions; `None` where a limit was hit.
 */
export type GridCell = { domain: Id,
/**
 * Those whose contract some possible holder meets, at home or through the federation.
 */
contract_met: number | null,
/**
 * Those that some possible holder is permitted, by any route.
 */
permitted: number | null,
/**
 * Of the rest, those for which it is not known.
 */
unknown: number, };

/**
 * One service against the domains.
 */
export type GridRow = { service: Id, actions: number,
/**
 * In the order in which the domains were given.
 */
cells: Array<GridCell>, };

export type HistoryAction = "create" | "edit" | "undo" | "redo";

export type HistoryEntry = { revision: number, at: string, author: string, action: HistoryAction,
/**
 * The edit that was made, undone or redone.
 */
summary: string,
/**
 * Why, if its author said.
 */
reason: string | null,
/**
 * Whether this is an edit that is not in force any more.
 */
undone: boolean, };

export type Hop = {
/**
 * The hop whose action makes this call.
 */
parent: number | null, depth: number,
/**
 * The domain that the call comes from.
 */
from: string, from_id: Id,
/**
 * `None` for the first hop.
 */
as: CallAs | null,
/**
 * The token before, in the caller's domain.
 */
token: Array<string>,
/**
 * False where `decision` is unknown.
 */
permitted: boolean, decision: Outcome,
/**
 * Whether its service is, so that a route which admits only leaves the call to the provider.
 */
is_imported: boolean,
/**
 * An earlier hop that is the same call with the same token. Its own calls are listed there.
 */
repeats: number | null,
/**
 * Each open route, tried on its own.
 */
routes: Array<Attempt>,
/**
 * The one of `routes` that the later hops follow.
 */
taken: number | null, closed_routes: Array<ClosedRoute>,
/**
 * `DOMAIN/NAME`.
 */
service: string, service_id: Id, domain_id: Id, action: string, };

/**
 * Names one record for good: ids are unique across kinds, and never reused.
 */
export type Id = number;

export type ImportAs = "attributes" | "outbound" | "inbound" | "both" | "users";

export type ImportAsSeen = { importing: Importing,
/**
 * The revision at which the user saw the plan.
 */
revision: number, };

export type ImportPlan = {
/**
 * As history will list it.
 */
summary: string,
/**
 * The ids of the parts that it takes.
 */
parts: Array<string>, added: number, changed: number, skipped: number, items: Array<PlanItem>,
/**
 * What was assumed or left out.
 */
notes: Array<string>,
/**
 * The escalations that it would open.
 */
escalations: Array<string>, };

export type ImportRequest = { into: Destination, reading: ImportAs,
/**
 * The ids of the parts to take; none for those that are plainly meant.
 */
parts: Array<string>,
/**
 * Whether a table of rows or users may add the attributes and values that it mentions.
 */
declare: boolean,
/**
 * A name for a token's user, in place of its subject.
 */
user: string | null,
/**
 * What the columns of a table are, where their titles do not say.
 */
columns: Array<ColumnChoice>, };

/**
 * Marks someone else's service. Its contract is promoted already, and its rules are not known.
 */
export type Imported = { from: ImportedFrom,
/**
 * Its number in the federation's registry.
 */
version: number | null, };

export type ImportedFrom = "bundle" | "proposal";

export type Importing = { foreign: number, request: ImportRequest, };

export type ItemReview = { number: number, change: Amendment,
/**
 * In this workspace's names, where it has the attributes.
 */
text: string,
/**
 * The row that it adds, as a start for a counter.
 */
row: RowDraft | null, by: Side, counters: string | null, status: ItemStatus,
/**
 * Whether this form has been in no file yet, and so can be withdrawn.
 */
is_unsent: boolean,
/**
 * The attributes, values and services that this workspace would gain for it.
 */
declares: Array<string>,
/**
 * Whether things are as it asks already.
 */
is_moot: boolean, collision: string | null,
/**
 * Whether it took effect, and this workspace has since departed from it.
 */
has_lapsed: boolean,
/**
 * What was rejected or countered under this number, is in force here, and ends when the
 * proposal closes.
 */
ends: Array<string>,
/**
 * How the two sides differ, or will, although this was rejected or countered.
 */
differences: Array<string>, thread: Array<ProposalComment>, };

export type ItemStatus = "unanswered" | "proposed" | "agreed" | "rejected" | "struck";

/**
 * What the latest change did to access.
 */
export type LastEffect = {
/**
 * More than one if they came faster than they were looked at.
 */
edits: number, summary: string, is_incomplete: boolean, changes: Array<AccessChange>, };

/**
 * Something of the domain's own that shows in a promoted contract.
 */
export type Leak = {
/**
 * The claim's URI, the token service's address, or the word `password`.
 */
name: string, message: string, file: string, line: number, };

/**
 * One row, or two that mirror each other. Several conditions on a side join at an "and" node;
 * none means "always".
 */
export type Line = {
/**
 * In the domain's own attributes.
 */
local: Array<Condition>,
/**
 * In the federation's, or the partner's.
 */
other: Array<Condition>, direction: Direction,
/**
 * The outbound row comes first.
 */
rows: Array<Id>,
/**
 * The two ends, if this is a line that [`Edit::DrawLine`](crate::edit::Edit) can redirect.
 */
ends: [Term, Term] | null,
/**
 * What a copy silently drops.
 */
note: string | null, };

export type Listing = { id: Id,
/**
 * `DOMAIN/NAME`; for a service that was removed, the last that it was published under.
 */
service: string, status: ListingStatus,
/**
 * The version on offer.
 */
version: number | null, stale: Array<StaleReason>,
/**
 * Those of the version on offer.
 */
leaks: Array<Leak>,
/**
 * Whether the service is still there, and of a kind that can be published.
 */
is_publishable: boolean,
/**
 * Newest first.
 */
versions: Array<VersionSummary>, };

export type ListingStatus = "published" | "stale" | "withdrawn" | "unpublished";

/**
 * One user lends another the right to an entrusted action.
 */
export type Loan = { from: Id, to: Id, service: Id,
/**
 * `None` for the service's only action.
 */
action: string | null,
/**
 * The last day, in UTC.
 */
until: string, };

export type MapTarget = { "kind": "existing", term: Term, } | { "kind": "new", name: string, };

export type MappingView = { lines: Array<Line>,
/**
 * On both sides: each attribute that no line touches, and each listed value that no line
 * carries. A value that a copy drops is not carried.
 */
unmapped: Array<Term>, };

export type MenuAction = "new" | "open" | "import" | "export-tables" | "fetch-contracts" | "add-contracts" | "add-folder" | "open-proposal" | "export" | "close" | "undo" | "redo" | "find" | "settings" | "problems" | { "go": PlaceId } | { "open-recent": string };

export type Need = { domain: Id, service: Id, uri: string,
/**
 * `None` if the domain does not declare the URI.
 */
attribute: Id | null, value: string | null, optional: boolean, };

export type Needs = {
/**
 * Any one of these sets of conditions will do. None: nobody. An empty one: anyone.
 */
sets: Array<Array<string>>,
/**
 * How many further sets there are.
 */
more: number,
/**
 * Whether a limit was hit, so that nothing is known.
 */
incomplete: boolean, };

/**
 * What one side can do to a proposal. Only `Send` and `Receive` can put it in force, or end what it turned down.
 */
export type NegotiationStep = { "step": "start", subject: Subject, side: Side, title: string, changes: Array<ChangeDraft>, } | { "step": "put", proposal: Id, number: number | null, change: ChangeDraft, } | { "step": "withdraw", proposal: Id, number: number, } | { "step": "answer", proposal: Id, number: number | null, answer: Answer, } | { "step": "comment", proposal: Id, number: number | null, text: string, } | { "step": "retract", proposal: Id, number: number | null, index: number, } | { "step": "abandon", proposal: Id, };

export type NewFederation = { name: string, token_service: string,
/**
 * The built-in ones to start with.
 */
vocabularies: Array<string>, };

export type Notice = { "kind": "menu", action: MenuAction, } | { "kind": "progress", job: number, progress: Progress | null, } | { "kind": "changed" } | { "kind": "unreadable", failure: Failure, } | { "kind": "dragging", over: boolean, } | { "kind": "dropped" };

export type Offer = { "kind": "nothing" } | { "kind": "opened" } | { "kind": "foreign", foreign: ForeignView, } | { "kind": "contracts", found: Found, } | { "kind": "proposal", serial: number, } | { "kind": "bundle", serial: number, };

/**
 * The version of a service that the federation's registry offers now.
 */
export type OfferedVersion = { service: Id, publication: ContractId, };

export type Opened = { path: string,
/**
 * How often another file has taken its place. Ids mean nothing across that.
 */
replacements: number,
/**
 * Grows with every change, a replacement included.
 */
revision: number,
/**
 * The newest entry of the history.
 */
entry: number, steps: UndoRedo, snapshot: Snapshot,
/**
 * Names this snapshot, for asking what has changed since.
 */
serial: number, };

export type OperationPreview = {
/**
 * Empty for a contract with no operations: this then holds for any call.
 */
names: Array<string>,
/**
 * A caller needs every token of one of these, over all ports.
 */
alternatives: Array<Array<number>>,
/**
 * The same in a sentence, which names the other credentials too.
 */
before: string, after: string, };

export type OtherChange = { kind: OtherKind, message: string, };

export type OtherKind = "terms" | "request" | "loan" | "user" | "conflict" | "uri" | "conditional" | "imported" | "settings" | "certificate" | "domain" | "attribute" | "row" | "rule" | "contract" | "service" | "acceptance" | "publication";

export type Outcome = "permit" | "deny" | "unknown";

export type PageFailure = { place: string, message: string, };

export type PartView = { id: string, title: string, size: number, is_expired: boolean,
/**
 * The domain whose token service it describes, or was issued by.
 */
domain: Id | null,
/**
 * A name for a new domain, if it describes a token service.
 */
domain_name: string | null,
/**
 * The titles of its columns, if it is a table.
 */
columns: Array<string>, };

export type Permit = {
/**
 * `None` for every action.
 */
action: string | null, when: Array<Condition>, };

export type Picture = { name: string, format: PictureFormat, bytes: Array<number>, };

export type PictureFormat = "svg" | "png";

/**
 * A position in a file. Lines and columns count from 1.
 */
export type Place = { file: string, line: number | null, column: number | null, };

export type PlaceId = "overview" | "attributes" | "domains" | "mappings" | "services" | "graphs" | "access" | "negotiation" | "registry" | "history" | "gateway";

export type PlanEffect = "add" | "change" | "skip";

export type PlanItem = { effect: PlanEffect,
/**
 * Such as `attribute` or `token service`.
 */
kind: string, name: string,
/**
 * What it is, what changes, or why it is skipped.
 */
detail: string, };

export type PlannedService = { service: string, version: number, is_stale: boolean,
/**
 * Each stops the export until it is removed, or accepted by its name.
 */
leaks: Array<Leak>, };

/**
 * A promoted contract, with the settings that it was promoted under.
 */
export type PortableContract = { issuer: string, dialect: string,
/**
 * For a contract with no operations to name them.
 */
actions: Array<string>,
/**
 * The root comes first.
 */
files: Array<PortableFile>, };

export type PortableFile = { path: string,
/**
 * The text of a file in UTF-8; the bytes of any other, in base64.
 */
content: string, is_base64: boolean, };

export type PortableRow = { when: Array<PortableTerm>, grant: PortableTerm, };

/**
 * A condition or a grant, with as much of its attribute as it mentions.
 */
export type PortableTerm = { attribute: AttributeDefinition, test: Test, };

/**
 * Lines count from 1; columns from 0, in UTF-16 units.
 */
export type Position = { line: number, column: number, };

export type Preview = { is_blocked: boolean, diagnostics: Array<Diagnostic>,
/**
 * The root comes first.
 */
files: Array<PreviewFile>,
/**
 * By file, then by position.
 */
changes: Array<PreviewChange>,
/**
 * Operations with the same requirements are listed together.
 */
operations: Array<OperationPreview>,
/**
 * In the order that `operations` counts them.
 */
tokens: Array<TokenPreview>,
/**
 * Whether a promoted token names no claim, so that `state_rules` is worth offering.
 */
has_token_without_claims: boolean, };

export type PreviewChange = { kind: ChangeKind, summary: string, rows: Array<Id>, file: number,
/**
 * Empty for an insertion.
 */
before: Span,
/**
 * Empty for a removal.
 */
after: Span, };

/**
 * A line of either text ends at LF, CRLF or CR.
 */
export type PreviewFile = { path: string,
/**
 * Another than `path` if the file moves to where its import looks for it.
 */
original_path: string, original: string,
/**
 * `None` if it is the same.
 */
promoted: string | null, };

export type Previewed = { service: Id,
/**
 * The revision that the user was looking at.
 */
revision: number, };

export type Problem = { service: Id, diagnostic: Diagnostic, };

export type Progress = { doing: string, done: number,
/**
 * Zero when the work does not come in steps.
 */
total: number, cancellable: boolean, };

export type Proposal = {
/**
 * The same in both workspaces.
 */
reference: string, title: string, subject: Subject,
/**
 * The side that this workspace speaks for.
 */
side: Side, state: ProposalState,
/**
 * How many files have been exchanged.
 */
round: number,
/**
 * What the last of them said, and its digest.
 */
last: [Stance, string] | null,
/**
 * The last file that this side sent, so that it can be saved again.
 */
sent: string | null, items: Array<ProposalItem>,
/**
 * The thread about the proposal as a whole.
 */
thread: Array<ProposalComment>,
/**
 * What was in force when the proposal reached this side, to tell what changed meanwhile.
 */
base: Array<string>, };

export type ProposalComment = { by: Side,
/**
 * The file that carried it, or will.
 */
round: number, text: string, };

/**
 * What would change here if the live changes were in force.
 */
export type ProposalEffect = { access: Comparison,
/**
 * The escalations that it would open.
 */
escalations: Array<Finding>,
/**
 * How promoted contracts would differ, in a sentence each.
 */
contracts: Array<string>, };

export type ProposalItem = {
/**
 * Stays the same through counters.
 */
number: number, change: Amendment,
/**
 * Who gave it this form.
 */
by: Side,
/**
 * What the other side last proposed under this number, if this counters it.
 */
counters: Amendment | null,
/**
 * Its other earlier forms that have been in a file.
 */
superseded?: Array<Amendment>,
/**
 * This side's answer. Its own changes it accepts.
 */
answer: Answer | null,
/**
 * Whether the other side's last file accepted it as it now stands.
 */
is_offered: boolean,
/**
 * Whether the other side's last file struck it out.
 */
is_struck: boolean,
/**
 * Why it did not take effect here with the rest.
 */
collided: string | null,
/**
 * Set while this form has been in no file.
 */
unsent: Unsent | null, thread: Array<ProposalComment>, };

export type ProposalReview = { items: Array<ItemReview>, thread: Array<ProposalComment>,
/**
 * What a file sent now would say; `None` unless this side has the word.
 */
stance: Stance | null,
/**
 * Whether there is a sent file that can be saved again.
 */
has_sent: boolean,
/**
 * What a row may ask for and grant: this workspace's attributes and the proposal's.
 */
conditions: Array<AttributeDefinition>, grants: Array<AttributeDefinition>, id: Id, reference: string, title: string, subject: Subject,
/**
 * Such as `CUS's outbound table`.
 */
about: string, side: Side,
/**
 * The names of this side and the other.
 */
us: string, them: string, state: ProposalState, round: number, changes: number, };

export type ProposalState = "draft" | "sent" | "received" | "in-force" | "rejected" | "abandoned";

export type ProposalSummary = { id: Id, reference: string, title: string, subject: Subject,
/**
 * Such as `CUS's outbound table`.
 */
about: string, side: Side,
/**
 * The names of this side and the other.
 */
us: string, them: string, state: ProposalState, round: number, changes: number, };

/**
 * The domain that provides the services.
 */
export type Provider = { "existing": Id } | { "new": string };

/**
 * What partners are shown in place of an address, and of all that lie under it.
 */
export type PublicAddress = { inner: string, public: string, };

/**
 * One version of a promoted contract, with everything as it was then. It is no record: undo and
 * removals leave it alone, so that its number is never given again.
 */
export type Publication = {
/**
 * Names the promoted files, and so the publication.
 */
id: ContractId,
/**
 * It may have been removed since.
 */
service: Id, domain: string, name: string, version: number, author: string, at: string, original: ContractId,
/**
 * SHA-256 over the original's paths and bytes, in hex.
 */
original_digest: string,
/**
 * The same over the promoted files.
 */
digest: string,
/**
 * The domain's own: not for partners' eyes.
 */
rows: Array<UsedRow>, leaks: Array<Leak>, settings: Settings, };

export type PublishOutcome = "new" | "unchanged" | "blocked";

export type PublishPreview = { revision: number, reviews: Array<PublishReview>, };

export type PublishReview = { id: Id,
/**
 * `DOMAIN/NAME`.
 */
service: string, outcome: PublishOutcome,
/**
 * The version that is on offer afterwards; `None` if it is blocked.
 */
version: number | null,
/**
 * The version on offer, or else the last one.
 */
previous: number | null,
/**
 * Those that can turn callers away come first.
 */
changes: Array<ContractDifference>, can_turn_away: boolean, leaks: Array<Leak>,
/**
 * The promotion's, leaks aside.
 */
diagnostics: Array<Diagnostic>,
/**
 * Errors and warnings about the service, its domain or the whole federation.
 */
findings: Array<Finding>, };

export type PublishedVersion = { publication: Publication, files: Array<string>,
/**
 * The number of the service's version before it, and how the contracts differ.
 */
since: [number, Array<ContractDifference>] | null, };

/**
 * What a certificate is trusted to sign. Trust for one is no trust for the other.
 */
export type Purpose = "tokens" | "proposals" | "bundles";

/**
 * Sent to the given address only, and never stored.
 */
export type PushCredentials = { "kind": "token", token: string, } | { "kind": "basic", user: string, password: string, };

export type PushRequest = {
/**
 * The registry's, with or without `/apis/registry/v3`.
 */
address: string,
/**
 * `None` for the federation's name.
 */
group: string | null, credentials: PushCredentials | null,
/**
 * `None` for all that are on offer.
 */
services: Array<Id> | null,
/**
 * The names of the leaks that may leave.
 */
accepted_leaks: Array<string>, };

export type PushStatus = "pushed" | "unchanged" | "failed" | "skipped";

export type Pushed = {
/**
 * `DOMAIN/NAME`.
 */
service: string, version: number, group: string,
/**
 * The root file's.
 */
artifact: string, status: PushStatus, error: CoreError | null, };

export type Reach = "permitted" | "indirect" | "denied" | "unknown";

export type Recent = { name: string, path: string, };

/**
 * How one record differs between two states.
 */
export type RecordChange = { id: Id, kind: RecordChangeKind,
/**
 * The record, in words.
 */
text: string,
/**
 * For one that changed: each field that did, with its old and new value.
 */
fields: Array<FieldChange>, };

export type RecordChangeKind = "added" | "changed" | "removed";

export type RegistryKind = "federation" | "domain";

/**
 * A mend that can be offered on the spot.
 */
export type Remedy = { "kind": "map-claim", uri: string, value: string | null, } | { "kind": "choose-issuer", issuer: string, } | { "kind": "also-request", attributes: Array<Id>, } | { "kind": "partners-have", credential: CredentialKind, } | { "kind": "public-address", inner: string, } | { "kind": "change-uri", attribute: Id, };

/**
 * A provider's permit rule, as it reads for one partner.
 */
export type RestatedRule = { service: Id,
/**
 * `None` for every action.
 */
action: string | null, rule: string,
/**
 * In the partner's attributes.
 */
needs: Needs,
/**
 * Conditions on the request, which stay as they are.
 */
request: Array<string>, };

export type Returning = { entry: number,
/**
 * The revision at which the user saw the effect.
 */
seen: number, reason: string | null, };

export type Route = "local" | "federated" | "direct" | "entrusted";

/**
 * Grants a claim when all conditions hold. A grant with no value copies the first condition's.
 */
export type Row = { table: Table, when: Array<Condition>, grant: Term, };

/**
 * A row as people write it, in the names of this workspace.
 */
export type RowDraft = { when: Array<string>, grant: string, };

/**
 * A row, with enough words to find it.
 */
export type RowRef = { id: Id,
/**
 * Such as `inbound row a=1 → b=2 of CUS`. Thousands of findings may share it.
 */
text: string, };

export type SavedExport = { files: Array<string>,
/**
 * Files of an earlier export for an agreement that is gone. Deployed, they would still let
 * the partner in.
 */
left_over: Array<string>, };

/**
 * An acceptance covers its finding only while that stays within this.
 */
export type Scope = {
/**
 * Whom it was about: those who meet one of these, in the attributes of the acceptance's
 * `origin`, or else its `domain`.
 */
holders: Array<Array<Condition>>,
/**
 * Copies, so that a row which is changed later is another.
 */
rows: Array<Row>,
/**
 * Domains, services and listed users.
 */
members: Array<Id>,
/**
 * What else tells it from a later one, such as a last day.
 */
details: Array<string>, };

export type SearchHit = { id: Id,
/**
 * `DOMAIN/NAME`.
 */
service: string, registry: RegistryKind, version: number | null, stale: boolean,
/**
 * Those that match.
 */
operations: Array<string>,
/**
 * What those operations ask for.
 */
attributes: Array<AskedAttribute>,
/**
 * The kinds of credential besides issued tokens that some of them ask for.
 */
credentials: Array<CredentialKind>,
/**
 * Whether, for some of them, it is not known if the domain's users may call.
 */
uncertain: boolean, };

/**
 * All that is given must match. Text matches any part, whatever the case.
 */
export type SearchQuery = {
/**
 * Each word is looked for in the domain, the name, the operations and the attributes' names.
 */
text: string, name: string, operation: string,
/**
 * The name or URI of an attribute that an operation asks for.
 */
attribute: string,
/**
 * The provider.
 */
domain: Id | null,
/**
 * Only operations that some possible holder of this domain is permitted.
 */
callable_by: Id | null, registry: RegistryKind | null, };

export type Service = { domain: Id, name: string, contract: ContractId | null, promoted: boolean,
/**
 * Third-party issuers whose tokens promotion leaves alone.
 */
keep_issuers: Array<string>,
/**
 * Federated attributes to list as optional claims.
 */
also_request: Array<Id>,
/**
 * `None` for the contract's operations, or else `call`.
 */
actions: Array<string> | null,
/**
 * Its own claims, for calls made as itself.
 */
holds: Array<Claim>, permit: Array<Permit>, calls: Array<Call>, imported: Imported | null,
/**
 * Where the gateway sends the calls that it permits.
 */
upstreams: Array<Upstream>,
/**
 * Whether partners have the credentials that do not come through the federation.
 */
partners_have: { [key in CredentialKind]?: boolean },
/**
 * Whether the promoted contract states what the `permit` rules need.
 */
state_rules: boolean, public_addresses: Array<PublicAddress>, };

export type ServiceView = { id: Id, record: Service, actions: Array<string>,
/**
 * The names that stand for several of its actions at once.
 */
shared_names: Array<string>, contract: ContractView | null, };

export type Settings = { name: string, token_service: string, metadata: string | null, dialect: string,
/**
 * The date of the last bundle that was imported. Other domains' tables are then not here.
 */
bundle_date: string | null, };

export type Severity = "error" | "warning" | "note";

/**
 * How much a typed condition may say: a comparison too, a whole attribute too, or one value.
 */
export type Shape = "condition" | "term" | "claim";

export type ShownFile = { path: string, text: string,
/**
 * How many lines at its end are left out.
 */
lines_cut: number, };

export type Side = "domain" | "host";

export type Sides = { domain: Id,
/**
 * `None` for the federation.
 */
partner: Id | null, };

/**
 * How a file's signer stands with this workspace.
 */
export type SignerTrust = "on-record" | "first-contact" | "other-signer";

export type SigningKey = { path: string,
/**
 * Set if it can sign; `failure` says why not.
 */
certificate: CertificateFacts | null, failure: Failure | null, };

/**
 * Each list is oldest first.
 */
export type Snapshot = { settings: Settings, domains: Array<Entry<Domain>>, attributes: Array<Entry<Attribute>>, rows: Array<Entry<Row>>, conflicts: Array<Entry<Conflict>>, users: Array<Entry<User>>, agreements: Array<Entry<Agreement>>, services: Array<ServiceView>, authorizations: Array<Entry<Authorization>>, loans: Array<Entry<Loan>>, expectations: Array<Entry<Expectation>>, acceptances: Array<Entry<Acceptance>>, certificates: Array<CertificateView>,
/**
 * Newest first, unlike the rest.
 */
proposals: Array<ProposalSummary>,
/**
 * The errors and warnings of the services marked as promoted, errors first.
 */
problems: Array<Problem>,
/**
 * What contracts ask for and no federated claim supplies.
 */
needs: Array<Need>,
/**
 * The rows and users that are left out of their lists, since the known version has them.
 */
unchanged: Array<Id>, };

export type Source = "user" | "derived" | "request";

/**
 * The end is excluded.
 */
export type Span = { start: Position, end: Position, };

export type StaleKind = "blocked" | "contract" | "row" | "settings" | "other" | "renamed" | "leak" | "not-promoted";

export type StaleReason = { kind: StaleKind, text: string, };

/**
 * What a file says of the content that it carries.
 */
export type Stance = "offers" | "asks" | "accepts" | "rejects";

export type StartingPoints = { recent: Array<Recent>, examples: Array<Example>, };

/**
 * Two states to compare, named by an entry of the history.
 */
export type Stretch = { "kind": "entry", "entry": number } | { "kind": "since", "entry": number } | { "kind": "return", "entry": number };

/**
 * What is negotiated, between `domain` and its host: the provider, or else the federation.
 */
export type Subject = { kind: SubjectKind, domain: Id,
/**
 * For an agreement: the domain that accepts `domain`'s claims.
 */
provider: Id | null, };

export type SubjectKind = "attributes" | "outbound" | "agreement" | "contracts";

/**
 * A line that runs both ways.
 */
export type SuggestedLine = { local: Term, federated: Term, };

/**
 * A domain's attribute and a federated one that probably mean the same.
 */
export type Suggestion = {
/**
 * By URI.
 */
local: string, federated: string, local_id: Id, federated_id: Id,
/**
 * From 0 to 1. It ranks suggestions, and is no probability.
 */
score: number,
/**
 * 1 for the best of those for its local attribute.
 */
rank: number,
/**
 * The strongest first.
 */
reasons: Array<string>,
/**
 * What accepting draws; none if the values must be paired by hand.
 */
lines: Array<SuggestedLine>,
/**
 * What accepting leaves undone.
 */
note: string | null,
/**
 * The escalations that accepting this one alone would open, or why that is not known.
 */
escalations: Array<string>, };

export type SuggestionAsSeen = { lines: Array<SuggestedLine>,
/**
 * The revision at which the user saw whether it opens an escalation.
 */
revision: number, };

/**
 * The table that a row is in.
 */
export type Table = { "kind": "derive", "of": Id } | { "kind": "outbound", "of": Id } | { "kind": "inbound", "of": Id } | { "kind": "agreement", "of": Id };

export type TableFormat = "csv" | "xlsx";

export type TablesOf = {
/**
 * `None` for the federation and every domain.
 */
domain: Id | null, format: TableFormat, };

export type TakingIn = { serial: number,
/**
 * The revision at which the user saw what it does.
 */
seen: number,
/**
 * The fingerprint that the user has checked with the sender.
 */
confirmed: string | null, };

/**
 * One action of one service.
 */
export type Target = {
/**
 * `DOMAIN/NAME`.
 */
service: string, service_id: Id, domain_id: Id, action: string, };

/**
 * An attribute as a whole, or one of its values: what a row grants, and an end of a line.
 */
export type Term = { attribute: Id, value: string | null, };

/**
 * Every term is optional, and read in `zone`.
 */
export type Terms = {
/**
 * The last day, included.
 */
until: string | null, days: Array<Day> | null,
/**
 * `08:00-18:00`; the end is excluded, and an end before the start runs past midnight.
 */
hours: string | null,
/**
 * An IANA name; `None` for UTC.
 */
zone: string | null, calls_per_day: number | null, };

export type Test = { "op": "any" } | { "op": "=", "value": string } | { "op": "<", "value": Bound } | { "op": "<=", "value": Bound } | { "op": ">", "value": Bound } | { "op": ">=", "value": Bound };

export type TestResult = { id: Id, passed: boolean, expected: Outcome,
/**
 * What was decided, and why.
 */
summary: string, };

/**
 * A token in plain words, such as `a token from … with role and optionally country`.
 */
export type TokenPreview = { before: string, after: string, is_promoted: boolean, };

export type Trial = { question: DecisionRequest,
/**
 * As typed; `None` for now.
 */
at: string | null, };

export type TrialCall = { decision: Outcome, exchanges: Array<TrialMessage>, };

export type TrialMessage = {
/**
 * How many services have called on before it.
 */
depth: number,
/**
 * Who asks whom for what.
 */
title: string,
/**
 * Empty for a first token, which is issued from the keys.
 */
request: string, response: string,
/**
 * The token that it gave; `None` for a no.
 */
token: string | null,
/**
 * What the log says of it.
 */
entry: AuditEntry | null, };

export type Typed = { owner: Id | null, shape: Shape, text: string, };

/**
 * The summaries of the edits that undo and redo would act on.
 */
export type UndoRedo = { undo: string | null, redo: string | null, };

export type Unlisted = { severity: Severity, code: FindingCode, count: number, };

/**
 * What is left if this side withdraws a change before sending it.
 */
export type Unsent = "added" | { "replaces": ProposalItem };

export type Unsigned = { edition: Edition, stance: Stance, text: string, };

export type Upstream = {
/**
 * `None` for a service with at most one port.
 */
port: string | null, address: string, };

export type UsedRow = { id: Id, row: Row, text: string, };

export type User = { domain: Id, name: string, holds: Array<Claim>, };

export type UserChange = { user: string, service: string, action: string, gained: boolean, };

export type ValueType = "text" | "integer";

export type Verdict = "wider" | "narrower" | "different" | "incomplete";

export type VersionSummary = { id: ContractId, version: number,
/**
 * The name that it was published under.
 */
service: string, author: string, at: string, original_digest: string, digest: string, };

export type Vocabulary = { name: string, title: string, summary: string, };

/**
 * A holder who shows that a finding or a verdict is true. No claim can be left out.
 */
export type Witness = { domain: string, holds: Array<string>,
/**
 * To try calls with; `None` for a service's own claims.
 */
caller: Caller | null,
/**
 * Such as `someone in CUS with role=chief`.
 */
text: string, };
