import { Play } from "lucide-react";
import { useState } from "react";
import { call, type Decision, type Trial, type TrialCall, type TrialMessage } from "../../backend";
import { Button } from "../../kit/Button";
import { Dialog, showDialog } from "../../kit/Dialog";
import { Segmented } from "../../kit/inputs";
import { Badge, Notice } from "../../kit/notices";
import { bringIntoView } from "../../kit/Tabs";
import { count } from "../../kit/text";
import { report } from "../../kit/toast";
import { Xml } from "../../kit/Xml";
import { switchGateway } from "../../shared/gateway/control";
import { EventMark } from "../../shared/gateway/EventMark";

export function RunForReal({ trial, decision }: { trial: Trial; decision: Decision }) {
  async function run() {
    await switchGateway(true);
    const rehearsal = await call("run_for_real", trial);
    showDialog(
      <Sequence rehearsal={rehearsal} agrees={rehearsal.decision === decision.decision} />,
    );
  }
  // The gateway here cannot play a provider that is known only by its summary.
  const isBySummary = decision.hops.some(({ routes }) => routes.some((it) => it.by_summary));
  if (decision.decision === "unknown" || isBySummary) return null;
  return (
    <Button
      icon={Play}
      title="Starts the gateway, and exchanges real signed tokens with it. No upstream is called."
      onClick={() => report(run)}
    >
      Run for real
    </Button>
  );
}

function Sequence({
  rehearsal: { decision, exchanges },
  agrees,
}: {
  rehearsal: TrialCall;
  agrees: boolean;
}) {
  const [index, setIndex] = useState(exchanges.length - 1);
  const shown = exchanges[index];
  return (
    <Dialog
      wide
      title={`Run for real: ${decision === "permit" ? "permitted" : "denied"}`}
      text={`${count(exchanges.length, "exchange")} with the gateway, just now. No upstream was called.`}
    >
      {!agrees && (
        <Notice severity="warning">
          The tried call ends otherwise. A real call is made at the present time, counts against
          calls per day, and needs the kind of key that its contract demands.
        </Notice>
      )}
      <div className="sequence">
        <ol className="exchanges">
          {exchanges.map((exchange, at) => (
            <li key={at}>
              <button
                type="button"
                className="row"
                aria-current={at === index}
                ref={at === index ? bringIntoView : undefined}
                style={{ paddingLeft: 8 + 18 * exchange.depth }}
                onClick={() => setIndex(at)}
              >
                <span className="faint">{at + 1}</span>
                <span className="grow entry-facts">{exchange.title}</span>
                {exchange.entry ? <EventMark entry={exchange.entry} /> : <Badge>Issued</Badge>}
              </button>
            </li>
          ))}
        </ol>
        {shown && <Messages key={index} exchange={shown} />}
      </div>
    </Dialog>
  );
}

function Messages({ exchange: { token, request, response, entry } }: { exchange: TrialMessage }) {
  const parts = [
    { value: "token", label: "Token", text: token },
    { value: "response", label: "Reply", text: response },
    { value: "request", label: "Request", text: request },
  ].filter(({ text }) => text);
  const [chosen, setChosen] = useState<string>();
  const part = parts.find(({ value }) => value === chosen) ?? parts[0];
  return (
    <div className="stack">
      {entry && <p className="muted entry-facts">The log says: {entry.detail}</p>}
      <Xml label={part?.label ?? ""} text={part?.text ?? ""}>
        <Segmented label="Message" options={parts} value={part?.value ?? ""} onChange={setChosen} />
      </Xml>
    </div>
  );
}
