import { ShieldCheck } from "lucide-react";
import { useState } from "react";
import type { Cause } from "../../backend";
import { Button } from "../../kit/Button";
import { SearchBox } from "../../kit/inputs";
import { Empty, Inspector, Place } from "../../kit/layout";
import { SeverityIcon } from "../../kit/notices";
import { type Column, clipped, Table } from "../../kit/Table";
import { count, matches } from "../../kit/text";
import { CauseDetails } from "../../shared/findings/CauseDetails";
import { FINDING_TITLES, reachText, useCauses } from "../../shared/findings/findings";
import { AnswerView } from "../../workspace/AnswerView";
import { navigate, useAddress } from "../../workspace/location";

const COLUMNS: Column<Cause>[] = [
  {
    title: "Cause",
    width: "1fr",
    cell: ({ severity, message }) => (
      <>
        <SeverityIcon severity={severity} />
        {clipped(message)}
      </>
    ),
  },
  { title: "Findings", width: "120px", cell: (cause) => clipped(reachText(cause), "muted") },
];

export function CauseList() {
  const asked = useCauses();
  return (
    <AnswerView asked={asked}>
      {({ causes }) =>
        causes.length > 0 ? (
          <List causes={causes} />
        ) : (
          !asked.stale && (
            <Empty
              icon={ShieldCheck}
              title="Nothing to fix"
              text="The check has no open error or warning. When it has, the rows, rules and calls behind them show here, each with a change to make."
            >
              <Button onClick={() => navigate({ place: "access", tab: "findings" })}>
                Open Findings
              </Button>
            </Empty>
          )
        )
      }
    </AnswerView>
  );
}

function List({ causes }: { causes: Cause[] }) {
  const [query, setQuery] = useState("");
  const chosen = useAddress("access")?.cause;
  const selected = causes.find(({ key }) => key === chosen);
  const shown = causes.filter((cause) => {
    const { code, message, change, records } = cause;
    const named = records.map(({ text }) => text);
    return (
      cause === selected || matches(query, FINDING_TITLES[code], message, change?.text, ...named)
    );
  });
  return (
    <Place
      bar={
        <>
          <p className="muted clip grow">
            {count(causes.length, "cause")}, the first to fix on top.
          </p>
          <SearchBox label="Search causes" value={query} onChange={setQuery} />
        </>
      }
      inspector={
        selected && (
          <Inspector key={chosen} title={FINDING_TITLES[selected.code]}>
            <CauseDetails cause={selected} />
          </Inspector>
        )
      }
    >
      <Table
        label="Causes"
        items={shown}
        columns={COLUMNS}
        keyOf={({ key }) => key}
        selected={selected}
        onSelect={({ key }) => navigate({ place: "access", tab: "causes", cause: key })}
      />
    </Place>
  );
}
