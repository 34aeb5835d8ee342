// Generated from src-tauri/src/commands by `make bindings`. Do not edit.

export interface Commands {
  accept_findings: { request: Accepting; reply: Applied };
  acceptances: { request: null; reply: Array<AcceptanceReview> };
  audience: { request: [Id, string | null]; reply: Audience };
  decide: { request: Trial; reply: Decision };
  edges: { request: null; reply: Edges };
  effect: { request: null; reply: LastEffect | null };
  escalations: { request: Id; reply: Array<Finding> };
  grid: { request: [Array<Id>, Array<Id>]; reply: Array<GridRow> };
  reach: { request: Array<Caller>; reply: Array<Array<Reach>> };
  restated_rules: { request: Id; reply: Array<RestatedRule> };
  services_known_by_summary: { request: null; reply: Array<string> };
  save_test: { request: [Trial, Outcome, number]; reply: Applied };
  targets: { request: null; reply: Array<Target> };
  test_effect: { request: [Trial, Outcome]; reply: EditEffect };
  apply_description: { request: [Applying, number, string | null]; reply: Applied };
  choose_description: { request: null; reply: ChosenDescription };
  description_effect: { request: Applying; reply: EditEffect };
  description_plan: { request: Applying; reply: DescriptionPlan };
  choose_certificate: { request: null; reply: ChosenCertificate };
  migrate: { request: number; reply: Applied };
  migration_effect: { request: null; reply: EditEffect };
  migration_plan: { request: null; reply: Migration };
  announce_bundle_signer: { request: BundleAnnouncement; reply: Applied };
  bundle_arrival: { request: number; reply: BundleArrival };
  bundle_effect: { request: number; reply: EditEffect };
  bundle_plan: { request: null; reply: BundlePlan };
  choose_bundle: { request: null; reply: number };
  export_bundle: { request: BundleExport; reply: string };
  import_bundle: { request: TakingIn; reply: Applied };
  add_contracts: { request: [Addition, number]; reply: Array<Id> };
  addition_effect: { request: Addition; reply: EditEffect };
  choose_contracts: { request: Chosen; reply: Found };
  choose_missing_files: { request: Id; reply: Found };
  fetch_contracts: { request: ContractSource; reply: Found };
  mends: { request: Id | null; reply: Array<Mend> };
  plan_contracts: { request: FoundFor; reply: ContractsPlan };
  undeclared: { request: [number, Id]; reply: Declarations };
  apply: { request: Edit; reply: Applied };
  apply_as_seen: { request: [Edit, number]; reply: Applied };
  copied_value: { request: [Id, string, string]; reply: CopiedValue };
  redo: { request: null; reply: string };
  try_edit: { request: Edit; reply: EditEffect };
  undo: { request: null; reply: string };
  undo_entry: { request: number; reply: string };
  preview_export: { request: [ExportChoice, string | null]; reply: ExportPreview };
  save_export: { request: [ExportChoice, number]; reply: SavedExport };
  causes: { request: null; reply: Causes };
  check: { request: null; reply: CappedReport };
  findings: { request: [FindingQuery, string | null]; reply: FindingPage | null };
  try_cause: { request: string; reply: OfferedChange | null };
  audit: { request: AuditQuery; reply: Array<AuditEntry> };
  gateway_status: { request: null; reply: GatewayStatus };
  home_token: { request: Caller; reply: string };
  run_for_real: { request: Trial; reply: TrialCall };
  start_gateway: { request: null; reply: null };
  stop_gateway: { request: null; reply: null };
  as_of: { request: string; reply: PastAccess };
  give_reason: { request: [number, string]; reply: null };
  log: { request: string; reply: Array<HistoryMatch> };
  return_to: { request: Returning; reply: Applied };
  save_past_report: { request: string; reply: SavedExport };
  stretch_effect: { request: Stretch; reply: EditEffect };
  stretch_records: { request: Stretch; reply: Array<RecordChange> };
  export_tables: { request: TablesOf; reply: ExportedTables };
  import: { request: ImportAsSeen; reply: Applied };
  import_effect: { request: Importing; reply: EditEffect };
  plan_import: { request: Importing; reply: ImportPlan };
  read_foreign: { request: ForeignSource; reply: ForeignView };
  vocabularies: { request: null; reply: Array<Vocabulary> };
  choose_key: { request: null; reply: null };
  choose_key_certificate: { request: null; reply: null };
  create_key: { request: string; reply: null };
  create_next_key: { request: string; reply: NextKey };
  signing_key: { request: string | null; reply: SigningKey | null };
  log_failure: { request: PageFailure; reply: null };
  border_lines: { request: Id; reply: Array<string> };
  join: { request: string; reply: number };
  notes_not_agreed: { request: Id | null; reply: Array<string> };
  propose_not_agreed: { request: [Subject, number]; reply: Id };
  leaks_to_offer: { request: Id; reply: Array<Leak> };
  outgoing: { request: Id; reply: Unsigned };
  proposal_effect: { request: Id; reply: EditEffect };
  review: { request: Id; reply: ProposalReview };
  save_sent: { request: Id; reply: string };
  save_signed: { request: [Id, number]; reply: string };
  send: { request: [Edition, string | null]; reply: string };
  signed_files: { request: Id; reply: Array<SignedFile> };
  close: { request: null; reply: null };
  create: { request: NewFederation; reply: null };
  open: { request: null; reply: null };
  open_example: { request: string; reply: null };
  open_recent: { request: string; reply: null };
  starting_points: { request: null; reply: StartingPoints };
  take_offered: { request: null; reply: Offer };
  arrival: { request: number; reply: Arrival };
  arrival_effect: { request: number; reply: EditEffect };
  choose_proposal: { request: null; reply: number };
  take_in: { request: TakingIn; reply: Id };
  listings: { request: null; reply: Array<Listing> };
  preview_publishing: { request: Array<Id> | null; reply: PublishPreview };
  publish: { request: [Array<Id>, number]; reply: Applied };
  published_version: { request: ContractId; reply: PublishedVersion };
  push_to_apicurio: { request: PushRequest; reply: Array<Pushed> };
  save_version: { request: ContractId; reply: string };
  search_registries: { request: SearchQuery; reply: Array<SearchHit> };
  replace_with: { request: [Replacing, number]; reply: Applied };
  replacement: { request: Replacing; reply: ReplacementPreview };
  export_description: { request: null; reply: [string, string | null] };
  save_picture: { request: Picture; reply: string };
  save_promotion: { request: Previewed; reply: string };
  accept_suggestion: { request: SuggestionAsSeen; reply: Applied };
  suggestions: { request: Id; reply: Array<Suggestion> };
  current: { request: number | null; reply: Opened | null };
  mapping: { request: Sides; reply: MappingView };
  parse: { request: Typed; reply: Condition };
  preview: { request: Id; reply: Preview };
  try_values: { request: TriedValues; reply: Array<ValueFate> };
  uses: { request: Id; reply: Array<Dependent> };
}

/**
 * A known finding: still listed, no longer an error. The keys that are set must all match.
 */
export type Acceptance = {
/**
 * The kind of finding, which decides what keys it needs.
 */
code: FindingCode,
/**
 * The domain in which it is found.
 */
domain: Id | null,
/**
 * The domain that the holder comes from; for an agreement, the partner.
 */
origin: Id | null,
/**
 * The caller of a saved test, or the borrower of a loan.
 */
user: Id | null,
/**
 * The service that it is about; for a cycle, any that is in it.
 */
service: Id | null,
/**
 * An action of `service`.
 */
action: string | null,
/**
 * In the attributes of `domain`, else of the service's domain, else of the federation.
 */
claim: Term | null,
/**
 * In place of `claim`, for one that a contract demands and its domain does not declare.
 */
claim_uri: string | null,
/**
 * For a duty conflict, all its claims in any order; empty for any conflict.
 */
conflict: Array<Claim>,
/**
 * Why it is accepted, as shown with the finding.
 */
reason: string,
/**
 * With none, it covers whatever has its keys, however that grows.
 */
covers?: Scope, };

/**
 * An acceptance, and whether it still covers a finding.
 */
export type AcceptanceReview = {
/**
 * The acceptance's record.
 */
id: Id,
/**
 * The kind of finding that it accepts.
 */
code: FindingCode,
/**
 * Its keys, such as `domain CUS, claim role=auditor`.
 */
about: string,
/**
 * Why the finding was accepted.
 */
reason: string,
/**
 * How it stands against a check made now.
 */
status: AcceptanceStatus,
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

/**
 * How an acceptance stands against the findings of a check.
 */
export type AcceptanceStatus = "holds" | "outgrown" | "replaced" | "gone" | "unknown";

export type Accepting = { choice: FindingChoice, reason: string,
/**
 * The revision at which the user saw the findings.
 */
seen: number, };

/**
 * A change in who of one domain may take one action. Names are the newer ones.
 */
export type AccessChange = {
/**
 * The callers' home domain; `*` for any member, which stands for any federated token.
 */
origin: string,
/**
 * `DOMAIN/NAME`.
 */
service: string,
/**
 * The service's action.
 */
action: string,
/**
 * Which way it changed.
 */
verdict: Verdict,
/**
 * A holder who is permitted only in the new version, in its attributes.
 */
gained: Witness | null,
/**
 * One who is permitted only in the old.
 */
lost: Witness | null, };

export type Addition = { of: FoundFor,
/**
 * The name of the domain, if it is yet to be made.
 */
new_domain: string, promoted: boolean, declare: Declarations,
/**
 * Positions in the plan.
 */
replacing: Array<number>, };

/**
 * What `domain` accepts directly from the partner `from`.
 */
export type Agreement = {
/**
 * The provider.
 */
domain: Id,
/**
 * The partner, whose callers come in.
 */
from: Id,
/**
 * Services of `domain` for which the partner decides.
 */
entrusts: Array<Id>,
/**
 * When it applies.
 */
terms: Terms, };

/**
 * One change that a proposal asks for. With no `before` it adds, and with no `after` it removes.
 */
export type Amendment = { "kind": "row",
/**
 * The row that is replaced or removed.
 */
before: PortableRow | null,
/**
 * The row that is added, or takes its place.
 */
after: PortableRow | null, } | { "kind": "attribute",
/**
 * The definition that is replaced or removed.
 */
before: AttributeDefinition | null,
/**
 * The definition that is added, or takes its place.
 */
after: AttributeDefinition | null, } | { "kind": "entrust",
/**
 * The name of the provider's service, without its domain.
 */
service: string,
/**
 * False to take that back.
 */
entrusted: boolean, } | { "kind": "terms",
/**
 * The terms that are replaced.
 */
before: Terms,
/**
 * All the new terms, not only those that differ.
 */
after: Terms, } | { "kind": "contract",
/**
 * The name of the domain's service, without its domain.
 */
service: string,
/**
 * What the federation is to publish.
 */
contract: PortableContract | null, } | { "kind": "border",
/**
 * What the domain's tables do as a whole.
 */
summary: { admits: unknown[] | null },
/**
 * When it was drafted. Files may cross in the mail, and the later summary counts.
 */
made: string, } | { "kind": "token-service",
/**
 * The issuer that its tokens and the domain's contracts name.
 */
address: string,
/**
 * False to take it off the list.
 */
listed: boolean, } | { "kind": "scope",
/**
 * What follows the `@`.
 */
scope: string,
/**
 * False to take it off the list.
 */
listed: boolean, } | { "kind": "certificate",
/**
 * Its DER form.
 */
base64: string,
/**
 * False to trust it no longer.
 */
listed: boolean,
/**
 * The last day on which it counts, if it has a successor.
 */
until: string | null, } | { "kind": "rollover",
/**
 * Whose it is. Only that side can propose it.
 */
side: Side,
/**
 * Its DER form, in base64.
 */
next: string,
/**
 * The last day, in UTC, on which the present one counts beside it.
 */
until: string, };

/**
 * What a side says to one change.
 */
export type Answer = "accept" | "reject";

/**
 * Any one record of a federation, whatever its kind.
 */
export type AnyRecord = { "kind": "settings" } & Settings | { "kind": "domain" } & Domain | { "kind": "attribute" } & Attribute | { "kind": "row" } & Row | { "kind": "conflict" } & Conflict | { "kind": "user" } & User | { "kind": "agreement" } & Agreement | { "kind": "service" } & Service | { "kind": "authorization" } & Authorization | { "kind": "loan" } & Loan | { "kind": "expectation" } & Expectation | { "kind": "acceptance" } & Acceptance | { "kind": "comment" } & Comment | { "kind": "certificate" } & Certificate | { "kind": "proposal" } & Proposal | { "kind": "offer" } & OfferedVersion | { "kind": "border" } & Border | { "kind": "departure" } & Departure;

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
changed: boolean,
/**
 * Its entry in the history, once a workspace has recorded it.
 */
entry?: number, };

