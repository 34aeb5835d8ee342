import { ShieldCheck, Workflow } from "lucide-react";
import { useState } from "react";
import type { CappedReport, Finding, Unlisted } from "../../backend";
import { Button } from "../../kit/Button";
import { SearchBox } from "../../kit/inputs";
import { Empty, Inspector, Place } from "../../kit/layout";
import { Badge, SeverityIcon } from "../../kit/notices";
import { type Column, clipped, Table } from "../../kit/Table";
import { count, matches } from "../../kit/text";
import { FindingDetails } from "../../shared/findings/FindingDetails";
import {
  FINDING_TITLES,
  findingKey,
  tally,
  useCheck,
  useListedDomain,
} from "../../shared/findings/findings";
import { DomainMark } from "../../shared/records/DomainMark";
import { Chooser } from "../../shared/records/RecordPicker";
import { AnswerView } from "../../workspace/AnswerView";
import { navigate, useAddress } from "../../workspace/location";
import { useFederation } from "../../workspace/store";

const COLUMNS: Column<Finding>[] = [
  {
    title: "Finding",
    width: "165px",
    cell: ({ severity, code }) => (
      <>
        <SeverityIcon severity={severity} />
        <span className="clip">{FINDING_TITLES[code]}</span>
      </>
    ),
  },
  {
    title: "What happens",
    width: "1fr",
    cell: ({ message, accepted }) => (
      <>
        {accepted !== null && <Badge title={accepted}>Accepted</Badge>}
        {clipped(message)}
      </>
    ),
  },
];

export function FindingList() {
  const asked = useCheck();
  return (
    <AnswerView asked={asked}>
      {(check) =>
        check.findings.length > 0 ? (
          <Found check={check} />
        ) : (
          !asked.stale && (
            <Empty
              icon={ShieldCheck}
              title="No findings"
              text="Every possible holder of every domain was checked, and not only the listed users."
            />
          )
        )
      }
    </AnswerView>
  );
}

function Found({ check }: { check: CappedReport }) {
  const { findings } = check;
  const [query, setQuery] = useState("");
  const chosen = useAddress("access")?.finding;
  const selected = findings.find((finding) => findingKey(finding) === chosen);
  const shown = findings.filter(
    (finding) =>
      finding === selected || matches(query, FINDING_TITLES[finding.code], finding.message),
  );
  const counts = (["error", "warning", "note"] as const).map((severity) =>
    count(tally(check, severity), severity),
  );
  return (
    <Place
      bar={
        <>
          <p className="muted clip grow">{counts.join(", ")}, over every possible holder.</p>
          <SearchBox label="Search findings" value={query} onChange={setQuery} />
        </>
      }
      inspector={
        selected && (
          <Inspector key={chosen} title={FINDING_TITLES[selected.code]}>
            <FindingDetails finding={selected}>
              <Button
                icon={Workflow}
                onClick={() => navigate({ place: "graphs", finding: chosen, graph: undefined })}
              >
                Graph
              </Button>
            </FindingDetails>
          </Inspector>
        )
      }
    >
      <Table
        label="Findings"
        items={shown}
        columns={COLUMNS}
        keyOf={findingKey}
        selected={selected}
        onSelect={(finding) => navigate({ place: "access", finding: findingKey(finding) })}
      />
      {check.unlisted.length > 0 && <NotListed unlisted={check.unlisted} />}
    </Place>
  );
}

function NotListed({ unlisted }: { unlisted: Unlisted[] }) {
  const federation = useFederation();
  const listed = federation.get("domain", useListedDomain());
  const choices = () =>
    federation.all("domain").map(({ id, name }) => ({
      key: String(id),
      label: name,
      mark: <DomainMark id={id} />,
      choose: () => {
        useListedDomain.setState(id);
        navigate({ place: "access" });
      },
    }));
  const kinds = unlisted.map(
    ({ severity, code, count: many }) =>
      `${count(many, severity)} (${FINDING_TITLES[code].toLowerCase()})`,
  );
  return (
    <footer className="not-listed row">
      <p className="muted grow">Counted, but not listed or searched: {kinds.join(", ")}.</p>
      List all about
      <Chooser
        label="Domain"
        chosen={listed && { domain: listed.id, text: listed.name }}
        choices={choices}
      />
    </footer>
  );
}
