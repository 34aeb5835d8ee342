/** The core's snapshot, indexed for drawing. It looks things up and spells them; it decides nothing. */

import type { AnyRecord, Condition, Entry, Id, Row, ServiceView, Snapshot, Term } from "../backend";
import { groupBy } from "../kit/collections";
import { visible } from "../kit/visible";
import { asCondition, templateText, termOf, testText } from "./terms";

export type Kind = AnyRecord["kind"];
export type Stored<K extends Kind = Kind> = Extract<AnyRecord, { kind: K }> & { id: Id };

const SETTINGS_ID = 0;
const NONE: never[] = [];

export class Federation {
  readonly settings: Stored<"settings">;
  /** Its rows and users are not all there are: ask `all`. */
  readonly snapshot: Omit<Snapshot, "rows" | "users">;
  private readonly records = new Map<Id, Stored>();
  private readonly byKind: Map<Kind, Stored[]>;
  private readonly views: Map<Id, ServiceView>;
  private readonly hues: Map<Id, number>;
  private readonly attributesByOwner: Map<Id | null, Stored<"attribute">[]>;
  private readonly mentions: Map<Id, { row: Stored<"row">; term: Term }[]>;

  /** `known` has the records that the snapshot leaves out as unchanged. */
  constructor(snapshot: Snapshot, known?: Federation) {
    this.snapshot = snapshot;
    const unchanged = snapshot.unchanged.flatMap((id) => known?.record(id) ?? []);
    this.byKind = groupBy(unchanged, ({ kind }) => kind);
    this.settings = { ...snapshot.settings, kind: "settings", id: SETTINGS_ID };
    this.index("domain", snapshot.domains);
    this.index("attribute", snapshot.attributes);
    this.index("row", snapshot.rows);
    this.index("conflict", snapshot.conflicts);
    this.index("user", snapshot.users);
    this.index("agreement", snapshot.agreements);
    this.index("service", snapshot.services);
    this.index("authorization", snapshot.authorizations);
    this.index("loan", snapshot.loans);
    this.index("expectation", snapshot.expectations);
    this.index("acceptance", snapshot.acceptances);
    this.views = new Map(snapshot.services.map((view) => [view.id, view]));
    this.hues = new Map(snapshot.hues);
    this.attributesByOwner = groupBy(this.all("attribute"), ({ owner }) => owner);
    const mentions = this.all("row").flatMap((row) =>
      [...row.when.map(termOf), row.grant].map((term) => ({ row, term })),
    );
    this.mentions = groupBy(mentions, ({ term }) => term.attribute);
  }

  private index<K extends Kind>(
    kind: K,
    entries: Entry<Omit<Extract<AnyRecord, { kind: K }>, "kind">>[],
  ) {
    const given = entries.map(({ id, record }) => ({ ...record, kind, id }) as unknown as Stored);
    const records = given.concat(this.all(kind)).sort((a, b) => a.id - b.id);
    this.byKind.set(kind, records);
    for (const record of records) this.records.set(record.id, record);
  }

  record(id: Id): Stored | undefined {
    return this.records.get(id);
  }

  get<K extends Kind>(kind: K, id: Id | null | undefined): Stored<K> | undefined {
    const record = id === null || id === undefined ? undefined : this.records.get(id);
    return record?.kind === kind ? (record as Stored<K>) : undefined;
  }

  /** Oldest first. */
  all<K extends Kind>(kind: K): Stored<K>[] {
    return (this.byKind.get(kind) ?? NONE) as Stored<K>[];
  }

  domainIds(): Id[] {
    return this.all("domain").map(({ id }) => id);
  }

  domainOptions(): { value: Id; label: string }[] {
    return this.all("domain").map(({ id, name }) => ({ value: id, label: name }));
  }

  inDomain<K extends Kind>(kind: K, domain: Id): Stored<K>[] {
    return this.all(kind).filter(
      (record: Stored) => "domain" in record && record.domain === domain,
    );
  }

  /** A domain's attributes, or the federation's for `null`. */
  attributesOf(owner: Id | null): Stored<"attribute">[] {
    return this.attributesByOwner.get(owner) ?? NONE;
  }

  /** Those that it lists; for an open attribute, those that rows name. */
  valuesOf(attribute: Id): string[] {
    const named = () =>
      (this.mentions.get(attribute) ?? []).flatMap(({ term }) => term.value ?? []);
    return this.get("attribute", attribute)?.values ?? [...new Set(named())];
  }

  rowsOf({ kind, of }: Row["table"]): Stored<"row">[] {
    return this.all("row").filter(({ table }) => table.kind === kind && table.of === of);
  }

  rowsMentioning(attribute: Id): Stored<"row">[] {
    return (this.mentions.get(attribute) ?? []).map(({ row }) => row);
  }

  /** The domains with which one has an agreement, either way. */
  partnersOf(id: Id): Id[] {
    const others = this.all("agreement").flatMap(({ domain, from }) =>
      domain === id ? [from] : from === id ? [domain] : [],
    );
    return [...new Set(others)];
  }

  /** The services for which partners let a domain decide. */
  entrustedTo(domain: Id): Stored<"service">[] {
    return this.all("agreement")
      .flatMap(({ from, entrusts }) => (from === domain ? entrusts : []))
      .flatMap((id) => this.get("service", id) ?? []);
  }

  loansIn(domain: Id): Stored<"loan">[] {
    return this.all("loan").filter(({ from }) => this.get("user", from)?.domain === domain);
  }

  /** Whose attributes a table reads, and whose it grants. */
  vocabularies({ kind, of }: Row["table"]): [from: Id | null, to: Id | null] {
    const agreement = this.get("agreement", of);
    if (agreement) return [agreement.from, agreement.domain];
    return [kind === "inbound" ? null : of, kind === "outbound" ? null : of];
  }

  /** A service's actions and the state of its contract. */
  viewOf(service: Id): ServiceView | undefined {
    return this.views.get(service);
  }

  /** The federation's name for `null`; `DOMAIN/NAME` for a user or a service. */
  nameOf(id: Id | null): string {
    const record = id === null ? this.settings : this.records.get(id);
    if (!record || !("name" in record)) return "";
    return "domain" in record ? `${this.nameOf(record.domain)}/${record.name}` : record.name;
  }

  actionText({ service, action }: { service: Id; action: string | null }): string {
    return this.nameOf(service) + (action ? ` · ${action}` : "");
  }

  /** Of a domain's colour. */
  hueOf(id: Id | null | undefined): number | undefined {
    return id === null || id === undefined ? undefined : this.hues.get(id);
  }

  /** For showing: the core cannot read it back. */
  conditionText({ attribute, test }: Condition): string {
    return visible(this.nameOf(attribute) + testText(test));
  }

  conditionsText(conditions: Condition[]): string {
    return conditions.map((condition) => this.conditionText(condition)).join(" and ") || "always";
  }

  termText(term: Term): string {
    return this.conditionText(asCondition(term));
  }

  rowText({ when, grant, value }: Row): string {
    return `${this.conditionsText(when)} → ${this.termText(grant)}${templateText(value)}`;
  }
}