export type Applying = { serial: number,
/**
 * `None` for the whole federation.
 */
domain: string | null, };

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

/**
 * An attribute that an operation's contract or, in a domain's registry, its permit rules ask for.
 */
export type AskedAttribute = {
/**
 * The end of its URI, if the registry's owner does not declare it.
 */
name: string,
/**
 * As tokens carry it.
 */
uri: string,
/**
 * Whether it is only ever listed as an optional claim.
 */
optional: boolean, };

/**
 * How a renamed value goes on crossing the copy rows that carry it.
 */
export type AtCopies = "follow" | "translate";

/**
 * One route of a hop, tried with the caller's token.
 */
export type Attempt = {
/**
 * The route that is tried.
 */
route: Route,
/**
 * Whether it admits this call, whatever becomes of later ones.
 */
admitted: boolean,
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
is_followed: boolean,
/**
 * Whether the provider's border summary decides in place of its rules.
 */
by_summary: boolean,
/**
 * The rows that fired on the way, in order.
 */
rows: Array<RowRef>,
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

/**
 * A claim type: a domain's own, or a federated one that all members map theirs to.
 */
export type Attribute = {
/**
 * Its domain; `None` for a federated attribute.
 */
owner: Id | null,
/**
 * Unique among its owner's, and without `=`, `<`, `>` or `/`.
 */
name: string,
/**
 * Its identity outside Entente. Left empty, it becomes `urn:entente:<owner>:<name>`.
 */
uri: string,
/**
 * Whether its values are text or whole numbers.
 */
type: ValueType,
/**
 * Where its claims come from.
 */
source: Source,
/**
 * `None` for an open attribute, which takes any value.
 */
values: Array<string> | null,
/**
 * A name to show to people. Rows and rules do not use it.
 */
label: string | null,
/**
 * What it means, in free text.
 */
description: string | null,
/**
 * For a federated attribute: whether it, or some of its values, are being retired.
 */
deprecated?: Array<Deprecation>,
/**
 * For a federated attribute: whether a domain may send only values in its own scopes.
 */
scoped?: boolean,
/**
 * With none, any of its claims may be a right.
 */
purpose?: AttributePurpose, };

/**
 * An attribute as it travels between workspaces: without its id, owner or source.
 */
export type AttributeDefinition = {
/**
 * What the sender calls it. The receiver may have another name for it.
 */
name: string,
/**
 * What identifies it in both workspaces.
 */
uri: string,
/**
 * Whether its values are text or whole numbers.
 */
type: ValueType,
/**
 * `None` for an open attribute, which takes any value.
 */
values: Array<string> | null,
/**
 * A name to show to people.
 */
label: string | null,
/**
 * What it means, in free text.
 */
description: string | null,
/**
 * Whether a domain may send only values in its own scopes.
 */
scoped?: boolean,
/**
 * What its claims are for.
 */
purpose?: AttributePurpose, };

/**
 * What an attribute's claims are for.
 */
export type AttributePurpose = "identity";

/**
 * Who can reach one action. Terms and request conditions are taken as in the matrix.
 */
export type Audience = {
/**
 * The action that was asked about.
 */
target: Target,
/**
 * The answer in a few sentences.
 */
summary: string,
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
 * The imported services among them whose providers' border summaries say whom they admit.
 */
by_summary: Array<string>,
/**
 * What the whole chain needs of a federated token. `None` if every member's tables are here.
 */
any_member: Needs | null,
/**
 * What it and its chain demand besides claims, or may: each a sentence.
 */
credentials: Array<string>,
/**
 * One for each domain, the provider's included.
 */
domains: Array<DomainAudience>, };

/**
 * Whether anyone of a domain can reach an action. Of two reasons, the earlier counts.
 */
export type AudienceStanding = "reaches" | "unknown" | "nobody";

/**
 * One request, as the compliance log has it. What does not apply is empty. No token's XML is in
 * it, so reading the log gives nobody access.
 */
export type AuditEntry = {
/**
 * The log assigns it, in order. A fault quotes it to the caller.
 */
number: number,
/**
 * When the request was taken up, by the runtime's clock.
 */
at: string,
/**
 * How the request ended.
 */
event: AuditEvent,
/**
 * The domain or federation that answered.
 */
party: string,
/**
 * As `ISSUER/SUBJECT` of the token that was presented.
 */
subject: string,
/**
 * Who is behind a pseudonym: the subject of the first token in the chain of exchanges, as far
 * as the log has it. A search works it out, and it is not stored.
 */
user: string,
/**
 * `DOMAIN/NAME`.
 */
service: string,
/**
 * The action of the service that was asked for.
 */
action: string,
/**
 * The id of the token that was issued.
 */
token: string,
/**
 * The id of the token that the subject presented.
 */
presented: string,
/**
 * The claims, the rule that was met, or the true reason for a refusal.
 */
detail: string, };

/**
 * What an entry of the compliance log records.
 */
export type AuditEvent = "issued" | "validated" | "permit" | "deny" | "lent" | "revoked" | "refused";

/**
 * Which entries of the log to find. All that is given must match.
 */
export type AuditQuery = {
/**
 * Words, each anywhere in an entry, whatever the letter case.
 */
text: string,
/**
 * Only entries of this kind.
 */
event: AuditEvent | null,
/**
 * The subject or the user behind it, with or without `DOMAIN/`.
 */
subject: string | null,
/**
 * The service, with or without `DOMAIN/`.
 */
service: string | null,
/**
 * A token's id or number, as issued or presented.
 */
token: string | null,
/**
 * The earliest moment, included.
 */
since: string | null,
/**
 * At most so many of the newest; `None` for all.
 */
limit: number | null, };

/**
 * Who of `domain` may use a service that a partner has entrusted to it.
 */
export type Authorization = {
/**
 * The callers' own domain, which decides.
 */
domain: Id,
/**
 * Another domain's service.
 */
service: Id,
/**
 * `None` for the service's only action.
 */
action: string | null,
/**
 * All must hold, in the attributes of `domain`.
 */
when: Array<Condition>, };

/**
 * A domain's border summary, as the federation has accepted it.
 */
export type Border = {
/**
 * Whose tables it sums up.
 */
domain: Id,
/**
 * Whether it was made here. Checks then read the tables themselves, and say if it is stale.
 */
is_own: boolean,
/**
 * What was signed.
 */
summary: unknown, };

/**
 * The integer in a comparison. It travels as text because JavaScript would round it.
 */
export type Bound = string;

export type BundleAnnouncement = {
/**
 * The next certificate, in base64.
 */
next: string, until: string, password: string | null, };

export type BundleArrival = { trust: SignerTrust, import: BundleImport, };

/**
 * One thing that importing a bundle does to the workspace.
 */
export type BundleChange = {
/**
 * What happens to it.
 */
effect: BundleEffect,
/**
 * The record or setting, in words.
 */
what: string,
/**
 * May be empty.
 */
detail: string, };

/**
 * What importing a bundle does to one record or setting.
 */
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
summary: string,
/**
 * What the bundle says of itself.
 */
bundle: BundleSummary,
/**
 * Whether a later bundle, or a later version of one of its services, is here already.
 */
is_older: boolean,
/**
 * What is added, changed, removed or skipped.
 */
changes: Array<BundleChange>,
/**
 * What the user should know first, such as that an attribute stays although the bundle lacks
 * it.
 */
warnings: Array<string>, };

/**
 * What a bundle would hold now.
 */
export type BundlePlan = {
/**
 * The versions on offer, by domain and name.
 */
services: Array<PlannedService>,
/**
 * How many federated attributes it would define.
 */
attributes: number,
/**
 * How many members it would list.
 */
members: number,
/**
 * How many of them have a border summary.
 */
summaries: number,
/**
 * What is stale, left out or missing. None of it stops the export.
 */
warnings: Array<string>, };

/**
 * What a bundle says of itself.
 */
export type BundleSummary = {
/**
 * The federation's name.
 */
federation: string,
/**
 * When it was exported.
 */
date: string,
/**
 * How many federated attributes it defines.
 */
attributes: number,
/**
 * As `DOMAIN/NAME`.
 */
services: Array<string>,
/**
 * Every member's name. Empty if the release that made it listed none.
 */
members: Array<string>,
/**
 * How many of them have a border summary.
 */
summaries: number,
/**
 * The certificate that it is signed with.
 */
signer: CertificateFacts, };

/**
 * A call that a service makes to another while it serves a request.
 */
export type Call = {
/**
 * The caller's action that makes the call; `None` for every action.
 */
on: string | null,
/**
 * The callee.
 */
service: Id,
/**
 * `None` for the callee's only action.
 */
action: string | null,
/**
 * Whose claims it is made with.
 */
as: CallAs, };

/**
 * Whose claims a service's own call is made with.
 */
export type CallAs = "requester" | "self";

/**
 * One service's call of another.
 */
export type CallEdge = {
/**
 * The service that calls.
 */
from: Id,
/**
 * The service that is called.
 */
to: Id,
/**
 * The caller's action that makes it; `None` for every action.
 */
on: string | null,
/**
 * The action of `to` that is called.
 */
action: string,
/**
 * Whose claims the call carries.
 */
as: CallAs,
/**
 * The routes that are open to it. With none it always fails.
 */
routes: Array<Route>, };

/**
 * A listed user, or anyone of a domain or of any member who has the given claims.
 */
export type Caller = { "kind": "user",
/**
 * The user's record.
 */
user: Id, } | { "kind": "holder",
/**
 * Their home.
 */
domain: Id,
/**
 * In that domain's attributes, before derive rows add to them.
 */
holds: Array<Claim>, } | { "kind": "federated",
/**
 * In federated attributes.
 */
holds: Array<Claim>, };

export type Candidate = { name: string, source: string, files: number, found_elsewhere: Array<FoundImport>, changes: Array<ContractDifference>, novelty: Novelty, service: Id | null, };

/**
 * A check that lists only some findings of each kind, and counts the rest.
 */
export type CappedReport = {
/**
 * Errors first.
 */
findings: Array<Finding>,
/**
 * With `findings`, these count all that a whole check reports.
 */
unlisted: Array<Unlisted>,
/**
 * One for each saved test; these are never cut.
 */
tests: Array<TestResult>, };

/**
 * The row, rule or call behind some findings.
 */
export type Cause = {
/**
 * What is wrong, for a person to read.
 */
message: string,
/**
 * That of its gravest finding; never a note.
 */
severity: Severity,
/**
 * How many findings its `change` ends. With none, how many it stands for.
 */
findings: number,
/**
 * The kind of finding that it is mostly about.
 */
code: FindingCode,
/**
 * Tells it from the other causes, also across checks.
 */
key: string,
/**
 * The message of one of its findings, unless its own says as much.
 */
example: string | null,
/**
 * The usual remedies.
 */
hint: string,
/**
 * Where to change something.
 */
records: Array<CauseRecord>,
/**
 * The best change that was tried, if any helps.
 */
change: OfferedChange | null,
/**
 * Whether a change might be found, but the effort allowed was spent.
 */
is_untried: boolean,
/**
 * Whether it is several rows together, of which none was found to be enough alone.
 */
is_joint: boolean, };

/**
 * A record that a cause names.
 */
export type CauseRecord = {
/**
 * Its id.
 */
id: Id,
/**
 * Such as `inbound row a=1 → b=2 of CUS`.
 */
text: string, };

export type Causes = { causes: Array<Cause>,
/**
 * The findings that say what a promotion warns of too, accepted ones included.
 */
about_contracts: Array<[Id, FindingCode]>, };

/**
 * An X.509 certificate that the workspace trusts, for one party and one purpose.
 */
export type Certificate = {
/**
 * Its domain; `None` for the federation.
 */
owner: Id | null,
/**
 * What it is trusted to sign.
 */
purpose: Purpose,
/**
 * The DER form, in base64.
 */
base64: string,
/**
 * The last day, in UTC, on which it counts, such as once its successor has been announced.
 */
until?: string, };

/**
 * What a person checks before trusting a certificate.
 */
export type CertificateFacts = {
/**
 * The distinguished name, such as `CN=Example`.
 */
subject: string,
/**
 * SHA-256, as `AB:CD:…`.
 */
fingerprint: string,
/**
 * The last moment at which it is valid: its `notAfter`.
 */
expires: string, };

/**
 * A certificate on record, without its bytes.
 */
export type CertificateView = {
/**
 * Its record.
 */
id: Id,
/**
 * The domain whose it is; `None` for the federation.
 */
owner: Id | null,
/**
 * What it is trusted to sign.
 */
purpose: Purpose,
/**
 * What it says of itself.
 */
facts: CertificateFacts,
/**
 * The last day on which it counts, if one is set.
 */
until: string | null, };

/**
 * A change as it is asked for. With no `before` it adds, and with no `after` it removes.
 */
