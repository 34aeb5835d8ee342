import { Search as SearchIcon } from "lucide-react";
import { useEffect, useState } from "react";
import type { Id, RegistryKind, SearchHit, SearchQuery } from "../../backend";
import { Button } from "../../kit/Button";
import { Capped } from "../../kit/Capped";
import { SearchBox, Segmented, SelectField, TextField } from "../../kit/inputs";
import { Empty, Inspector, Place, Section, Spacer } from "../../kit/layout";
import { Badge, Notice } from "../../kit/notices";
import { type Column, Table } from "../../kit/Table";
import { Uri } from "../../kit/Uri";
import { ServiceName, showListing } from "../../shared/publishing/listings";
import { CREDENTIALS } from "../../shared/services/credentials";
import { AnswerView } from "../../workspace/AnswerView";
import { navigate, reveal } from "../../workspace/location";
import { useFederation, useStore } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";

const EVERYTHING: SearchQuery = {
  text: "",
  name: "",
  operation: "",
  attribute: "",
  domain: null,
  callable_by: null,
  registry: null,
};

const REGISTRIES: { value: RegistryKind | "both"; label: string }[] = [
  { value: "both", label: "All registries" },
  { value: "federation", label: "Federation's" },
  { value: "domain", label: "Domains'" },
];

const TYPING_PAUSE = 150;

const listed = (names: string[]) => <span className="clip muted">{names.join(", ")}</span>;

const COLUMNS: Column<SearchHit>[] = [
  {
    title: "Service",
    width: "3fr",
    cell: (hit) => (
      <>
        <ServiceName {...hit} />
        {hit.uncertain && <Badge tone="warning">Uncertain</Badge>}
      </>
    ),
  },
  { title: "Registry", width: "150px", cell: (hit) => <Source {...hit} /> },
  { title: "Operations", width: "2fr", cell: ({ operations }) => listed(operations) },
  {
    title: "Asks for",
    width: "3fr",
    cell: (hit) => listed(hit.attributes.map(({ name }) => name)),
  },
];

const keyOf = ({ registry, id }: SearchHit) => `${registry} ${id}`;

export function Search() {
  const federation = useFederation();
  const [typed, setTyped] = useState(EVERYTHING);
  const [query, setQuery] = useState(typed);
  const [chosen, setChosen] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setQuery(typed), TYPING_PAUSE);
    return () => clearTimeout(timer);
  }, [typed]);
  const asked = useAsk("search_registries", query);
  const selected = asked.answer?.find((hit) => keyOf(hit) === chosen);

  if (federation.all("service").length === 0) {
    const text =
      "Once there are services, find them here by name, operation or attribute, or by who may call them.";
    return (
      <Empty icon={SearchIcon} title="Nothing to find yet" text={text}>
        <Button onClick={() => navigate({ place: "services" })}>Open Services</Button>
      </Empty>
    );
  }

  const bound = <K extends keyof SearchQuery>(key: K) => ({
    value: typed[key],
    onChange: (value: SearchQuery[K]) => setTyped({ ...typed, [key]: value }),
  });
  const domains = (none: string): { value: Id | null; label: string }[] => [
    { value: null, label: none },
    ...federation.domainOptions(),
  ];
  return (
    <Place
      bar={
        <>
          <SearchBox label="Search the registries" {...bound("text")} />
          <Spacer />
          <Segmented
            label="Registry"
            options={REGISTRIES}
            value={typed.registry ?? "both"}
            onChange={(kind) => bound("registry").onChange(kind === "both" ? null : kind)}
          />
        </>
      }
      inspector={selected && <HitInspector key={chosen} hit={selected} />}
    >
      <div className="search-filters">
        <TextField label="Name" {...bound("name")} />
        <TextField label="Operation" {...bound("operation")} />
        <TextField label="Required attribute" {...bound("attribute")} />
        <SelectField label="Provider" options={domains("Any domain")} {...bound("domain")} />

        <SelectField
          label="Callable by users of"
          options={domains("Not asked")}
          {...bound("callable_by")}
        />
      </div>
      <AnswerView asked={asked}>
        {(hits) => (
          <Table
            label="Services found"
            items={hits}
            columns={COLUMNS}
            keyOf={keyOf}
            selected={selected}
            onSelect={(hit) => setChosen(keyOf(hit))}
            onOpen={open}
          />
        )}
      </AnswerView>
    </Place>
  );
}

/** An imported service has a version, but its publications are in the federation's workspace. */
const hasVersionsHere = ({ id, version }: SearchHit) =>
  version !== null && !useStore.getState().workspace?.federation.get("service", id)?.imported;

const open = (hit: SearchHit) => (hasVersionsHere(hit) ? showListing(hit.id) : reveal(hit.id));

function Source({ registry, version, stale }: SearchHit) {
  if (registry === "domain") return <span className="muted">Its domain's</span>;
  return (
    <>
      <span className="clip">Federation{version !== null && `, v${version}`}</span>
      {stale && <Badge tone="warning">Stale</Badge>}
    </>
  );
}

function HitInspector({ hit }: { hit: SearchHit }) {
  return (
    <Inspector title={hit.service}>
      <Section>
        {hit.uncertain && (
          <Notice severity="warning">
            For some of these operations it is not known whether the domain's users may call.
          </Notice>
        )}
        <Button onClick={() => open(hit)}>
          {hasVersionsHere(hit) ? "Show its versions" : "Open the service"}
        </Button>
      </Section>
      <Section title="Operations that match">
        <div className="row wrap">
          <Capped
            items={hit.operations}
            show={(name) => (
              <span className="chip" key={name}>
                <span className="clip">{name}</span>
              </span>
            )}
          />
        </div>
      </Section>
      <Section title="They ask for">
        <Capped
          items={hit.attributes}
          show={({ name, uri, optional }) => (
            <div className="stack tight" key={uri}>
              <span>
                {name} {optional && <span className="faint">optional</span>}
              </span>
              <Uri text={uri} copyable />
            </div>
          )}
        />
        {hit.attributes.length === 0 && <p className="muted">No attribute.</p>}
        {hit.credentials.map((kind) => (
          <span key={kind}>{CREDENTIALS[kind]}</span>
        ))}
      </Section>
    </Inspector>
  );
}
