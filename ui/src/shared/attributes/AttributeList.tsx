import { Tags } from "lucide-react";
import type { ReactNode } from "react";
import type { Id } from "../../backend";
import { showDialog } from "../../kit/Dialog";
import { Editable } from "../../kit/Editable";
import { Badge } from "../../kit/notices";
import type { Column } from "../../kit/Table";
import { Uri } from "../../kit/Uri";
import { visible } from "../../kit/visible";
import { update } from "../../workspace/edits";
import type { Stored } from "../../workspace/federation";
import { useFederation } from "../../workspace/store";
import { ImportButton } from "../importing/startImport";
import { DomainMark } from "../records/DomainMark";
import { RecordList } from "../records/RecordList";
import { AttributeDetails } from "./AttributeDetails";
import { AttributeDialog } from "./AttributeDialog";

type Attribute = Stored<"attribute">;

const MOST_VALUES = 3;
const MOST_DOMAINS = 4;

const NAME: Column<Attribute> = {
  title: "Name",
  width: "3fr",
  cell: (attribute) => (
    <Editable
      className="bare"
      tabIndex={-1}
      label={`Name of ${attribute.name}`}
      value={attribute.name}
      save={(name) => update(attribute, { name })}
    />
  ),
};

const VALUES: Column<Attribute> = {
  title: "Values",
  width: "4fr",
  cell: ({ values, type, source, deprecated }) => (
    <>
      {deprecated && (
        <Badge tone="warning">
          {deprecated.some(({ value }) => value === null)
            ? "deprecated"
            : `${deprecated.length} deprecated`}
        </Badge>
      )}
      {source !== "user" && <Badge>{source === "derived" ? "category" : "request"}</Badge>}
      {!values && (
        <span className="faint">{type === "integer" ? "any whole number" : "any text"}</span>
      )}
      {values?.slice(0, MOST_VALUES).map((value) => (
        <span className="chip" key={value} title={value}>
          <span className="clip">{visible(value)}</span>
        </span>
      ))}
      <More total={values?.length ?? 0} shown={MOST_VALUES} />
    </>
  ),
};

const URI: Column<Attribute> = {
  title: "URI",
  width: "4fr",
  cell: ({ uri }) => <Uri text={uri} />,
};

const MAPPED_BY: Column<Attribute> = {
  title: "Mapped by",
  width: "112px",
  cell: ({ id }) => <MappedBy id={id} />,
};

function More({ total, shown }: { total: number; shown: number }) {
  return total > shown && <span className="faint">+{(total - shown).toLocaleString("en")}</span>;
}

function MappedBy({ id }: { id: Id }) {
  const domains = [
    ...new Set(
      useFederation()
        .rowsMentioning(id)
        .map((row) => row.table.of),
    ),
  ];
  if (domains.length === 0) return <span className="faint">no domain</span>;
  return (
    <>
      {domains.slice(0, MOST_DOMAINS).map((domain) => (
        <DomainMark key={domain} id={domain} />
      ))}
      <More total={domains.length} shown={MOST_DOMAINS} />
    </>
  );
}

/** The attributes of a domain, or of the federation for `null`. */
export function AttributeList({ owner, heading }: { owner: Id | null; heading: ReactNode }) {
  const federated = owner === null;
  return (
    <RecordList
      label="attributes"
      heading={heading}
      records={useFederation().attributesOf(owner)}
      columns={federated ? [NAME, VALUES, URI, MAPPED_BY] : [NAME, VALUES, URI]}
      nameOf={({ name }) => name}
      textOf={({ uri, label, values }) => [uri, label, ...(values ?? [])].join("\n")}
      inspect={(attribute) => <AttributeDetails attribute={attribute} />}
      tools={<ImportButton owner={owner} readings={["attributes"]} />}
      create={{ label: "New attribute", run: () => showDialog(<AttributeDialog owner={owner} />) }}
      empty={{
        icon: Tags,
        tools: federated && (
          <ImportButton
            owner={null}
            readings={["attributes"]}
            start="vocabulary"
            label="Start from a standard…"
          />
        ),
        title: federated ? "No shared language yet" : "No attributes yet",
        text: federated
          ? "Federated attributes are the words that all domains agree on. Each domain maps its own to them once, and promoted contracts ask for them."
          : "These are the claims that this domain's tokens carry. Import its metadata or directory schema, add them here, or add a contract and have those that it names declared.",
      }}
    />
  );
}
