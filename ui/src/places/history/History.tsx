import { Redo2, Undo2 } from "lucide-react";
import { useState } from "react";
import type { HistoryMatch } from "../../backend";
import { Button } from "../../kit/Button";
import { DialogButton } from "../../kit/Dialog";
import { FailureView } from "../../kit/FailureView";
import { SearchBox } from "../../kit/inputs";
import { Place } from "../../kit/layout";
import { Badge } from "../../kit/notices";
import { type Column, clipped, Table } from "../../kit/Table";
import { timeText } from "../../kit/time";
import { askAgain } from "../../workspace/useAsk";
import { useSearch } from "../../workspace/useSearch";
import { chooseDescription } from "./ApplyDialog";
import { AsOfDialog } from "./AsOfDialog";
import { EntryInspector, type Span } from "./EntryInspector";
import "./history.css";

const COLUMNS: Column<HistoryMatch>[] = [
  { title: "No.", width: "36px", cell: ({ revision }) => clipped(String(revision), "faint") },
  { title: "What and why", width: "1fr", cell: (entry) => <What entry={entry} /> },
  { title: "Who", width: "84px", cell: ({ author }) => clipped(author, "muted") },
  { title: "When", width: "128px", cell: ({ at }) => clipped(timeText(at), "muted moment") },
];

export function History() {
  const [query, setQuery] = useState("");
  const asked = useSearch("log", query, (text) => text);
  const [chosen, setChosen] = useState<number>();
  const [span, setSpan] = useState<Span>("entry");
  const entries = asked.answer ?? [];
  const selected = entries.find(({ revision }) => revision === chosen) ?? entries[0];
  return (
    <Place
      bar={
        <>
          <h1 className="grow">History</h1>
          <DialogButton dialog={<AsOfDialog />}>As of…</DialogButton>
          <Button onClick={chooseDescription}>Apply a description…</Button>
          <SearchBox label="Search the history" value={query} onChange={setQuery} />
        </>
      }
      inspector={
        selected && (
          <EntryInspector
            key={selected.revision}
            entry={selected}
            span={span}
            onSpan={setSpan}
            onReason={() => askAgain("log")}
            onReturned={() => {
              setChosen(undefined);
              setQuery("");
              setSpan("entry");
            }}
          />
        )
      }
    >
      <FailureView {...asked} />
      {asked.answer && (
        <Table
          label="History"
          items={entries}
          columns={COLUMNS}
          keyOf={({ revision }) => revision}
          selected={selected}
          onSelect={({ revision }) => setChosen(revision)}
        />
      )}
    </Place>
  );
}

function What({ entry: { action, summary, reason, undone, changed } }: { entry: HistoryMatch }) {
  return (
    <>
      {action === "undo" && <Badge icon={Undo2}>Undo</Badge>}
      {action === "redo" && <Badge icon={Redo2}>Redo</Badge>}
      {clipped(summary, undone ? "undone" : "")}
      {undone && <Badge>Undone</Badge>}
      {reason && !changed && clipped(`“${reason}”`, "faint reason")}
      {changed && clipped(changed, "muted reason")}
    </>
  );
}
