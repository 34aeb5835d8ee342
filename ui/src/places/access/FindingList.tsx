import { ChevronLeft, ChevronRight, ShieldCheck, Workflow, X } from "lucide-react";
import { useState } from "react";
import type {
  CappedReport,
  Finding,
  FindingCode,
  FindingPage,
  FindingQuery,
  Severity,
} from "../../backend";
import { Button, IconButton, Link } from "../../kit/Button";
import { SearchBox, Select } from "../../kit/inputs";
import { Empty, Inspector, Place } from "../../kit/layout";
import { Badge, SeverityIcon } from "../../kit/notices";
import { SearchSelect } from "../../kit/Picker";
import { type Column, clipped, Table } from "../../kit/Table";
import { count } from "../../kit/text";
import { FindingDetails } from "../../shared/findings/FindingDetails";
import {
  FINDING_TITLES,
  findingKey,
  tally,
  useCauses,
  useCheck,
} from "../../shared/findings/findings";
import { useFinding, useFindings, useTyped } from "../../shared/findings/search";
import { DomainMark } from "../../shared/records/DomainMark";
import { AnswerView } from "../../workspace/AnswerView";
import { navigate, useAddress } from "../../workspace/location";
import { useFederation } from "../../workspace/store";

const SEVERITIES: Severity[] = ["error", "warning", "note"];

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
  const [query, setQuery] = useState<FindingQuery>({});
  const { finding: chosen, cause: causeKey } = useAddress("access") ?? {};
  const cause = useCauses().answer?.causes.find(({ key }) => key === causeKey);
  const asked = useFindings({ ...query, text: useTyped(query.text ?? "") }, cause?.key);
  const listed = asked.answer?.findings.find((finding) => findingKey(finding) === chosen);
  const sought = useFinding(listed ? undefined : chosen).answer;
  const selected = listed ?? sought;
  const narrow = (change: FindingQuery) => setQuery({ ...query, ...change, page: 0 });
  const go = (finding?: string, cause?: string) => navigate({ place: "access", finding, cause });
  const counts = SEVERITIES.map((severity) => count(tally(check, severity), severity));
  return (
    <Place
      bar={
        <>
          <p className="muted clip grow">{counts.join(", ")}, over every possible holder.</p>
          <SearchBox
            label="Search findings"
            value={query.text ?? ""}
            onChange={(text) => narrow({ text })}
          />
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
      <Filters check={check} query={query} narrow={narrow} />
      {cause && (
        <div className="bar of-cause">
          <span className="muted">Only those of</span>
          <Link
            className="clip grow"
            title={cause.message}
            onClick={() => navigate({ place: "access", tab: "causes", cause: cause.key })}
          >
            {cause.message}
          </Link>
          <IconButton
            icon={X}
            label="List the findings of every cause"
            onClick={() => go(chosen)}
          />
        </div>
      )}
      <AnswerView asked={asked}>
        {(page) =>
          page && (
            <>
              <Table
                label="Findings"
                items={page.findings}
                columns={COLUMNS}
                keyOf={findingKey}
                selected={listed}
                onSelect={(finding) => go(findingKey(finding), cause?.key)}
              />
              <Pages page={page} turnTo={(page) => setQuery({ ...query, page })} />
            </>
          )
        }
      </AnswerView>
    </Place>
  );
}

interface FiltersProps {
  check: CappedReport;
  query: FindingQuery;
  narrow: (change: FindingQuery) => void;
}

function Filters({ check, query, narrow }: FiltersProps) {
  const domains = useFederation().all("domain");
  // A kind whose last finding has ended stays on offer while it is chosen.
  const codes = new Set([
    ...check.findings.map(({ code }) => code),
    ...(query.code ? [query.code] : []),
  ]);
  return (
    <div className="bar">
      <Select<Severity | undefined>
        label="Severity"
        value={query.severity}
        options={[
          { value: undefined, label: "Any severity" },
          { value: "error", label: "Errors" },
          { value: "warning", label: "Warnings" },
          { value: "note", label: "Notes and accepted" },
        ]}
        onChange={(severity) => narrow({ severity })}
      />
      <Select<FindingCode | undefined>
        label="Kind"
        value={query.code}
        options={[
          { value: undefined, label: "Any kind" },
          ...[...codes].map((value) => ({ value, label: FINDING_TITLES[value] })),
        ]}
        onChange={(code) => narrow({ code })}
      />
      <SearchSelect
        label="Domain"
        value={query.domain}
        options={[
          { value: undefined, label: "Any domain" },
          ...domains.map(({ id, name }) => ({
            value: id,
            label: name,
            mark: <DomainMark id={id} />,
          })),
        ]}
        onChange={(domain) => narrow({ domain })}
      />
    </div>
  );
}

function Pages({ page, turnTo }: { page: FindingPage; turnTo: (page: number) => void }) {
  const { findings, skipped, matches } = page;
  const last = skipped + findings.length;
  const all = count(matches, "finding");
  const range = [skipped + 1, last].map((number) => number.toLocaleString("en")).join("–");
  return (
    <footer className="pages row">
      <p className="muted grow" role="status">
        {findings.length < matches ? `${range} of ${all}` : all}
      </p>
      {findings.length < matches && (
        <>
          <IconButton
            icon={ChevronLeft}
            label="Previous page"
            disabled={skipped === 0}
            onClick={() => turnTo(page.page - 1)}
          />
          <IconButton
            icon={ChevronRight}
            label="Next page"
            disabled={last >= matches}
            onClick={() => turnTo(page.page + 1)}
          />
        </>
      )}
    </footer>
  );
}
