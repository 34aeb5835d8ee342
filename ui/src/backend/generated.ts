// Generated from src-tauri/src/commands by `make bindings`. Do not edit.

export interface Commands {
  add_contracts: { request: Addition; reply: Array<Id> };
  choose_contracts: { request: Chosen; reply: Found };
  replace_contract: { request: Id; reply: Applied };
  undeclared: { request: FoundFor; reply: Declarations };
  apply: { request: Edit; reply: Applied };
  redo: { request: null; reply: string };
  undo: { request: null; reply: string };
  close: { request: null; reply: null };
  create: { request: NewFederation; reply: null };
  open: { request: null; reply: null };
  open_example: { request: string; reply: null };
  open_recent: { request: string; reply: null };
  starting_points: { request: null; reply: StartingPoints };
  take_offered: { request: null; reply: Offer };
  export_description: { request: null; reply: string };
  save_promotion: { request: Previewed; reply: string };
  current: { request: null; reply: Opened | null };
  mapping: { request: Sides; reply: MappingView };
  parse: { request: Typed; reply: Condition };
  preview: { request: Id; reply: Preview };
  uses: { request: Id; reply: Array<Use> };
}

/**
 * A known finding: still listed, no longer an error. The keys that are set must all match.
 */
export type Acceptance = { code: FindingCode, domain: Id | null, origin: Id | null, user: Id | null, service: Id | null, action: string | null, claim: Term | null,
/**
 * In place of `claim`, for one that a contract demands and its domain does not declare.
 */
claim_uri: string | null, conflict: Array<Claim>, reason: string, };

export type Addition = { found: number, provider: Provider, promoted: boolean, declare: Declarations, };

/**
 * What `domain` accepts directly from the partner `from`.
 */
export type Agreement = { domain: Id, from: Id,
/**
 * Services of `domain` for which the partner decides.
 */
entrusts: Array<Id>, terms: Terms, };

export type AnyRecord = { "kind": "settings" } & Settings | { "kind": "domain" } & Domain | { "kind": "attribute" } & Attribute | { "kind": "row" } & Row | { "kind": "conflict" } & Conflict | { "kind": "user" } & User | { "kind": "agreement" } & Agreement | { "kind": "service" } & Service | { "kind": "authorization" } & Authorization | { "kind": "loan" } & Loan | { "kind": "expectation" } & Expectation | { "kind": "acceptance" } & Acceptance | { "kind": "comment" } & Comment;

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
 * A listed user, or anyone of a domain who holds the given claims.
 */
export type Caller = { "kind": "user", user: Id, } | { "kind": "holder", domain: Id, holds: Array<Claim>, };

export type Candidate = { name: string, root: string, files: number, };

export type ChangeKind = "claim" | "dialect" | "issuer" | "secret";

export type Chosen = "files" | "folder";

/**
 * `attribute=value`. An integer's value is its decimal form.
 */
export type Claim = { attribute: Id, value: string, };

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
 * Holds if some claim of the token passes the test.
 */
export type Condition = { attribute: Id, test: Test, };

/**
 * Claims that nobody may hold together.
 */
export type Conflict = { domain: Id, claims: Array<Claim>, };

/**
 * Names one unchangeable set of contract files.
 */
export type ContractId = number;

export type ContractView = {
/**
 * The root comes first.
 */
files: Array<string>, is_blocked: boolean, warnings: number, undeclared: Declarations, };

export type Day = "mon" | "tue" | "wed" | "thu" | "fri" | "sat" | "sun";

/**
 * Claims, by URI, and issuers that a contract names.
 */
export type Declarations = { claims: Array<string>, issuers: Array<string>, };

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
export type DiagnosticCode = "unreadable" | "missing-policy" | "missing-binding" | "policy-cycle" | "too-complex" | "not-understood" | "foreign-issuer" | "unmapped-claim" | "missing-import" | "missing-port-type" | "duplicate-policy" | "unknown-subject" | "no-alternative" | "dropped-claim" | "not-requested" | "no-requirement" | "dialect" | "leak" | "password" | "signed" | "remote-import";

/**
 * Seen from the domain on the left of the canvas.
 */
export type Direction = "outbound" | "inbound" | "both";

export type Domain = { name: string,
/**
 * The issuers that its contracts name.
 */
token_services: Array<string>, };

export type Edit = { "edit": "add", record: AnyRecord, } | { "edit": "update", id: Id, before: AnyRecord, after: AnyRecord, } | { "edit": "remove", id: Id, cascade: boolean, } | { "edit": "rename-value", attribute: Id, from: string, to: string, } | { "edit": "remove-value", attribute: Id, value: string, cascade: boolean, } | { "edit": "draw-line", local: Term, other: Term, direction: Direction | null, } | { "edit": "declare", domain: Id, declare: Declarations, } | { "edit": "keep-issuer", service: Id, issuer: string, } | { "edit": "also-request", service: Id, attributes: Array<Id>, } | { "edit": "map-claim", domain: Id, uri: string, value: string | null, to: MapTarget, } | { "edit": "batch", summary: string, edits: Array<Edit>, };

export type Entry<T> = { id: Id, record: T, };

/**
 * Stable names for kinds of failure. Callers branch on these, never on a message.
 */