export type ChangeDraft = { "kind": "row",
/**
 * The row to replace or remove.
 */
before: RowDraft | null,
/**
 * The row to have.
 */
after: RowDraft | null, } | { "kind": "attribute",
/**
 * The name of the attribute to change or remove.
 */
before: string | null,
/**
 * What it is to be.
 */
after: AttributeDefinition | null, } | { "kind": "entrust",
/**
 * Its name, without the domain's.
 */
service: string,
/**
 * Whether the partner is to decide who may call it; false takes that back.
 */
entrusted: boolean, } | { "kind": "terms",
/**
 * All of them, in place of the present ones.
 */
terms: Terms, } | { "kind": "contract",
/**
 * Its name, without the domain's.
 */
service: string,
/**
 * The leaks that may leave with it, by name.
 */
accepted: Array<string>, } | { "kind": "withdrawal",
/**
 * Its name, without the domain's.
 */
service: string, } | { "kind": "border",
/**
 * Whether it also says whom the domain's actions admit.
 */
admits: boolean, } | { "kind": "token-service",
/**
 * The issuer that its tokens name.
 */
address: string,
/**
 * False to take it off the list.
 */
listed: boolean, } | { "kind": "scope",
/**
 * What follows the `@`.
 */
scope: string,
/**
 * False to take it off the list.
 */
listed: boolean, } | { "kind": "certificate",
/**
 * As PEM or base64, or the fingerprint of one that is on record.
 */
certificate: string,
/**
 * False to have it trusted no longer.
 */
listed: boolean, } | { "kind": "rollover",
/**
 * As PEM or base64.
 */
next: string,
/**
 * The last day, in UTC, on which the present one counts beside it, as `2027-12-31`.
 */
until: string, } | { "kind": "in-force" };

/**
 * Which part of a contract a change is to.
 */
export type ChangeKind = "claim" | "dialect" | "issuer" | "secret" | "address" | "import";

/**
 * One part of a change. Its JSON is that of the [`Edit`](crate::changes::Edit) of the same name.
 */
export type ChangeStep = { "edit": "add",
/**
 * A row.
 */
record: AnyRecord, } | { "edit": "update",
/**
 * Which one.
 */
id: Id,
/**
 * As it was checked.
 */
before: AnyRecord,
/**
 * As it was tried.
 */
after: AnyRecord, } | { "edit": "remove",
/**
 * Which one.
 */
id: Id,
/**
 * Whether what uses it goes too.
 */
cascade: boolean, };

export type Chosen = "files" | "folder";

export type ChosenCertificate = { base64: string, facts: CertificateFacts, };

/**
 * A description that waits in the shell to be applied.
 */
export type ChosenDescription = { serial: number, name: string, domains: Array<string>, };

/**
 * One thing that a token says of its holder: `attribute=value`. An integer's value is its decimal
 * form.
 */
export type Claim = {
/**
 * A domain's attribute, or a federated one.
 */
attribute: Id,
/**
 * Compared exactly, letter case and spaces included.
 */
value: string, };

/**
 * A route that a hop cannot try.
 */
export type ClosedRoute = {
/**
 * Never the local one.
 */
route: Route,
/**
 * Why, such as that the service is not promoted.
 */
reason: string, };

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

/**
 * How access differs between an old and a new version of a federation.
 */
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
 * What a row or a rule asks of a token. It holds if some claim of the token passes the test.
 */
export type Condition = {
/**
 * Only claims of this attribute are tested.
 */
attribute: Id,
/**
 * What one of their values must pass.
 */
test: Test, };

/**
 * Claims that nobody may hold together.
 */
export type Conflict = {
/**
 * The domain in which they must be kept apart.
 */
domain: Id,
/**
 * Two or more, in that domain's attributes. Only holding all of them breaks it.
 */
claims: Array<Claim>, };

/**
 * One way in which a newer contract differs from an older one.
 */
export type ContractDifference = {
/**
 * What changed, after the operations and ports that it is about, if any.
 */
text: string,
/**
 * False only for a change that is known to be harmless to callers of the older one.
 */
can_turn_away: boolean, };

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

/**
 * A service's contract in brief, and how its promotion stands.
 */
export type ContractView = {
/**
 * The root comes first.
 */
files: Array<string>,
/**
 * Where the root was found.
 */
source: string,
/**
 * What would end its blocks and warnings, in a few words each; blocks first.
 */
to_mend: Array<string>,
/**
 * What partners must bring, in a few words.
 */
callers_need: string,
/**
 * The names of the ports that its operations are on.
 */
ports: Array<string>,
/**
 * Whether its promotion is blocked.
 */
is_blocked: boolean,
/**
 * Whether no partner can meet any of its alternatives.
 */
is_closed: boolean,
/**
 * The kinds of credential that it demands besides issued tokens.
 */
credentials: Array<CredentialKind>,
/**
 * How many warnings its promotion gives.
 */
warnings: number,
/**
 * The claims and issuers that it names and the domain does not know yet.
 */
undeclared: Declarations, };

export type ContractsPlan = { contracts: Array<Candidate>,
/**
 * What those name that are not here already.
 */
undeclared: Declarations, };

/**
 * The attributes to which chains of copy rows carry a value, or from which they bring it.
 */
export type CopiedValue = {
/**
 * Those in which a rename can follow.
 */
following: Array<Id>,
/**
 * Those in which it cannot, each with a sentence that says why.
 */
keeping: Array<[Id, string]>, };

/**
 * A failure, in words for the user. It displays as its place and message, without the hint.
 */
