import { RadioTower } from "lucide-react";
import { Fragment, useState } from "react";
import type { AuditEntry } from "../../backend";
import { Button, Link } from "../../kit/Button";
import { FailureView } from "../../kit/FailureView";
import { SearchBox } from "../../kit/inputs";
import { Empty, Inspector, Place, Section } from "../../kit/layout";
import { type Column, clipped, Table } from "../../kit/Table";
import { timeText } from "../../kit/time";
import { EventMark } from "../../shared/gateway/EventMark";
import { navigate } from "../../workspace/location";
import { useSearch } from "../../workspace/useSearch";
import "./gateway.css";

const NEWEST = 500;
const EVERY_SECOND = 1000;

const COLUMNS: Column<AuditEntry>[] = [
  { title: "No.", width: "44px", cell: ({ number }) => clipped(String(number), "faint") },
  { title: "When", width: "72px", cell: ({ at }) => <When at={at} /> },
  { title: "Result", width: "80px", cell: (entry) => <EventMark entry={entry} /> },
  { title: "At", width: "2fr", cell: ({ party }) => clipped(party) },
  { title: "Who", width: "3fr", cell: ({ user }) => clipped(user) },
  {
    title: "For",
    width: "4fr",
    cell: (it) => clipped([it.service, it.action].filter(Boolean).join(" · ")),
  },
];

/** The time of day, under the date unless that is today's. */
function When({ at }: { at: string }) {
  const [day, time] = timeText(at, "seconds").split(" ");
  const isToday = timeText(new Date().toISOString()).startsWith(`${day} `);
  return (
    <time className="muted log-time" dateTime={at} title={`${day} ${time}`}>
      {!isToday && `${day} `}
      {time}
    </time>
  );
}

/** The compliance log, newest first. */
export function Requests({ isLive }: { isLive: boolean }) {
  const [text, setText] = useState("");
  const [chosen, setChosen] = useState<number>();
  const unfiltered = { event: null, subject: null, service: null, token: null, since: null };
  const asked = useSearch(
    "audit",
    text,
    (text) => ({ ...unfiltered, text, limit: NEWEST }),
    isLive ? EVERY_SECOND : undefined,
  );
  const entries = asked.answer ?? [];
  const selected = entries.find(({ number }) => number === chosen) ?? entries[0];
  if (asked.answer?.length === 0 && !asked.searched) {
    return (
      <Empty
        icon={RadioTower}
        title="No requests yet"
        text={`The gateway runs this federation's token services on this computer, with real signed tokens. ${isLive ? "Point" : "Start it and point"} a SOAP client at it, or run a tried call for real.`}
      >
        <Button onClick={() => navigate({ place: "access", tab: "try" })}>Try a call</Button>
      </Empty>
    );
  }
  return (
    <Place
      bar={
        <>
          <p className="muted clip grow">
            {entries.length === NEWEST
              ? `The newest ${NEWEST}. Search for older ones.`
              : "Every token and decision."}
          </p>
          <SearchBox label="Search the log" value={text} onChange={setText} />
        </>
      }
      inspector={selected && <EntryInspector entry={selected} onSearch={setText} />}
    >
      <FailureView {...asked} />
      {asked.answer && (
        <Table
          label="Requests"
          items={entries}
          columns={COLUMNS}
          keyOf={({ number }) => number}
          selected={selected}
          onSelect={({ number }) => setChosen(number)}
        />
      )}
    </Place>
  );
}

function EntryInspector({
  entry,
  onSearch,
}: {
  entry: AuditEntry;
  onSearch: (id: string) => void;
}) {
  const facts = {
    When: timeText(entry.at, "seconds"),
    At: entry.party,
    Who: entry.user,
    "Seen as": entry.subject === entry.user ? "" : entry.subject,
    Service: entry.service,
    Action: entry.action,
  };
  const tokens = { Shown: entry.presented, Issued: entry.token };
  const given = (all: Record<string, string>) => Object.entries(all).filter(([, value]) => value);
  return (
    <Inspector title={`Entry ${entry.number}`} tools={<EventMark entry={entry} />}>
      <Section>
        <dl className="facts entry-facts">
          {given(facts).map(([name, value]) => (
            <Fragment key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </Fragment>
          ))}
          {given(tokens).map(([name, id]) => (
            <Fragment key={name}>
              <dt>{name}</dt>
              <dd>
                <Link
                  className="mono"
                  title="Find this token's entries"
                  onClick={() => onSearch(id)}
                >
                  {id}
                </Link>
              </dd>
            </Fragment>
          ))}
        </dl>
      </Section>
      <Section title="What happened">
        <p className="entry-facts">{entry.detail}</p>
      </Section>
    </Inspector>
  );
}
