import { Stamp } from "lucide-react";
import { useState } from "react";
import type { AcceptanceReview, AcceptanceStatus } from "../../backend";
import { Button } from "../../kit/Button";
import { showDialog } from "../../kit/Dialog";
import { SearchBox } from "../../kit/inputs";
import { Empty, Inspector, Place, Section } from "../../kit/layout";
import { Badge, Notice, ProseList } from "../../kit/notices";
import { type Column, clipped, Table } from "../../kit/Table";
import { count, matches } from "../../kit/text";
import { AcceptDialog } from "../../shared/findings/AcceptDialog";
import { FINDING_TITLES, useRecheckInterval, withdraw } from "../../shared/findings/findings";
import { AnswerView } from "../../workspace/AnswerView";
import { navigate, select, useSelected } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";

const STATUSES: Record<AcceptanceStatus, { label: string; text: string; tone?: "good" | "error" }> =
  {
    holds: { label: "Holds", text: "Its finding does not count as a problem.", tone: "good" },
    outgrown: {
      label: "Outgrown",
      text: "Its finding has grown, and counts again.",
      tone: "error",
    },
    replaced: { label: "Replaced", text: "Another acceptance speaks for its finding." },
    gone: {
      label: "Finding gone",
      text: "Until it is withdrawn, it will cover a finding that returns.",
    },
    unknown: {
      label: "Not known",
      text: "Its finding was not found, but the check is incomplete.",
    },
  };

const COLUMNS: Column<AcceptanceReview>[] = [
  {
    title: "Status",
    width: "110px",
    cell: ({ status, is_open_ended }) =>
      status === "holds" && is_open_ended ? (
        <Badge tone="warning">Open-ended</Badge>
      ) : (
        <Badge tone={STATUSES[status].tone}>{STATUSES[status].label}</Badge>
      ),
  },
  {
    title: "Finding",
    width: "2fr",
    cell: ({ code, about }) => (
      <span className="clip" title={about}>
        {FINDING_TITLES[code]} <span className="muted">{about}</span>
      </span>
    ),
  },
  {
    title: "Reason",
    width: "1fr",
    cell: ({ reason }) => clipped(reason),
  },
];

export function Acceptances() {
  const asked = useAsk("acceptances", null, useRecheckInterval());
  if (useFederation().all("acceptance").length === 0) {
    return (
      <Empty
        icon={Stamp}
        title="Nothing is accepted"
        text="A finding that you accept stays listed with your reason, and counts again if it grows."
      >
        <Button onClick={() => navigate({ place: "access", tab: "findings" })}>
          Open Findings
        </Button>
      </Empty>
    );
  }
  return <AnswerView asked={asked}>{(all) => <List all={all} />}</AnswerView>;
}

function List({ all }: { all: AcceptanceReview[] }) {
  const [query, setQuery] = useState("");
  const chosen = useSelected();
  const selected = all.find(({ id }) => id === chosen);
  const shown = all.filter(
    (one) =>
      one === selected ||
      matches(query, FINDING_TITLES[one.code], one.about, one.reason, STATUSES[one.status].label),
  );
  return (
    <Place
      bar={
        <>
          <p className="muted clip grow">{count(all.length, "acceptance")}.</p>
          <SearchBox label="Search acceptances" value={query} onChange={setQuery} />
        </>
      }
      inspector={selected && <Details acceptance={selected} />}
    >
      <Table
        label="Acceptances"
        items={shown}
        columns={COLUMNS}
        keyOf={({ id }) => id}
        selected={selected}
        onSelect={({ id }) => select(id)}
        onDelete={({ id }) => withdraw(id)}
      />
    </Place>
  );
}

function Details({ acceptance }: { acceptance: AcceptanceReview }) {
  const { id, code, about, reason, status, is_open_ended, covers, findings } = acceptance;
  const renew = () =>
    showDialog(
      <AcceptDialog choice={{ kind: "acceptance", of: id }} messages={findings} earlier={reason} />,
    );
  return (
    <Inspector title={FINDING_TITLES[code]}>
      <Section>
        <p className="muted">For {about}.</p>
        <Notice severity={status === "outgrown" ? "error" : "note"}>{STATUSES[status].text}</Notice>
        {is_open_ended && (
          <Notice severity="warning">
            It does not record how far its finding went, so it covers whatever that grows into.
          </Notice>
        )}
        <div className="row">
          {findings.length > 0 && <Button onClick={renew}>Renew…</Button>}
          <Button onClick={() => withdraw(id)}>Withdraw</Button>
        </div>
      </Section>
      {reason && <Section title="Reason">{reason}</Section>}
      <Phrases title="The finding now" texts={findings} />
      <Phrases title="What it covers" texts={covers} />
    </Inspector>
  );
}

function Phrases({ title, texts }: { title: string; texts: string[] }) {
  if (texts.length === 0) return null;
  return (
    <Section title={title}>
      <ProseList texts={texts} />
    </Section>
  );
}