export type CoreError = {
/**
 * What a program branches on.
 */
code: ErrorCode,
/**
 * What went wrong, without the place.
 */
message: string,
/**
 * The way out.
 */
hint: string | null,
/**
 * Where it went wrong, if that is in a file.
 */
place: Place | null,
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
export type Crossing = {
/**
 * The domain that the token leaves, by name.
 */
from: string,
/**
 * That domain's record.
 */
from_id: Id,
/**
 * The domain where it arrives, by name.
 */
to: string,
/**
 * That domain's record.
 */
to_id: Id,
/**
 * Federated or direct.
 */
route: Route,
/**
 * The token in the federation, on the federated route.
 */
federated: Array<string> | null,
/**
 * The token on arrival, closed.
 */
token: Array<string>,
/**
 * Whether the domain is known only by its border summary, so that `token` is not.
 */
is_summed_up?: boolean, };

/**
 * A day of the week, in the zone of the terms that list it.
 */
export type Day = "mon" | "tue" | "wed" | "thu" | "fri" | "sat" | "sun";

/**
 * The answer to a [`DecisionRequest`](crate::analysis::access::DecisionRequest), with its reasons.
 */
export type Decision = {
/**
 * For the call and all the calls that it leads to.
 */
decision: Outcome,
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
hops: Array<Hop>,
/**
 * Where and why it fails, if a hop does.
 */
denial: Denial | null,
/**
 * Whether it was denied only because the search hit a limit.
 */
incomplete: boolean, };

/**
 * May this caller take that action?
 */
export type DecisionRequest = {
/**
 * A listed user, or anyone of a domain or of any member with given claims.
 */
caller: Caller,
/**
 * The service that is called first.
 */
service: Id,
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
export type Declarations = {
/**
 * Each becomes an open text attribute of the domain, unless that has one with this URI.
 */
claims: Array<string>,
/**
 * Each becomes a token service of the domain.
 */
issuers: Array<string>, };

/**
 * A way in which claims or trust pass between domains. `None` is the federation.
 */
export type DelegationEdge = {
/**
 * The domain whose claims are taken.
 */
from: Id | null,
/**
 * The domain that accepts them.
 */
to: Id | null,
/**
 * `None` for an outbound or inbound table.
 */
agreement: Id | null,
/**
 * The rows of that table or agreement.
 */
rows: Array<Id>,
/**
 * Services of `to` for which `from` decides.
 */
entrusts: Array<Id>, };

/**
 * Where and why a call fails, and what might let it through.
 */
export type Denial = {
/**
 * The hop that no route admits.
 */
hop: number,
/**
 * Why that hop fails, in words.
 */
reason: string,
/**
 * The least that is missing on its most promising route.
 */
missing: Array<string>,
/**
 * Values on the way that look like one which a rule or a row asks for, in a sentence each.
 */
near_misses: Array<string>,
/**
 * The smallest comes first.
 */
mends: Array<Fix>, };

/**
 * What is kept of a member that has left.
 */
export type Departure = {
/**
 * The name that its domain had. Bundles list it as a former member while no domain has it.
 */
name: string,
/**
 * The references of the proposals that were exchanged with it, which cannot count again.
 */
proposals: Array<string>, };

/**
 * A record that stands in the way: it depends on another, or an export cannot express it.
 */
export type Dependent = {
/**
 * The record that is in the way.
 */
id: Id,
/**
 * The domain under which it is listed, if any.
 */
domain: Id | null,
/**
 * What users call its kind, such as `row`.
 */
noun: string,
/**
 * The record in words; for an export, followed by why it cannot be expressed.
 */
text: string,
/**
 * Whether a cascading removal takes all of it, rather than the part that depends.
 */
goes_too: boolean, };

/**
 * The notice that a federated attribute, or one of its values, is being retired. It changes no
 * decision.
 */
export type Deprecation = {
/**
 * `None` for the attribute as a whole.
 */
value: string | null,
/**
 * What takes its place: an attribute for an attribute, and a value for a value.
 */
successor: Successor | null,
/**
 * The last day, in UTC, on which it is to be used.
 */
until: string, };

export type DescriptionPlan = { notes: Array<string>, };

/**
 * Whose the imported records become.
 */
export type Destination = { "kind": "federation" } | { "kind": "domain",
/**
 * The domain's record.
 */
id: Id, } | { "kind": "new-domain",
/**
 * What to call it.
 */
name: string, };

/**
 * Something that reading or promoting a contract found. An error blocks the promotion.
 */
export type Diagnostic = {
/**
 * Follows from the code.
 */
severity: Severity,
/**
 * What a program branches on.
 */
code: DiagnosticCode,
/**
 * What was found, without the place.
 */
message: string,
/**
 * The way out, in words.
 */
hint: string | null,
/**
 * In the original contract; for a leak or a password, in the promoted one.
 */
place: Place | null,
/**
 * The way out as a change to the workspace, where there is one.
 */
remedy: Remedy | null, };

/**
 * Stable names for kinds of diagnostic. `docs/promotion.md` explains each.
 */
export type DiagnosticCode = "unreadable" | "missing-policy" | "missing-binding" | "policy-cycle" | "too-complex" | "not-understood" | "foreign-issuer" | "unmapped-claim" | "missing-import" | "missing-port-type" | "duplicate-policy" | "unknown-subject" | "no-alternative" | "dropped-claim" | "not-requested" | "no-requirement" | "dialect" | "leak" | "password" | "signed" | "remote-import" | "altered" | "invalid-uri" | "credential" | "moved";

/**
 * Which way a line maps claims, seen from the domain on the left of the canvas.
 */
export type Direction = "outbound" | "inbound" | "both";

/**
 * A member of the federation: a security domain with its own attributes, users and services.
 */
export type Domain = {
/**
 * Unique in the federation, and without `/`.
 */
name: string,
/**
 * The issuers that its contracts name.
 */
token_services: Array<string>,
/**
 * Says that its tables are in this workspace, even while it has none.
 */
kept_here?: boolean,
/**
 * What may follow the `@` in the values of scoped federated attributes that leave it.
 */
scopes?: Array<string>, };

/**
 * Who of one domain can reach an action.
 */
export type DomainAudience = {
/**
 * The callers' home.
 */
domain: Id,
/**
 * Whether anyone of it gets in.
 */
standing: AudienceStanding,
/**
 * Those by which its callers can try the service. With none, nobody gets in.
 */
routes: Array<Route>,
/**
 * What the whole chain needs, in claims that the domain's users hold.
 */
permitted: Needs,
/**
 * What the first hop needs, if that is less.
 */
admitted: Needs | null,
/**
 * If a border summary stands for its tables, what it can send of [`Audience::any_member`].
 */
sends: Needs | null,
/**
 * Whether neither its outbound table nor a summary is here, so that `permitted` says nothing
 * of the federated route.
 */
is_unseen: boolean,
/**
 * The listed users who are permitted.
 */
users: Array<Id>,
/**
 * Those for whom it is not known.
 */
unknown: Array<Id>, };

/**
 * A graph with one link for each pair of domains that deal with each other.
 */
export type DomainGraph = {
/**
 * Whether it can be read without summing up, with a line for each edge.
 */
is_small: boolean,
/**
 * Whether it is best drawn with the federation in the middle, where all of its links meet.
 */
is_star: boolean,
/**
 * The calls within a domain are a link to itself.
 */
links: Array<DomainLink>,
/**
 * The widths of the lines.
 */
weights: Array<Weight>,
/**
 * What to draw instead, where even the links are too many to read as lines.
 */
matrix: GraphMatrix | null, };

/**
 * The calls, or the rows and entrusted services, from one domain to another or to itself.
 */
export type DomainLink = {
/**
 * The domain that calls, or whose claims are taken. `None` is the federation.
 */
from: Id | null,
/**
 * The domain that is called, or that accepts them.
 */
to: Id | null,
/**
 * How many it stands for.
 */
count: number,
/**
 * Such as `3 calls, 1 with no route`.
 */
text: string,
/**
 * Whether all its calls are made as the service itself, or it has no rows.
 */
is_dashed: boolean,
/**
 * Whether one of its calls has no route, and so always fails.
 */
is_broken: boolean, };

export type Edges = { calls: Array<CallEdge>, delegations: Array<DelegationEdge>, calls_by_domain: DomainGraph, delegations_by_domain: DomainGraph, };

/**
 * A change to a federation, which [`Federation::edited`] applies whole or not at all.
 */
export type Edit = { "edit": "add",
/**
 * Neither a proposal nor an offer: those have edits of their own.
 */
record: AnyRecord, } | { "edit": "update",
/**
 * The record to change.
 */
id: Id,
/**
 * The record as the editor last saw it.
 */
before: AnyRecord,
/**
 * The record as the editor wants it.
 */
after: AnyRecord, } | { "edit": "remove",
/**
 * The record to remove.
 */
id: Id,
/**
 * Whether to remove what uses it too.
 */
cascade: boolean, } | { "edit": "rename-value",
/**
 * The attribute whose value it is.
 */
attribute: Id,
/**
 * The value as it is now.
 */
from: string,
/**
 * What it becomes.
 */
to: string, } | { "edit": "rename-copied-value",
/**
 * The attribute whose value it is.
 */
attribute: Id,
/**
 * The value as it is now.
 */
from: string,
/**
 * What it becomes.
 */
to: string,
/**
 * What becomes of it at the copies' other ends.
 */
at_copies: AtCopies, } | { "edit": "remove-value",
/**
 * The attribute that lists it.
 */
attribute: Id,
/**
 * The value to take off.
 */
value: string,
/**
 * Whether to remove what uses it too.
 */
cascade: boolean, } | { "edit": "draw-line",
/**
 * A domain's attribute, or one of its values.
 */
local: Term,
/**
 * The attribute or value at the far end.
 */
other: Term,
/**
 * Seen from the domain of `local`.
 */
direction: Direction | null, } | { "edit": "erase-line",
/**
 * One row, or two that mirror each other.
 */
rows: Array<Id>, } | { "edit": "declare",
/**
 * The domain that gains them.
 */
domain: Id,
/**
 * A claim whose URI the domain has already is passed over.
 */
declare: Declarations, } | { "edit": "keep-issuer",
/**
 * The service whose contract names the issuer.
 */
service: Id,
/**
 * Its address.
 */
issuer: string, } | { "edit": "also-request",
/**
 * The service whose contract lists them.
 */
service: Id,
/**
 * The federated attributes to ask for.
 */
attributes: Array<Id>, } | { "edit": "map-claim",
/**
 * The provider.
 */
domain: Id,
/**
 * The claim, as the contract names it.
 */
uri: string,
/**
 * One value of the claim; `None` for the whole attribute.
 */
value: string | null,
/**
 * The federated attribute or value that is to stand for it.
 */
to: MapTarget, } | { "edit": "withdraw",
/**
 * Its versions stay on record.
 */
service: Id, } | { "edit": "negotiate",
/**
 * What this side does.
 */
step: NegotiationStep, } | { "edit": "end-certificate",
/**
 * Its record.
 */
certificate: Id,
/**
 * In UTC.
 */
until: string | null, } | { "edit": "leave",
/**
 * The member.
 */
domain: Id, } | { "edit": "deprecate",
/**
 * What is being retired.
 */
term: Term,
/**
 * What takes its place: an attribute for an attribute, and a value for a value.
 */
successor: Term | null,
/**
 * The last day on which it is to be used.
 */
until: string, } | { "edit": "reinstate",
/**
 * What was being retired.
 */
term: Term, } | { "edit": "batch",
/**
 * As history will list it.
 */
summary: string,
/**
 * Applied in order.
 */
edits: Array<Edit>, };

/**
 * All that differs between two states of one workspace: what an edit would do, or has done.
 */
export type EditEffect = {
/**
 * Access, findings, contracts and what cannot be seen, in a few sentences.
 */
summary: string,
/**
 * Whether to ask first even where an edit is usually made at once: someone gains or loses, an
 * error or a warning opens, or a contract or publication is affected.
 */
needs_confirming: boolean,
/**
 * The records that come, change or go, the least obvious first. Each permit rule and call of
 * a service that stays is an entry of its own, under the service's id.
 */
records: Array<RecordChange>,
/**
 * What is easily missed among the records, such as a service that is left with no rule.
 */
warnings: Array<string>,
/**
 * Who gains or loses access.
 */
access: Comparison,
/**
 * Its summary, without the edits that `records` lists, if anyone gains or loses.
 */
who: string,
/**
 * Why more may change than is shown. Empty if nothing is hidden.
 */
unseen: Array<string>,
/**
 * The escalations that open, all of them, and the searches for one that did not end.
 */
escalations: Array<Finding>,
/**
 * The findings that open, escalations included.
 */
opened: FindingTally,
/**
 * The findings that end.
 */
ended: FindingTally,
/**
 * How promoted contracts differ, in a sentence each.
 */
contracts: Array<string>,
/**
 * The published versions that go stale, are up to date again or go off offer, likewise.
 */
publications: Array<string>, };

/**
 * What settles a file's text, so that the one signed is the one that was shown.
 */
export type Edition = { proposal: Id, revision: number, at: string, };

/**
 * A record with its id.
 */
export type Entry<T> = {
/**
 * By which edits and other records refer to it.
 */
id: Id,
/**
 * As it is stored.
 */
record: T, };

/**
 * Stable names for kinds of failure. Callers branch on these, never on a message.
 */
export type ErrorCode = "io" | "already-exists" | "malformed" | "wrong-kind" | "too-large" | "unknown" | "invalid" | "in-use" | "stale" | "newer" | "damaged" | "busy" | "nothing-to-undo" | "nothing-to-redo" | "blocked" | "inexpressible" | "signature" | "first-contact" | "replayed" | "collision" | "password" | "no-certificate" | "unchosen" | "cancelled";

/**
 * An example federation, built into the program.
 */
export type Example = {
/**
 * What [`open`] takes, such as `hello`.
 */
name: string,
/**
 * Its name for people.
 */
title: string,
/**
 * What it shows, in a sentence.
 */
summary: string, };

/**
 * A saved test: a call, and the outcome that every check expects of it.
 */
export type Expectation = {
/**
 * Who makes the call.
 */
caller: Caller,
/**
 * The service that is called.
 */
service: Id,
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
with: Array<Claim>,
/**
 * The outcome that is expected. Any other fails the test.
 */
decision: Outcome, };

export type ExportChoice = { format: ExportFormat,
/**
 * `None` for every domain.
 */
domain: Id | null, terms_elsewhere: boolean,
/**
 * The entry of the history that a report compares with; `None` for the first.
 */
since: number | null, };

/**
 * The language of another engine, or the report.
 */
export type ExportFormat = "report" | "xacml" | "datalog" | "xslt" | "cxf" | "adfs" | "keycloak";

/**
 * A format, as help and the app present it.
 */
export type ExportFormatInfo = {
/**
 * Such as `XACML 3.0`.
 */
title: string,
/**
 * Which options apply to it.
 */
kind: ExportKind,
/**
 * What it is for, in a few words.
 */
purpose: string,
/**
 * What it writes, in a line.
 */
writes: string,
/**
 * How to put it to use. `docs/exports.md` has the whole.
 */
usage: string,
/**
 * What it was tested against, and what not.
 */
tested: string | null, };

/**
 * What an export holds, in the order in which the app lists them.
 */
export type ExportKind = "policies" | "mappings" | "model" | "report";

export type ExportPreview = { paths: Array<string>, notes: Array<string>,
/**
 * The file that was asked for, or else the one with the most rules, since tables may be empty.
 */
shown: ShownFile | null, };

export type ExportedTables = { folder: string, files: number, left_out: string | null, };

export type Failure = { code: FailureCode, message: string, hint: string | null, place: Place | null, uses: Array<Dependent>,
/**
 * What of the request is at fault, where a box can mend it.
 */
field?: string | null, };

export type FailureCode = "internal" | ErrorCode;

/**
 * One field of a record that changed. Its two values never read the same. Of a long list, the
 * items that stayed are only counted.
 */
export type FieldChange = {
/**
 * The field's name.
 */
field: string,
/**
 * Its older value, in words.
 */
before: string,
/**
 * Its newer value, in words.
 */
after: string, };

/**
 * One thing that a check reports. Of `domain`, `origin`, `service`, `action`, `user`, `claim` and
 * `conflict`, it has those that tell it from others of its code.
 */
export type Finding = {
/**
 * Its kind. `docs/findings.md` explains each.
 */
code: FindingCode,
/**
 * A note, once it is accepted.
 */
severity: Severity,
/**
 * What was found, for a person to read.
 */
message: string,
/**
 * The usual remedy.
 */
hint: string,
/**
 * The domain that it is about, by name.
 */
domain?: string,
/**
 * The home of the callers, or an agreement's partner, by name.
 */
origin?: string,
/**
 * The service that it is about, as `DOMAIN/NAME`.
 */
service?: string,
/**
 * The action of `service` that it is about.
 */
action?: string,
/**
 * The listed user whom it is about, by name.
 */
user?: string,
/**
 * The attribute or value that it is about; a URI for one that is not declared.
 */
claim?: string,
/**
 * The claims that nobody may hold together.
 */
conflict?: Array<string>,
/**
 * Someone who shows that it is true, for the codes that have one.
 */
witness?: Witness,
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
accepted: string | null,
/**
 * The acceptance that covers it.
 */
accepted_by: Id | null,
/**
 * The acceptance that no longer covers it.
 */
outgrows?: Id, };

/**
 * Which findings to accept.
 */
export type FindingChoice = { "kind": "key", "of": Acceptance } | { "kind": "acceptance", "of": Id };

/**
 * The kinds of thing that a check finds. `docs/findings.md` explains each.
 */
export type FindingCode = "incomplete" | "escalation" | "duty-conflict" | "unmapped" | "expectation" | "indirect-denial" | "unreachable" | "call-cycle" | "delegation-cycle" | "unseen" | "ended" | "ending" | "pointless-condition" | "not-agreed" | "stale-summary" | "certificate-ending" | "certificate-ended" | "deprecated" | "dead-row" | "near-miss" | "blocked" | "closed" | "open" | "undecided" | "withdrawn" | "foreign-scope";

/**
 * A number of findings that are no notes.
 */
export type FindingCounts = {
/**
 * Of those that fail a check.
 */
errors: number,
/**
 * Of the others.
 */
warnings: number, };

/**
 * Some of the findings that match a query.
 */
export type FindingPage = {
/**
 * In the order of a check.
 */
findings: Array<Finding>,
/**
 * Which page this is, from 0.
 */
page: number,
/**
 * How many matches come before it.
 */
skipped: number,
/**
 * How many match, on all pages.
 */
matches: number, };

/**
 * Which findings to list. Each part that is given must hold.
 */
export type FindingQuery = {
/**
 * Each of its words occurs, in any case, in the finding's code, message or keys, or, but for
 * an indirect denial, in its rows.
 */
text?: string,
/**
 * After acceptances, which make a finding a note.
 */
severity?: Severity,
/**
 * Its kind.
 */
code?: FindingCode,
/**
 * It is about this domain, its callers or its services.
 */
domain?: Id,
/**
 * It has exactly this [`Finding::key`].
 */
key?: Acceptance,
/**
 * Counted from 0. One past the end gives the last page.
 */
page?: number, };

/**
 * Findings that an edit opens, or those that it ends. One that is accepted does not count, so
 * accepting ends a finding.
 */
export type FindingTally = {
/**
 * How many are errors, listed or not.
 */
errors: number,
/**
 * How many are warnings.
 */
warnings: number,
/**
 * How many are notes.
 */
notes: number,
/**
 * The first 200 of each code, errors first.
 */
listed: Array<Finding>, };

/**
 * A change that might turn a denial into a permit.
 */
export type Fix = {
/**
 * What to do, for a person to read.
 */
text: string,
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
rows: Array<Row>,
/**
 * The escalations and duty conflicts that those rows would open, in a sentence each. Only
 * [`decide`](crate::operations::access::decide) looks for them.
 */
opens: Array<string>, };

export type ForeignSource = { "from": "file" } | { "from": "text", text: string, } | { "from": "address", address: string, } | { "from": "vocabulary", name: string, };

/**
 * A file that waits in the shell to be imported.
 */
export type ForeignView = { serial: number, name: string, format: ImportFormat, title: string, part_noun: string,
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
export type Found = { serial: number,
/**
 * Their names.
 */
contracts: Array<string>, refused: Array<Failure>,
/**
 * Whose services lack these files, if they are only parts of contracts.
 */
domain: Id | null,
/**
 * The service for which they were chosen, as files that it lacks.
 */
supplying: Id | null, };

export type FoundFor = { found: number,
/**
 * `None` for a domain that is yet to be made.
 */
domain: Id | null, supplying: Id | null, };

/**
 * An import that did not lie where its location says, and was found among the chosen files.
 */
export type FoundImport = {
/**
 * As the importer spells it.
 */
location: string,
/**
 * Where it was, beginning with the folder or archive that was chosen.
 */
source: string, };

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
 * Each link as a cell, in the row of the domain that it leaves. No row or column is empty.
 */
export type GraphMatrix = {
/**
 * The domains that call, or whose claims are taken.
 */
rows: Array<MatrixHeading>,
/**
 * Those that are called, or that accept them. Before them stand the row's own tables, so
 * that the federation, which deals with everyone, takes two columns and no row.
 */
columns: Array<MatrixHeading>,
/**
 * Row by row.
 */
cells: Array<MatrixCell>,
/**
 * The shades of the cells.
 */
weights: Array<Weight>,
/**
 * How to read it, and what it leaves out: a sentence each.
 */
caption: Array<string>, };

/**
 * One service against one domain: counts of the service's actions; `None` where a limit was hit.
 */
export type GridCell = {
/**
 * The callers' home; for any member, the federation's settings.
 */
domain: Id,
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
export type GridRow = {
/**
 * The service that is called.
 */
service: Id,
/**
 * How many actions it has.
 */
actions: number,
/**
 * In the order in which the domains were given.
 */
cells: Array<GridCell>,
/**
 * The same for any federated token. `None` if every member's tables are here.
 */
any_member: GridCell | null, };

/**
 * What an entry of the history did.
 */
export type HistoryAction = "create" | "edit" | "undo" | "redo";

/**
 * An entry that a search has found.
 */
export type HistoryMatch = {
/**
 * The record or field that matched, if the entry's own words did not.
 */
changed: string | null,
/**
 * Its number. Later entries have higher ones, and there may be gaps.
 */
revision: number,
/**
 * When it was made, by its author's clock.
 */
at: string,
/**
 * `ENTENTE_AUTHOR`, or else the login name. Nothing verifies it.
 */
author: string,
/**
 * Whether it created, edited, undid or redid.
 */
action: HistoryAction,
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

/**
 * One call in the chain that a decision follows.
 */
export type Hop = {
/**
 * The hop whose action makes this call.
 */
parent: number | null,
/**
 * How many calls lie above it; 0 for the first hop.
 */
depth: number,
/**
 * The domain that the call comes from; `*` for any member.
 */
from: string,
/**
 * That domain's record; for any member, the federation's settings.
 */
from_id: Id,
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
permitted: boolean,
/**
 * For this call and those that it leads to.
 */
decision: Outcome,
/**
 * Whether its service is, so that a route which admits only leaves the call to the provider,
 * unless it does so by a border summary.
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
taken: number | null,
/**
 * The routes from another domain that cannot be tried. None for a call within a domain.
 */
closed_routes: Array<ClosedRoute>,
/**
 * `DOMAIN/NAME`.
 */
service: string,
/**
 * The service's record.
 */
service_id: Id,
/**
 * The domain that provides it.
 */
domain_id: Id,
/**
 * The action's name within the service.
 */
action: string, };

/**
 * Names one record for good: ids are unique across kinds, and never reused.
 */
export type Id = number;

/**
 * What a file is read as.
 */
export type ImportAs = "attributes" | "outbound" | "inbound" | "both" | "users";

export type ImportAsSeen = { importing: Importing,
/**
 * The revision at which the user saw the plan.
 */
revision: number, };

/**
 * A kind of file that can be imported. It is told from the content.
 */
export type ImportFormat = "ws-federation-metadata" | "saml-metadata" | "saml-token" | "keycloak" | "ldap-schema" | "ldif" | "shibboleth" | "wso2" | "table" | "workbook" | "vocabulary";

/**
 * What an import would do. Nothing changes until its [`edit`](Self::edit) is applied.
 */
export type ImportPlan = {
/**
 * As history will list it.
 */
summary: string,
/**
 * The ids of the parts that it takes.
 */
parts: Array<string>,
/**
 * How many of `items` add.
 */
added: number,
/**
 * How many change something.
 */
changed: number,
/**
 * How many are skipped.
 */
skipped: number,
/**
 * How many go.
 */
removed: number,
/**
 * What the domain has and its metadata does not list. It goes only with `drop_unlisted`.
 */
unlisted: Array<string>,
/**
 * Each thing that is added, changed, skipped or removed.
 */
items: Array<PlanItem>,
/**
 * What was assumed or left out.
 */
notes: Array<string>,
/**
 * The escalations that it would open.
 */
escalations: Array<string>, };

/**
 * What to take from a file, as what, and for whom.
 */
export type ImportRequest = {
/**
 * Whose the records become.
 */
into: Destination,
/**
 * What the file is taken for.
 */
reading: ImportAs,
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
columns: Array<ColumnChoice>,
/**
 * Whether the domain loses the token services and certificates that its metadata does not list.
 */
drop_unlisted?: boolean, };

/**
 * Marks someone else's service. Its contract is promoted already, and its rules are not known.
 */
export type Imported = {
/**
 * How it came here.
 */
from: ImportedFrom,
/**
 * Its number in the federation's registry.
 */
version: number | null, };

/**
 * The kind of file that brought an imported service.
 */
export type ImportedFrom = "bundle" | "proposal";

export type Importing = { foreign: number, request: ImportRequest, };

/**
 * One change of a proposal, and what it would do here.
 */
export type ItemReview = {
/**
 * Stays the same through counters.
 */
number: number,
/**
 * In its present form, and in this workspace's names.
 */
change: Amendment,
/**
 * In this workspace's names, where it has the attributes.
 */
text: string,
/**
 * All that a border summary says, a statement to a line.
 */
lines: Array<string>,
/**
 * The row that it adds, as a start for a counter.
 */
row: RowDraft | null,
/**
 * Who gave it this form.
 */
by: Side,
/**
 * What the other side last proposed under this number, in words, if this counters it.
 */
counters: string | null,
/**
 * Who has accepted or rejected it.
 */
status: ItemStatus,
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
is_moot: boolean,
/**
 * Why it cannot take effect here, or did not.
 */
collision: string | null,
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
differences: Array<string>,
/**
 * The comments on it, oldest first.
 */
thread: Array<ProposalComment>, };

/**
 * How far the two sides agree on one change.
 */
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
 * What it is accepted by: the claim's URI, the token service's address, the host, the file
 * path, or the word `password`.
 */
name: string,
/**
 * The warning that promotion gave.
 */
message: string,
/**
 * The path of the promoted file.
 */
file: string,
/**
 * In the promoted file, from 1.
 */
line: number, };

/**
 * A line of the mapping canvas: one row, or two that mirror each other. Several conditions on a
 * side join at an "and" node; none means "always".
 */
export type Line = {
/**
 * In the domain's own attributes.
 */
local: Array<Condition>,
/**
 * In the federation's, or the partner's.
 */
other: Array<Condition>,
/**
 * Seen from the domain: outbound is from `local` to `other`.
 */
direction: Direction,
/**
 * The outbound row comes first.
 */
rows: Array<Id>,
/**
 * The two ends, if [`Edit::DrawLine`](crate::changes::Edit::DrawLine) can redirect this line.
 */
ends: [Term, Term] | null,
/**
 * What a copy silently drops.
 */
note: string | null,
/**
 * Whether one of its rows differs from what was last agreed with the other side.
 */
is_not_agreed: boolean, };

/**
 * The listed users who may call one action.
 */
export type ListedCallers = {
/**
 * As `DOMAIN/NAME`.
 */
service: string,
/**
 * Its name within the service.
 */
action: string,
/**
 * The first twenty who are permitted.
 */
users: Array<string>,
/**
 * How many are permitted.
 */
permitted: number,
/**
 * For how many the decision is unknown.
 */
unknown: number, };

/**
 * One service, with its published versions.
 */
export type Listing = {
/**
 * The service, which may have been removed since.
 */
id: Id,
/**
 * `DOMAIN/NAME`; for a service that was removed, the last that it was published under.
 */
service: string,
/**
 * Whether a version is on offer, and up to date.
 */
status: ListingStatus,
/**
 * Whether it is withdrawn and yet marked as promoted, so that partners' calls still count.
 */
still_admits: boolean,
/**
 * The version on offer.
 */
version: number | null,
/**
 * Why the version on offer is out of date; empty if it is not, or there is none.
 */
stale: Array<StaleReason>,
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

/**
 * Where a service stands in the federation's registry.
 */
export type ListingStatus = "published" | "stale" | "withdrawn" | "unpublished";

/**
 * One user lends another the right to an entrusted action.
 */
export type Loan = {
/**
 * The lender, a listed user.
 */
from: Id,
/**
 * The borrower: another listed user of the same domain.
 */
to: Id,
/**
 * Another domain's service.
 */
service: Id,
/**
 * `None` for the service's only action.
 */
action: string | null,
/**
 * The last day, in UTC.
 */
until: string, };

/**
 * What a contract's local claim is to be mapped to.
 */
export type MapTarget = { "kind": "existing",
/**
 * With no value, every value is copied.
 */
term: Term, } | { "kind": "new",
/**
 * No federated attribute may have it yet.
 */
name: string, };

/**
 * The rows between a domain and the federation or a partner, and what they leave out.
 */
export type MappingView = {
/**
 * Those with an outbound row come first.
 */
lines: Array<Line>,
/**
 * On both sides: each attribute that no line touches, and each listed value that no line
 * carries. A value that a copy drops is not carried.
 */
unmapped: Array<Term>,
/**
 * Each table between the two that is not as agreed, with a sentence that says how.
 */
not_agreed: Array<[Subject, string]>, };

/**
 * What passes from a row to a column.
 */
export type MatrixCell = {
/**
 * An index into the rows.
 */
row: number,
/**
 * An index into the columns.
 */
column: number,
/**
 * The sum of its links' counts.
 */
count: number,
/**
 * An index into the weights.
 */
weight: number,
/**
 * Whether one of its calls has no route.
 */
is_broken: boolean,
/**
 * Indices into the graph's links: one, unless domains are summed up together.
 */
links: Array<number>, };

/**
 * The name of a row or a column.
 */
export type MatrixHeading = {
/**
 * `None` for a table, and for the domains that are summed up together.
 */
domain: Id | null,
/**
 * In words.
 */
label: string, };

/**
 * One thing that some services of a domain all need.
 */
export type Mend = {
/**
 * Whose services they are.
 */
domain: Id,
/**
 * What they need, such as ``a mapping for the claim `role` ``.
 */
need: string,
/**
 * The gravest of their diagnostics. Its remedy is the way out for all.
 */
diagnostic: Diagnostic,
/**
 * Those that need it.
 */
services: Array<Id>,
/**
 * Those that were no longer blocked when it was tried: with the issuer as the domain's own,
 * or the claim or URI as a new federated one. `None` if there is nothing to try.
 */
unblocks: Array<Id> | null,
/**
 * For an issuer, those that were no longer blocked when they all kept it as a third party's.
 */
unblocks_if_kept: Array<Id> | null, };

export type MenuAction = "new" | "open" | "import" | "export-tables" | "fetch-contracts" | "add-contracts" | "add-folder" | "open-proposal" | "export" | "close" | "undo" | "redo" | "find" | "settings" | "problems" | { "go": PlaceId } | { "open-recent": string };

/**
 * The rows that successors need, and the old ones whose last day is over.
 */
export type Migration = {
/**
 * What is new, in words.
 */
added: Array<string>,
/**
 * What goes, in words.
 */
removed: Array<string>,
/**
 * What is left for the user to do.
 */
notes: Array<string>, };

/**
 * When a federation was in the state that is shown.
 */
export type Moment = {
/**
 * The time itself.
 */
at: string,
/**
 * The last entry of the history by then; `None` for the present.
 */
entry: number | null,
/**
 * What the history cannot tell of that time, in a sentence each.
 */
doubts: Array<string>, };

/**
 * A claim that a contract asks for and no federated claim supplies.
 */
export type Need = {
/**
 * The provider, whose mapping lacks it.
 */
domain: Id,
/**
 * The service whose contract asks.
 */
service: Id,
/**
 * The claim, as the contract names it.
 */
uri: string,
/**
 * `None` if the domain does not declare the URI.
 */
attribute: Id | null,
/**
 * The value that is asked for, if it is one in particular.
 */
value: string | null,
/**
 * Whether the promotion can go ahead without it.
 */
optional: boolean, };

/**
 * What a caller must hold, in words.
 */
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
export type NegotiationStep = { "step": "start",
/**
 * What is negotiated, and between whom.
 */
subject: Subject,
/**
 * The side that this workspace speaks for.
 */
side: Side,
/**
 * What both sides will list it as; a blank one is made up from the subject.
 */
title: string,
/**
 * Its first changes.
 */
changes: Array<ChangeDraft>, } | { "step": "put",
/**
 * The proposal, on this side's turn.
 */
proposal: Id,
/**
 * The change to replace; `None` to add one.
 */
number: number | null,
/**
 * What this side asks for.
 */
change: ChangeDraft, } | { "step": "withdraw",
/**
 * The proposal, on this side's turn.
 */
proposal: Id,
/**
 * The change to take back.
 */
number: number, } | { "step": "answer",
/**
 * The proposal, on this side's turn.
 */
proposal: Id,
/**
 * The change that is answered.
 */
number: number | null,
/**
 * Whether this side accepts or rejects it.
 */
answer: Answer, } | { "step": "reject-all",
/**
 * The proposal, on this side's turn.
 */
proposal: Id, } | { "step": "comment",
/**
 * The proposal, on this side's turn.
 */
proposal: Id,
/**
 * The change that it is about.
 */
number: number | null,
/**
 * Refused if it is blank.
 */
text: string, } | { "step": "retract",
/**
 * The proposal, on this side's turn.
 */
proposal: Id,
/**
 * The change whose thread it is in; `None` for the proposal's own.
 */
number: number | null,
/**
 * From 0.
 */
index: number, } | { "step": "abandon",
/**
 * It must be open, on either side's turn.
 */
proposal: Id, };

export type NewFederation = { name: string, token_service: string,
/**
 * The built-in ones to start with.
 */
vocabularies: Array<string>, };

export type NextKey = { base64: string, facts: CertificateFacts, };

export type Notice = { "kind": "menu", action: MenuAction, } | { "kind": "progress", job: number, progress: Progress | null, } | { "kind": "changed" } | { "kind": "unreadable", failure: Failure, } | { "kind": "dragging", over: boolean, } | { "kind": "dropped" };

/**
 * What a contract that was found is to the domain.
 */
export type Novelty = "new" | "here" | "completes" | "new-version";

export type Offer = { "kind": "nothing" } | { "kind": "opened" } | { "kind": "foreign", foreign: ForeignView, } | { "kind": "contracts", found: Found, } | { "kind": "proposal", serial: number, } | { "kind": "bundle", serial: number, };

/**
 * A change that was made on a copy, with what a check of that copy showed. It was made alone,
 * so making another first may alter the counts.
 */
export type OfferedChange = {
/**
 * What to do, as a command with no full stop.
 */
text: string,
/**
 * `ends` and `opens` in a sentence.
 */
result: string,
/**
 * Who would lose or gain access, in a sentence or two.
 */
access: string,
/**
 * The findings that no longer count after it.
 */
ends: FindingCounts,
/**
 * Those that count only after it.
 */
opens: FindingCounts,
/**
 * The messages of the first few of those, errors first.
 */
opened: Array<string>,
/**
 * What [`OfferedChange::edit`] does, in order.
 */
steps: Array<ChangeStep>, };

/**
 * The version of a service that the federation's registry offers now.
 */
export type OfferedVersion = {
/**
 * The service that is offered.
 */
service: Id,
/**
 * The `id` of one of that service's publications.
 */
publication: ContractId, };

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

/**
 * What callers must bring to the operations that share one policy.
 */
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
before: string,
/**
 * That sentence for the promoted contract.
 */
after: string, };

/**
 * An edit that is listed beside the verdicts, so that it never reads as no change.
 */
export type OtherChange = {
/**
 * What it is about.
 */
kind: OtherKind,
/**
 * What changed, for a person to read.
 */
message: string, };

/**
 * What an [`OtherChange`] is about.
 */
export type OtherKind = "terms" | "request" | "loan" | "user" | "conflict" | "uri" | "conditional" | "imported" | "settings" | "certificate" | "domain" | "attribute" | "row" | "rule" | "contract" | "service" | "acceptance" | "publication" | "sent";

/**
 * The answer to whether a call may be made.
 */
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

export type PastAccess = { moment: Moment, callers: Array<ListedCallers>, };

/**
 * The values of a text attribute that a condition takes. In each item `*` is any run of
 * characters, `\*` a star and `\\` a backslash, and the whole value must match.
 */
export type Pattern = {
/**
 * A value must match one of these.
 */
like: Array<string>,
/**
 * A value that matches one of these does not count. Another of the same holder still may.
 */
except: Array<string>,
/**
 * Whether both lists match under Unicode simple case folding.
 */
ignore_case: boolean, };

/**
 * A rule by which a service admits callers.
 */
export type Permit = {
/**
 * `None` for every action.
 */
action: string | null,
/**
 * All must hold, in the attributes of the service's domain. With none, anyone meets it.
 */
when: Array<Condition>, };

export type Picture = { name: string, format: PictureFormat, bytes: Array<number>, };

export type PictureFormat = "svg" | "png";

/**
 * A position in a file. Lines and columns count from 1.
 */
export type Place = {
/**
 * A path or an address, as the user would know it.
 */
file: string,
/**
 * `None` for the file as a whole.
 */
line: number | null,
/**
 * In UTF-16 units, as editors count. Only given with a line.
 */
column: number | null, };

export type PlaceId = "overview" | "attributes" | "domains" | "mappings" | "services" | "graphs" | "access" | "negotiation" | "registry" | "history" | "gateway";

/**
 * What an import does with one thing in its file.
 */
export type PlanEffect = "add" | "change" | "skip" | "remove";

/**
 * One line of a plan.
 */
export type PlanItem = {
/**
 * What happens to it.
 */
effect: PlanEffect,
/**
 * Such as `attribute` or `token service`.
 */
kind: string,
/**
 * Which one of that kind, in words.
 */
name: string,
/**
 * What it is, what changes, or why it is skipped.
 */
detail: string, };

/**
 * A published version that a bundle would hold.
 */
export type PlannedService = {
/**
 * `DOMAIN/NAME`, as it was published.
 */
service: string,
/**
 * The number of the version on offer.
 */
version: number,
/**
 * Whether it is out of date. It is included all the same, as it was published.
 */
is_stale: boolean,
/**
 * Each stops the export until it is removed, or accepted by its name.
 */
leaks: Array<Leak>, };

/**
 * A promoted contract, with the settings that it was promoted under.
 */
export type PortableContract = {
/**
 * The federation's token service, which its promoted tokens name.
 */
issuer: string,
/**
 * The federation's dialect, which its claims are in.
 */
dialect: string,
/**
 * For a contract with no operations to name them.
 */
actions: Array<string>,
/**
 * The root comes first.
 */
files: Array<PortableFile>, };

/**
 * One file of a promoted contract, as a proposal carries it.
 */
export type PortableFile = {
/**
 * Relative, with `/`.
 */
path: string,
/**
 * The text of a file in UTF-8; the bytes of any other, in base64.
 */
content: string,
/**
 * Which of the two `content` is.
 */
is_base64: boolean, };

/**
 * A row that means the same in any workspace, since it names attributes by URI.
 */
export type PortableRow = {
/**
 * Its conditions, in the attributes of the subject's domain.
 */
when: Array<PortableTerm>,
/**
 * In the host's attributes. With the test `Any`, it copies the first condition's values.
 */
grant: PortableTerm,
/**
 * For a copy: what each value becomes.
 */
value?: Template, };

/**
 * A condition or a grant, with as much of its attribute as it mentions.
 */
export type PortableTerm = {
/**
 * Without its label and description, and with only the values that pass the test.
 */
attribute: AttributeDefinition,
/**
 * For a grant, `Is` or `Any`.
 */
test: Test, };

/**
 * A place in a text, as editors count.
 */
export type Position = {
/**
 * From 1.
 */
line: number,
/**
 * From 0, in UTF-16 units.
 */
column: number, };

/**
 * A promotion, laid out to show the original and the promoted files side by side.
 */
export type Preview = {
/**
 * Whether some diagnostic forbids saving or publishing it.
 */
is_blocked: boolean,
/**
 * Errors first.
 */
diagnostics: Array<Diagnostic>,
/**
 * The same, each said once with all its places.
 */
remarks: Array<Remark>,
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

/**
 * One change of a promotion, with its place in both texts.
 */
export type PreviewChange = {
/**
 * The sort of change.
 */
kind: ChangeKind,
/**
 * The change, in words.
 */
summary: string,
/**
 * The mapping rows behind it.
 */
rows: Array<Id>,
/**
 * An index into [`Preview::files`].
 */
file: number,
/**
 * Empty for an insertion.
 */
before: Span,
/**
 * Empty for a removal.
 */
after: Span, };

/**
 * One file of a contract, before and after its promotion. A line of either text ends at LF, CRLF
 * or CR.
 */
export type PreviewFile = {
/**
 * Its path in the promoted contract.
 */
path: string,
/**
 * Another than `path` if the file moves to where its import looks for it.
 */
original_path: string,
/**
 * Its text before the promotion.
 */
original: string,
/**
 * `None` if it is the same.
 */
promoted: string | null, };

export type Previewed = { service: Id,
/**
 * The revision that the user was looking at.
 */
revision: number, };

/**
 * An error or a warning from promoting a service.
 */
export type Problem = {
/**
 * The service, which is marked as promoted.
 */
service: Id,
/**
 * What is wrong, and where.
 */
diagnostic: Diagnostic, };

export type Progress = { doing: string, done: number,
/**
 * Zero when the work does not come in steps.
 */
total: number, cancellable: boolean, };

/**
 * Changes that two parties negotiate by exchanging signed files, until both accept or one ends it.
 */
export type Proposal = {
/**
 * The same in both workspaces.
 */
reference: string,
/**
 * What people call it.
 */
title: string,
/**
 * What it is about, and between whom.
 */
subject: Subject,
/**
 * The side that this workspace speaks for.
 */
side: Side,
/**
 * How far it has come, as this side knows it.
 */
state: ProposalState,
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
sent: string | null,
/**
 * Its changes, those that were rejected or struck out included.
 */
items: Array<ProposalItem>,
/**
 * The thread about the proposal as a whole.
 */
thread: Array<ProposalComment>,
/**
 * What was in force when the proposal reached this side, to tell what changed meanwhile.
 */
base: Array<string>, };

/**
 * What one side wrote about a proposal, or about one of its changes.
 */
export type ProposalComment = {
/**
 * Who wrote it.
 */
by: Side,
/**
 * The file that carried it, or will.
 */
round: number,
/**
 * The other side reads it.
 */
text: string, };

/**
 * One change of a proposal, with what each side has said of it.
 */
export type ProposalItem = {
/**
 * Stays the same through counters.
 */
number: number,
/**
 * Its present form.
 */
change: Amendment,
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
unsent: Unsent | null,
/**
 * The comments on this change.
 */
thread: Array<ProposalComment>, };

/**
 * A proposal, change by change, as this side reads it.
 */
export type ProposalReview = {
/**
 * Its changes, rejected ones included.
 */
items: Array<ItemReview>,
/**
 * The comments on the proposal as a whole, oldest first.
 */
thread: Array<ProposalComment>,
/**
 * What a file sent now would say; `None` unless this side has the word.
 */
stance: Stance | null,
/**
 * Whether there is a sent file that can be saved again.
 */
has_sent: boolean,
/**
 * What a row may ask for: the domain's attributes, as this workspace or the proposal has them.
 */
conditions: Array<AttributeDefinition>,
/**
 * What a row may grant: the host's attributes, likewise.
 */
grants: Array<AttributeDefinition>,
/**
 * Says so if [`effect`] leaves out changes that this side proposes, since they are made here.
 */
left_out_of_effect: string | null,
/**
 * Its record in this workspace.
 */
id: Id,
/**
 * The same in both sides' workspaces.
 */
reference: string,
/**
 * As the side that started it gave it.
 */
title: string,
/**
 * What is negotiated, and between whom.
 */
subject: Subject,
/**
 * Such as `CUS's outbound table`.
 */
about: string,
/**
 * The side that this workspace speaks for.
 */
side: Side,
/**
 * The name of this side.
 */
us: string,
/**
 * The name of the other.
 */
them: string,
/**
 * Whose turn it is, or how it ended.
 */
state: ProposalState,
/**
 * How many files have been exchanged.
 */
round: number,
/**
 * How many of its changes neither side has rejected.
 */
changes: number, };

/**
 * Where a proposal stands in this workspace.
 */
export type ProposalState = "draft" | "sent" | "received" | "in-force" | "rejected" | "abandoned";

/**
 * A proposal as a list shows it.
 */
export type ProposalSummary = {
/**
 * Its record in this workspace.
 */
id: Id,
/**
 * The same in both sides' workspaces.
 */
reference: string,
/**
 * As the side that started it gave it.
 */
title: string,
/**
 * What is negotiated, and between whom.
 */
subject: Subject,
/**
 * Such as `CUS's outbound table`.
 */
about: string,
/**
 * The side that this workspace speaks for.
 */
side: Side,
/**
 * The name of this side.
 */
us: string,
/**
 * The name of the other.
 */
them: string,
/**
 * Whose turn it is, or how it ended.
 */
state: ProposalState,
/**
 * How many files have been exchanged.
 */
round: number,
/**
 * How many of its changes neither side has rejected.
 */
changes: number, };

/**
 * What partners are shown in place of an address, and of all that lie under it.
 */
export type PublicAddress = {
/**
 * The beginning that is replaced. Where several fit an address, the longest counts.
 */
inner: string,
/**
 * A whole address, with a host.
 */
public: string, };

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
service: Id,
/**
 * The domain's name at the time.
 */
domain: string,
/**
 * The service's name at the time.
 */
name: string,
/**
 * From 1, and above all that the service or its name had before.
 */
version: number,
/**
 * Who published it, named as in the history.
 */
author: string,
/**
 * When it was published.
 */
at: string,
/**
 * Names the files that it was promoted from.
 */
original: ContractId,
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
rows: Array<UsedRow>,
/**
 * What of the domain's own showed in the promoted files at the time.
 */
leaks: Array<Leak>,
/**
 * The federation's settings that it was promoted under.
 */
settings: Settings, };

/**
 * What publishing a service would come to.
 */
export type PublishOutcome = "new" | "unchanged" | "blocked";

export type PublishPreview = { revision: number, reviews: Array<PublishReview>, };

/**
 * What publishing one service would do now.
 */
export type PublishReview = {
/**
 * The service's record.
 */
id: Id,
/**
 * `DOMAIN/NAME`.
 */
service: string,
/**
 * Whether there would be a new version.
 */
outcome: PublishOutcome,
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
changes: Array<ContractDifference>,
/**
 * Whether any of `changes` can turn away callers of an earlier version.
 */
can_turn_away: boolean,
/**
 * What is the domain's own and would show in the promoted files.
 */
leaks: Array<Leak>,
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
 * A sign-in to a registry. It is sent to the given address only, and never stored.
 */
export type PushCredentials = { "kind": "token",
/**
 * Without the word `Bearer`.
 */
token: string, } | { "kind": "basic",
/**
 * The account's name at the registry.
 */
user: string,
/**
 * Sent as it is given, spaces included.
 */
password: string, };

/**
 * Which published contracts to push, and to which registry.
 */
export type PushRequest = {
/**
 * The registry's, with or without `/apis/registry/v3`.
 */
address: string,
/**
 * `None` for the federation's name.
 */
group: string | null,
/**
 * `None` for a registry that needs no sign-in.
 */
credentials: PushCredentials | null,
/**
 * `None` for all that are on offer.
 */
services: Array<Id> | null,
/**
 * The names of the leaks that may leave.
 */
accepted_leaks: Array<string>, };

/**
 * How the push of one version ended.
 */
export type PushStatus = "pushed" | "unchanged" | "failed" | "skipped";

/**
 * The result of a push for one service, whether or not it succeeded.
 */
export type Pushed = {
/**
 * `DOMAIN/NAME`.
 */
service: string,
/**
 * The number of the version on offer, which is its version in the registry too.
 */
version: number,
/**
 * The id of the registry's group that it goes to.
 */
group: string,
/**
 * The root file's.
 */
artifact: string,
/**
 * How it ended.
 */
status: PushStatus,
/**
 * Why, if it failed.
 */
error: CoreError | null, };

/**
 * How far one caller gets with one action.
 */
export type Reach = "permitted" | "indirect" | "denied" | "unknown";

export type Recent = { name: string, path: string, };

/**
 * How one record differs between two states.
 */
export type RecordChange = {
/**
 * The record, in whichever states have it.
 */
id: Id,
/**
 * Whether it came, changed or went.
 */
kind: RecordChangeKind,
/**
 * The record, in words.
 */
text: string,
/**
 * For one that changed: each field that did, with its old and new value.
 */
fields: Array<FieldChange>, };

/**
 * What became of a record between two states.
 */
export type RecordChangeKind = "added" | "changed" | "removed";

/**
 * Where a service is listed.
 */
export type RegistryKind = "federation" | "domain";

/**
 * What a contract says in one or more places that needs the same answer.
 */
export type Remark = {
/**
 * At the first of the places.
 */
diagnostic: Diagnostic,
/**
 * All of them, in order.
 */
places: Array<Place>, };

/**
 * A change to the workspace that answers a diagnostic, and can be offered beside it.
 */
export type Remedy = { "kind": "map-claim",
/**
 * The local claim that nothing yields.
 */
uri: string,
/**
 * The value that the contract demands, if it names one.
 */
value: string | null, } | { "kind": "choose-issuer",
/**
 * Its address, as the contract has it.
 */
issuer: string, } | { "kind": "also-request",
/**
 * The federated attributes to list as optional claims.
 */
attributes: Array<Id>, } | { "kind": "partners-have",
/**
 * The kind that the contract demands.
 */
credential: CredentialKind, } | { "kind": "public-address",
/**
 * Its scheme, host and port.
 */
inner: string, } | { "kind": "supply-file",
/**
 * As its importer names it.
 */
location: string, } | { "kind": "change-uri",
/**
 * The one whose present name is no URI.
 */
attribute: Id, };

export type ReplacementPreview = { changes: Array<ContractDifference>, effect: EditEffect, };

export type Replacing = { found: number, service: Id, declare: Declarations, };

/**
 * A provider's permit rule, as it reads for one partner.
 */
export type RestatedRule = {
/**
 * The provider's service that has the rule.
 */
service: Id,
/**
 * `None` for every action.
 */
action: string | null,
/**
 * Its conditions as written, in the provider's attributes.
 */
rule: string,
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

/**
 * A way by which a call reaches a service. `docs/access.md` says when each is open.
 */
export type Route = "local" | "federated" | "direct" | "entrusted";

/**
 * One mapping rule, which grants a claim when all its conditions hold. A grant with no value
 * copies the values that meet the first condition.
 */
export type Row = {
/**
 * Decides whose attributes it reads, and whose it grants.
 */
table: Table,
/**
 * In the attributes that the table reads. With none, it always grants.
 */
when: Array<Condition>,
/**
 * In the attributes that the table grants.
 */
grant: Term,
/**
 * For a copy: what each value becomes. With none it stays as it is.
 */
value?: Template, };

/**
 * A row as people write it, in the names of this workspace.
 */
export type RowDraft = {
/**
 * Its conditions, such as `role=chief`. All must hold.
 */
when: Array<string>,
/**
 * The attribute or claim that it grants, or a copy such as `mail as {}@north.example`.
 */
grant: string, };

/**
 * A row, with enough words to find it.
 */
export type RowRef = {
/**
 * The row's record.
 */
id: Id,
/**
 * Such as `inbound row a=1 → b=2 of CUS`. Thousands of findings may share it.
 */
text: string, };

/**
 * What saving an export wrote, and what it found beside that.
 */
export type SavedExport = {
/**
 * The paths that were written.
 */
files: Array<string>,
/**
 * Files of an earlier export for an agreement that is gone. Deployed, they would still let
 * the partner in.
 */
left_over: Array<string>, };

/**
 * How far a finding went when it was accepted. The acceptance covers it only while it stays
 * within this.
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

/**
 * A service that matches, in one registry. It may be a hit in each.
 */
export type SearchHit = {
/**
 * The service's record.
 */
id: Id,
/**
 * `DOMAIN/NAME`.
 */
service: string,
/**
 * Where it was found, and so whose attributes it asks for.
 */
registry: RegistryKind,
/**
 * The published version; `None` in a domain's registry.
 */
version: number | null,
/**
 * Whether that version is known to be out of date.
 */
stale: boolean,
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
 * What to look for in the registries. All that is given must match. Text matches any part,
 * whatever the case.
 */
export type SearchQuery = {
/**
 * Each word is looked for in the domain, the name, the operations and the attributes' names.
 */
text: string,
/**
 * Of the service's name, or of `DOMAIN/NAME` if it holds a `/`.
 */
name: string,
/**
 * Of an operation's name.
 */
operation: string,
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
callable_by: Id | null,
/**
 * `None` for both.
 */
registry: RegistryKind | null, };

/**
 * A web service of a domain: its contract, whom it admits, and what it calls in turn.
 */
export type Service = {
/**
 * Its provider.
 */
domain: Id,
/**
 * Unique in the domain, and without `/`.
 */
name: string,
/**
 * The original contract, or an imported service's promoted one; `None` if it has none.
 */
contract: ContractId | null,
/**
 * Whether it is offered to the whole federation, and so takes federated tokens.
 */
promoted: boolean,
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
holds: Array<Claim>,
/**
 * A caller must meet one of these. With no rule for an action, the service admits nobody to
 * it.
 */
permit: Array<Permit>,
/**
 * What it calls in turn. A call to it is permitted only if these are.
 */
calls: Array<Call>,
/**
 * `None` for a service that is described here.
 */
imported: Imported | null,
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
state_rules: boolean,
/**
 * What its promoted contract shows in place of inner addresses.
 */
public_addresses: Array<PublicAddress>,
/**
 * Where its contract was found: an address, or a path that begins with what was chosen. It
 * decides nothing and never leaves the workspace, so an earlier release may pass over it.
 */
source?: string, };

/**
 * A service, with what follows from its contract.
 */
export type ServiceView = {
/**
 * By which edits and other records refer to it.
 */
id: Id,
/**
 * As it is stored.
 */
record: Service,
/**
 * Those that it lists, or else its contract's operations; none if they are not known.
 */
actions: Array<string>,
/**
 * The names that stand for several of its actions at once.
 */
shared_names: Array<string>,
/**
 * `None` if it has none.
 */
contract: ContractView | null, };

/**
 * The federation's own record, which is always under [`Id::SETTINGS`].
 */
export type Settings = {
/**
 * What the federation is called.
 */
name: string,
/**
 * The address of its token service, which promoted contracts name as their issuer.
 */
token_service: string,
/**
 * That service's metadata-exchange address, which promoted contracts then give too.
 */
metadata: string | null,
/**
 * The URI of the claims dialect that promoted contracts are written in.
 */
dialect: string,
/**
 * The date of the last bundle that was imported. Other domains' tables are then not here.
 */
bundle_date: string | null, };

/**
 * How much a diagnostic or a finding matters. The gravest sorts first.
 */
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

/**
 * One of the two parties to a proposal.
 */
export type Side = "domain" | "host";

export type Sides = { domain: Id,
/**
 * `None` for the federation.
 */
partner: Id | null, };

/**
 * One signed file of a negotiation, without its bytes.
 */
export type SignedFile = {
/**
 * The [`reference`](super::Proposal::reference) of its proposal.
 */
reference: string,
/**
 * That proposal's title.
 */
title: string,
/**
 * From 1. With the reference, it names the file.
 */
round: number,
/**
 * The side that signed it.
 */
side: Side,
/**
 * That side's name, as the file gives it.
 */
sender: string,
/**
 * Whether this workspace speaks for that side.
 */
is_ours: boolean,
/**
 * What it says of its content.
 */
stance: Stance,
/**
 * When it was signed, by its sender's clock.
 */
at: string,
/**
 * The entry of the history that sent it or took it in; `None` if that is not known.
 */
entry: number | null, };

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
 * A whole federation, as screens need it. Each list is oldest first.
 */
export type Snapshot = {
/**
 * The federation's own.
 */
settings: Settings,
/**
 * The member domains.
 */
domains: Array<Entry<Domain>>,
/**
 * Each domain, and the hue of its colour in degrees.
 */
hues: Array<[Id, number]>,
/**
 * The federation's and every domain's.
 */
attributes: Array<Entry<Attribute>>,
/**
 * Of every table, but for those in `unchanged`.
 */
rows: Array<Entry<Row>>,
/**
 * The claims that nobody may hold together.
 */
conflicts: Array<Entry<Conflict>>,
/**
 * Of every domain, but for those in `unchanged`.
 */
users: Array<Entry<User>>,
/**
 * What one domain accepts directly from another.
 */
agreements: Array<Entry<Agreement>>,
/**
 * Imported ones included.
 */
services: Array<ServiceView>,
/**
 * Whom domains send to the services that are entrusted to them.
 */
authorizations: Array<Entry<Authorization>>,
/**
 * The rights that users have lent, ended ones included.
 */
loans: Array<Entry<Loan>>,
/**
 * The saved tests.
 */
expectations: Array<Entry<Expectation>>,
/**
 * The findings that are accepted.
 */
acceptances: Array<Entry<Acceptance>>,
/**
 * Those on record, but for any that cannot be read.
 */
certificates: Array<CertificateView>,
/**
 * Newest first, unlike the rest.
 */
proposals: Array<ProposalSummary>,
/**
 * Each border summary's record, and its domain.
 */
borders: Array<[Id, Id]>,
/**
 * The domains whose inbound table, rules and users are in another workspace.
 */
kept_elsewhere: Array<Id>,
/**
 * What a check leaves to their workspaces, in a sentence.
 */
checked_elsewhere: string | null,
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

/**
 * Where the claims of an attribute come from.
 */
export type Source = "user" | "derived" | "request";

/**
 * A stretch of a text. The end is excluded.
 */
export type Span = {
/**
 * The first character.
 */
start: Position,
/**
 * Just after the last one.
 */
end: Position, };

/**
 * What has put a published version out of date.
 */
export type StaleKind = "blocked" | "contract" | "row" | "settings" | "other" | "renamed" | "leak" | "not-promoted";

/**
 * One reason why a published version is out of date.
 */
export type StaleReason = {
/**
 * The sort of thing that changed.
 */
kind: StaleKind,
/**
 * What changed, as a clause such as `the contract was replaced`.
 */
text: string, };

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
export type Subject = {
/**
 * Which records the changes are to.
 */
kind: SubjectKind,
/**
 * The member; for an agreement, the partner whose claims are accepted.
 */
domain: Id,
/**
 * For an agreement: the domain that accepts `domain`'s claims. For a rollover: the other
 * side, unless that is the federation.
 */
provider: Id | null, };

/**
 * What a proposal can be about. All its changes are about the one thing.
 */
export type SubjectKind = "attributes" | "outbound" | "agreement" | "contracts" | "border" | "token-services" | "rollover";

/**
 * A federated attribute or value, named so that it reads the same in every workspace.
 */
export type Successor = {
/**
 * The attribute's URI.
 */
uri: string,
/**
 * `None` for the attribute as a whole.
 */
value: string | null, };

/**
 * A line that runs both ways.
 */
export type SuggestedLine = {
/**
 * The domain's attribute, or one of its values.
 */
local: Term,
/**
 * The federated attribute or value that stands for it.
 */
federated: Term, };

/**
 * A domain's attribute and a federated one that probably mean the same.
 */
export type Suggestion = {
/**
 * By URI.
 */
local: string,
/**
 * By URI too.
 */
federated: string,
/**
 * The record of the domain's attribute.
 */
local_id: Id,
/**
 * The record of the federated one.
 */
federated_id: Id,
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

/**
 * The kind of file that tables are exported as.
 */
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
service: string,
/**
 * The service's record.
 */
service_id: Id,
/**
 * The domain that provides it.
 */
domain_id: Id,
/**
 * The action's name within the service.
 */
action: string, };

/**
 * What a copy makes of each value, such as `{}@north.example`. `{}` is the value, and `{*}` what
 * the only star of the copied pattern matched. It has one of the two, once.
 */
export type Template = string;

/**
 * An attribute as a whole, or one of its values: what a row grants, and an end of a line.
 */
export type Term = {
/**
 * A domain's attribute, or a federated one.
 */
attribute: Id,
/**
 * `None` for the attribute as a whole.
 */
value: string | null, };

/**
 * When an agreement applies. Every term is optional, and read in `zone`.
 */
export type Terms = {
/**
 * The last day, included.
 */
until: string | null,
/**
 * `None` for every day. An empty list is refused.
 */
days: Array<Day> | null,
/**
 * `08:00-18:00`; the end is excluded, and an end before the start runs past midnight.
 */
hours: string | null,
/**
 * An IANA name; `None` for UTC.
 */
zone: string | null,
/**
 * `None` for no limit. Only the gateway counts calls; a decision heeds only a limit of 0.
 */
calls_per_day: number | null, };

/**
 * What a condition asks of a value. Only integer attributes can be compared with a bound.
 */
export type Test = { "op": "any" } | { "op": "=", "value": string } | { "op": "<", "value": Bound } | { "op": "<=", "value": Bound } | { "op": ">", "value": Bound } | { "op": ">=", "value": Bound } | { "op": "like", "value": Pattern };

/**
 * How one saved test came out.
 */
export type TestResult = {
/**
 * The test's record.
 */
id: Id,
/**
 * Whether the decision was the expected one; false if none could be reached.
 */
passed: boolean,
/**
 * The decision that the test asks for.
 */
expected: Outcome,
/**
 * What was decided, and why.
 */
summary: string, };

/**
 * A token in plain words, such as `a token from … with role and optionally country`.
 */
export type TokenPreview = {
/**
 * As the original contract demands it.
 */
before: string,
/**
 * As the promoted one does.
 */
after: string,
/**
 * False for a token that promotion leaves as it is.
 */
is_promoted: boolean, };

export type Trial = { question: DecisionRequest,
/**
 * As typed; `None` for now.
 */
at: string | null, };

/**
 * A call that was played against a running gateway, with real tokens.
 */
export type TrialCall = {
/**
 * `Permit` if the whole chain of calls was admitted, and else `Deny`.
 */
decision: Outcome,
/**
 * In the order in which they happened, with those of routes that failed.
 */
exchanges: Array<TrialMessage>, };

/**
 * One request of a trial call, with its reply.
 */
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
 * The SOAP request; empty for a home token, which is issued from the keys.
 */
request: string,
/**
 * The SOAP reply; empty where `request` is.
 */
response: string,
/**
 * The token that it gave; `None` for a no.
 */
token: string | null,
/**
 * What the log says of it.
 */
entry: AuditEntry | null, };

export type TriedValues = { row: Id,
/**
 * The index of one of its conditions.
 */
condition: number, values: Array<string>, };

export type Typed = { owner: Id | null, shape: Shape, text: string, };

/**
 * The summaries of the edits that undo and redo would act on.
 */
export type UndoRedo = {
/**
 * `None` if there is nothing to undo.
 */
undo: string | null,
/**
 * `None` if there is nothing to redo.
 */
redo: string | null, };

/**
 * The findings of one code and severity that a [`CappedReport`] leaves out.
 */
export type Unlisted = {
/**
 * Theirs after acceptances, which make a finding a note.
 */
severity: Severity,
/**
 * Their kind.
 */
code: FindingCode,
/**
 * How many are left out; at least one.
 */
count: number, };

/**
 * What is left if this side withdraws a change before sending it.
 */
export type Unsent = "added" | { "replaces": ProposalItem };

export type Unsigned = { edition: Edition, stance: Stance, text: string, };

/**
 * Where the real service listens, behind the gateway.
 */
export type Upstream = {
/**
 * `None` for a service with at most one port.
 */
port: string | null,
/**
 * An `http` or `https` URL, with no user or password.
 */
address: string, };

/**
 * A row that a promotion relied on, as it was then.
 */
export type UsedRow = {
/**
 * The row may have been changed or removed since.
 */
id: Id,
/**
 * A copy.
 */
row: Row,
/**
 * The row and its table in words, with the names of the time.
 */
text: string, };

/**
 * A person who is listed by name. Checks also cover everyone who is not.
 */
export type User = {
/**
 * Their home.
 */
domain: Id,
/**
 * Unique in the domain, and the subject of their home tokens.
 */
name: string,
/**
 * In their domain's attributes, before derive rows add to them.
 */
holds: Array<Claim>, };

/**
 * A listed user who gains or loses one action. Names are the newer ones.
 */
export type UserChange = {
/**
 * The user's name.
 */
user: string,
/**
 * `DOMAIN/NAME`.
 */
service: string,
/**
 * The service's action.
 */
action: string,
/**
 * False if the user loses it.
 */
gained: boolean, };

/**
 * What becomes of one value, if the row's other conditions hold.
 */
export type ValueFate = { "fate": "fails" } | { "fate": "meets" } | { "fate": "copied", "as": string } | { "fate": "dropped", "as": string };

/**
 * What an attribute's values are.
 */
export type ValueType = "text" | "integer";

/**
 * How the possible holders who are permitted an action have changed.
 */
export type Verdict = "wider" | "narrower" | "different" | "incomplete";

/**
 * One published version, without its files.
 */
export type VersionSummary = {
/**
 * Names the promoted files, and so the publication.
 */
id: ContractId,
/**
 * Its number, from 1.
 */
version: number,
/**
 * The name that it was published under.
 */
service: string,
/**
 * Who published it.
 */
author: string,
/**
 * When it was published.
 */
at: string,
/**
 * SHA-256 over the original contract's paths and bytes, in hex.
 */
original_digest: string,
/**
 * The same over the promoted files.
 */
digest: string, };

/**
 * A standard set of attributes, built into the program.
 */
export type Vocabulary = {
/**
 * What [`ImportFile::vocabulary`](super::ImportFile::vocabulary) takes, such as `eduperson`.
 */
name: string,
/**
 * Its name for people.
 */
title: string,
/**
 * What sort of attributes it has.
 */
summary: string, };

/**
 * Counts that are drawn alike: as lines of one width, or cells of one shade.
 */
export type Weight = {
/**
 * The highest of them.
 */
most: number,
/**
 * For the key, such as `3–5`.
 */
text: string, };

/**
 * A holder who shows that a finding or a verdict is true. No claim can be left out.
 */
export type Witness = {
/**
 * The holder's home, by name; `*` for any member.
 */
domain: string,
/**
 * Their own claims, in that domain's attributes, such as `role=chief`. Of someone whose
 * tables are kept elsewhere, their federated claims.
 */
holds: Array<string>,
/**
 * To try calls with; `None` for a service's own claims.
 */
caller: Caller | null,
/**
 * Such as `someone in CUS with role=chief`.
 */
text: string, };

export const EXPORT_FORMATS: Record<ExportFormat, ExportFormatInfo> = {
  xacml: {"kind":"policies","purpose":"Policies for a decision point","tested":"the OASIS schema and an evaluator of our own, not a real decision point.","title":"XACML 3.0","usage":"Load policy.xml as the root policy of the domain's decision point. If partners entrust services to the domain, authorize.xml says whom it sends to them.","writes":"XACML 3.0 policies for each domain's services"},
  xslt: {"kind":"policies","purpose":"Policies in a partner's words","tested":"xsltproc.","title":"XSLT","usage":"Each stylesheet restates the domain's XACML policies in the attributes of one partner: xsltproc from-PARTNER.xsl policy.xml.","writes":"For each agreement, a stylesheet that restates the XACML in the partner's attributes"},
  cxf: {"kind":"mappings","purpose":"Mappings as JEXL scripts","tested":"JEXL 2 and 3, not a running CXF.","title":"Apache CXF","usage":"Put the scripts on the token service's class path, and set its relationships to the bean in relationships.xml.","writes":"The mapping tables as scripts for Apache CXF's token service"},
  adfs: {"kind":"mappings","purpose":"Mappings as claim rules","tested":"an interpreter of our own, not a running AD FS.","title":"AD FS","usage":"Set inbound and partners' rules on their claims provider trusts, and outbound rules on the federation's relying party trust.","writes":"The mapping tables as AD FS claim rules"},
  keycloak: {"kind":"mappings","purpose":"Mappings as mappers","tested":"an interpreter of our own, not a running Keycloak.","title":"Keycloak","usage":"Each file holds the roles and mappers for one SAML identity provider. Create the provider under the alias that they name, then add them to the realm.","writes":"The mapping tables as Keycloak's identity provider mappers"},
  datalog: {"kind":"model","purpose":"The matrix, for clingo","tested":"clingo.","title":"Datalog","usage":"Run clingo federation.lp to derive who is permitted what. Add a user as facts, and run it again. It has every domain's rules, and the chosen domain's users.","writes":"Facts and rules for clingo, as DIR/federation.lp"},
  report: {"kind":"report","purpose":"A printable page to sign","tested":null,"title":"Report","usage":"Open the saved page in a browser, and print it or keep it as a PDF.","writes":"One printable HTML file for sign-off"},
};

export const TABLE_FORMATS: Record<TableFormat, string> = {
  xlsx: "A workbook for each domain. Its cells are typed as text, so it is safe to edit.",
  csv: "A file for each table. A spreadsheet that opens one may turn 007 into 7.",
};

export const IMPORT_FORMATS: [string, string][] = [["A domain","WS-Federation or SAML metadata"],["Attributes","Shibboleth, LDAP schemas, WSO2, Keycloak realms"],["Users","A SAML token as XML or base64, a directory's LDIF"],["Tables","Mappings, attributes or users in CSV or TSV, or in XLSX"]];
