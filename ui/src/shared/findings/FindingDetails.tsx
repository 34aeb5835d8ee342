import { Play } from "lucide-react";
import type { ReactNode } from "react";
import type { Finding } from "../../backend";
import { Button, Link } from "../../kit/Button";
import { showDialog } from "../../kit/Dialog";
import { ListSection, Section } from "../../kit/layout";
import { Notice, Prose } from "../../kit/notices";
import type { Federation, Stored } from "../../workspace/federation";
import { navigate, reveal } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { homeOf, tryCall } from "../access/callDraft";
import { Crossings } from "../records/Crossings";
import { DomainName } from "../records/DomainMark";
import { RowLinks, Token } from "../records/Token";
import { AcceptDialog } from "./AcceptDialog";
import { replayOf, useCheck, withdraw } from "./findings";

const ABOUT_PROMOTION: Finding["code"][] = ["blocked", "closed", "undecided", "open"];

/** A finding with its evidence. Its children are further buttons. */
export function FindingDetails({ finding, children }: { finding: Finding; children?: ReactNode }) {
  const federation = useFederation();
  const { witness, paths, calls, rows, accepted_by, key } = finding;
  const replay = replayOf(federation, finding);
  const home = (witness?.caller && homeOf(federation, witness.caller)) ?? key.domain;
  const about = [...new Set([key.service, key.user, ...finding.records])].flatMap((id) =>
    id === null ? [] : (federation.record(id) ?? []),
  );
  // To accept a check that did not finish would pass the unknown off as safe.
  const isAcceptable = accepted_by === null && finding.code !== "incomplete";
  const outgrown = federation.get("acceptance", finding.outgrows);
  const listed = useCheck().answer?.findings ?? [];
  const accept = () => {
    const twins = listed.filter((other) => JSON.stringify(other.key) === JSON.stringify(key));
    const messages = [...new Set([finding, ...twins].map(({ message }) => message))];
    const choice = { kind: "key", of: key } as const;
    showDialog(<AcceptDialog choice={choice} messages={messages} earlier={outgrown?.reason} />);
  };
  return (
    <>
      <Section>
        <Notice severity={finding.severity} text={finding.message}>
          <span className="muted">
            <Prose text={finding.hint} />
          </span>
        </Notice>
        <div className="row wrap">
          {replay && (
            <Button icon={Play} onClick={() => tryCall(replay)}>
              Replay
            </Button>
          )}
          {key.service !== null && ABOUT_PROMOTION.includes(finding.code) && (
            <Button onClick={() => key.service !== null && reveal(key.service)}>
              Open the promotion
            </Button>
          )}
          {children}
          {isAcceptable && <Button onClick={accept}>{outgrown ? "Renew…" : "Accept…"}</Button>}
        </div>
      </Section>
      {accepted_by !== null && (
        <Section
          title="Accepted"
          tools={<Button onClick={() => withdraw(accepted_by)}>Withdraw</Button>}
        >
          {finding.accepted}
        </Section>
      )}
      {outgrown && (
        <Section title="Accepted before it grew">
          <Link onClick={() => reveal(outgrown.id)}>{outgrown.reason || "The acceptance"}</Link>
        </Section>
      )}
      {witness && paths.every((path) => path.length === 0) && (
        <Section title="Witness">
          {home !== null && <DomainName id={home} />}
          <Token claims={witness.holds} owner={home} />
          {calls.length > 0 && <p className="muted">Calls {calls.join(", which calls ")}.</p>}
        </Section>
      )}
      {paths.map(
        (path, index) =>
          path.length > 0 && (
            <Section key={index} title={finding.code === "escalation" ? "The loop" : "Path"}>
              <Crossings path={path} holds={witness?.holds ?? []} />
            </Section>
          ),
      )}
      {rows.length > 0 && (
        <Section title="Rows that cause it">
          <RowLinks rows={rows} />
        </Section>
      )}
      <ListSection
        title="Go to"
        items={about}
        show={(record) => (
          <Link key={record.id} onClick={() => open(record)}>
            {recordText(federation, record)}
          </Link>
        )}
      />
    </>
  );
}

function open({ id, kind }: Stored) {
  if (kind === "service") navigate({ place: "services", tab: "details", selected: id });
  else reveal(id);
}

function recordText(federation: Federation, { id, kind }: Stored): string {
  return federation.nameOf(id) || `The ${kind === "expectation" ? "saved test" : kind}`;
}