export type ErrorCode = "io" | "already-exists" | "malformed" | "wrong-kind" | "too-large" | "unknown" | "invalid" | "in-use" | "stale" | "newer" | "damaged" | "busy" | "nothing-to-undo" | "nothing-to-redo" | "blocked" | "cancelled";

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

export type Failure = { code: FailureCode, message: string, hint: string | null, place: Place | null, uses: Array<Use>, };

export type FailureCode = "internal" | ErrorCode;

export type FindingCode = "incomplete" | "escalation" | "duty-conflict" | "unmapped" | "expectation" | "indirect-denial" | "unreachable" | "call-cycle" | "delegation-cycle" | "dead-row" | "near-miss";

/**
 * Contracts that wait in the shell to be added.
 */
export type Found = { serial: number, contracts: Array<Candidate>, refused: Array<Failure>, };

export type FoundFor = { found: number,
/**
 * `None` for a domain that is yet to be made.
 */
domain: Id | null, };

/**
 * Names one record for good: ids are unique across kinds, and never reused.
 */
export type Id = number;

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

export type MenuAction = "new" | "open" | "add-contracts" | "add-folder" | "export" | "close" | "undo" | "redo" | "find" | "settings" | "problems" | { "go": PlaceId } | { "open-recent": string };

export type Need = { domain: Id, service: Id, uri: string,
/**
 * `None` if the domain does not declare the URI.
 */
attribute: Id | null, value: string | null, optional: boolean, };

export type NewFederation = { name: string, token_service: string, };

export type Notice = { "kind": "menu", action: MenuAction, } | { "kind": "progress", job: number, progress: Progress | null, } | { "kind": "changed" } | { "kind": "unreadable", failure: Failure, } | { "kind": "dragging", over: boolean, } | { "kind": "dropped" };

export type Offer = { "kind": "nothing" } | { "kind": "opened" } | { "kind": "contracts", found: Found, };

export type Opened = { path: string, revision: number, steps: Steps, snapshot: Snapshot, };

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
 * The same in a sentence.
 */
before: string, after: string, };

export type Outcome = "permit" | "deny";

export type Permit = {
/**
 * `None` for every action.
 */
action: string | null, when: Array<Condition>, };

/**
 * A position in a file. Lines and columns count from 1.
 */
export type Place = { file: string, line: number | null, column: number | null, };

export type PlaceId = "attributes" | "domains" | "mappings" | "services";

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
tokens: Array<TokenPreview>, };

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
export type PreviewFile = { path: string, original: string,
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

export type Provider = { "existing": Id } | { "new": string };

export type Recent = { name: string, path: string, };

/**
 * A mend that can be offered on the spot.
 */
export type Remedy = { "kind": "map-claim", uri: string, value: string | null, } | { "kind": "choose-issuer", issuer: string, } | { "kind": "also-request", attributes: Array<Id>, };

/**
 * Grants a claim when all conditions hold. A grant with no value copies the first condition's.
 */
export type Row = { table: Table, when: Array<Condition>, grant: Term, };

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
holds: Array<Claim>, permit: Array<Permit>, calls: Array<Call>, };

export type ServiceView = { id: Id, record: Service, actions: Array<string>, contract: ContractView | null, };

export type Settings = { name: string, token_service: string, metadata: string | null, dialect: string, };

export type Severity = "error" | "warning" | "note";

/**
 * How much a typed condition may say: a comparison too, a whole attribute too, or one value.
 */
export type Shape = "condition" | "term" | "claim";

export type Sides = { domain: Id,
/**
 * `None` for the federation.
 */
partner: Id | null, };

/**
 * Each list is oldest first.
 */
export type Snapshot = { settings: Settings, domains: Array<Entry<Domain>>, attributes: Array<Entry<Attribute>>, rows: Array<Entry<Row>>, conflicts: Array<Entry<Conflict>>, users: Array<Entry<User>>, agreements: Array<Entry<Agreement>>, services: Array<ServiceView>, authorizations: Array<Entry<Authorization>>, loans: Array<Entry<Loan>>, expectations: Array<Entry<Expectation>>, acceptances: Array<Entry<Acceptance>>,
/**
 * The errors and warnings of the services marked as promoted, errors first.
 */
problems: Array<Problem>,
/**
 * What contracts ask for and no federated claim supplies.
 */
needs: Array<Need>, };

export type Source = "user" | "derived" | "request";

/**
 * The end is excluded.
 */
export type Span = { start: Position, end: Position, };

export type StartingPoints = { recent: Array<Recent>, examples: Array<Example>, };

/**
 * The summaries of the edits that undo and redo would act on.
 */
export type Steps = { undo: string | null, redo: string | null, };

/**
 * The table that a row is in.
 */
export type Table = { "kind": "derive", "of": Id } | { "kind": "outbound", "of": Id } | { "kind": "inbound", "of": Id } | { "kind": "agreement", "of": Id };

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

/**
 * A token in plain words, such as `a token from … with role and optionally country`.
 */
export type TokenPreview = { before: string, after: string, is_promoted: boolean, };

export type Typed = { owner: Id | null, shape: Shape, text: string, };

/**
 * A record that depends on another.
 */
export type Use = { id: Id,
/**
 * The domain under which it is listed, if any.
 */
domain: Id | null, noun: string, text: string,
/**
 * Whether a cascading removal takes all of it, rather than the part that depends.
 */
goes_too: boolean, };

export type User = { domain: Id, name: string, holds: Array<Claim>, };

export type ValueType = "text" | "integer";
