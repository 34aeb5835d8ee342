import { FlaskConical, Route, Workflow } from "lucide-react";
import { useState } from "react";
import type { Outcome, Trial } from "../../backend";
import { Button } from "../../kit/Button";
import { DialogButton } from "../../kit/Dialog";
import { Editable } from "../../kit/Editable";
import { Field, Segmented } from "../../kit/inputs";
import { Empty, Inspector, Section } from "../../kit/layout";
import { CallFields } from "../../shared/access/CallFields";
import { changeDraft, trialOf, useDraft } from "../../shared/access/callDraft";
import { Explanation } from "../../shared/access/Explanation";
import { useMayBeUnknown } from "../../shared/access/ReachMark";
import { ClaimList } from "../../shared/records/ConditionPicker";
import { EffectDialog } from "../../shared/records/confirm";
import { AnswerView } from "../../workspace/AnswerView";
import { commit } from "../../workspace/edits";
import { navigate } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";
import { RunForReal } from "./RunForReal";

export function TryCall() {
  const trial = trialOf(useDraft());
  return (
    <div className="place">
      <Inspector title="The call">
        <Section>
          <CallFields />
          <Circumstances />
        </Section>
      </Inspector>
      <div className="work">
        {trial ? (
          <Tried trial={trial} />
        ) : (
          <Empty
            icon={Route}
            title="May they call it?"
            text="Choose a caller and a service. You will see the token at each hop, and where and why a call is refused."
          />
        )}
      </div>
    </div>
  );
}

function Circumstances() {
  const federation = useFederation();
  const { at = "", with: request = [] } = useDraft();
  // Any service on the way may have a rule about the request.
  const owners = new Set(
    federation
      .all("attribute")
      .flatMap(({ source, owner }) => (source === "request" ? [owner] : [])),
  );
  return (
    <>
      <Field label="At" help="Such as 2027-03-01 10:00, in UTC. Terms and loans depend on it.">
        <Editable
          label="At"
          placeholder="Now"
          value={at}
          save={async (at) => changeDraft({ at })}
        />
      </Field>
      {[...owners].map((owner) => {
        const own = request.filter(
          ({ attribute }) => federation.get("attribute", attribute)?.owner === owner,
        );
        const others = request.filter((claim) => !own.includes(claim));
        return (
          <Field key={owner} label={`With the request, in ${federation.nameOf(owner)}`}>
            <ClaimList
              owner={owner}
              sources={["request"]}
              claims={own}
              onChange={(claims) => changeDraft({ with: [...others, ...claims] })}
            />
          </Field>
        );
      })}
    </>
  );
}

function Tried({ trial }: { trial: Trial }) {
  // Real tokens need a caller with a home.
  const hasHome = trial.question.caller.kind !== "federated";
  return (
    <AnswerView asked={useAsk("decide", trial)}>
      {(decision) => (
        <div className="scroll">
          <Explanation decision={decision}>
            <DialogButton
              icon={FlaskConical}
              dialog={<TestDialog trial={trial} decided={decision.decision} />}
            >
              Save as a test…
            </DialogButton>
            <Button icon={Workflow} onClick={() => navigate({ place: "graphs", graph: "calls" })}>
              Show on the graph
            </Button>
            {hasHome ? (
              <RunForReal trial={trial} decision={decision} />
            ) : (
              <span className="help">To run it for real, choose a caller with a home domain.</span>
            )}
          </Explanation>
        </div>
      )}
    </AnswerView>
  );
}

const OUTCOMES: { value: Outcome; label: string }[] = [
  { value: "permit", label: "Must be permitted" },
  { value: "deny", label: "Must be denied" },
];
const LEFT_OPEN: (typeof OUTCOMES)[number] = { value: "unknown", label: "Must stay unknown" };

function TestDialog({ trial, decided }: { trial: Trial; decided: Outcome }) {
  const [expected, setExpected] = useState(decided);
  const mayBeUnknown = useMayBeUnknown();
  const run = (seen: number) => commit("save_test", [trial, expected, seen]);
  return (
    <EffectDialog
      asked={useAsk("test_effect", [trial, expected])}
      unchanged="This test is saved already."
      title="Save as a test"
      text={`It is tried after every change, ${trial.at ? `as at ${trial.at}` : "at the time of each check"}, and is a problem whenever it fails. It replaces an earlier test of the same call.`}
      action={{ label: "Save test", run }}
    >
      <Segmented
        label="Expected"
        options={mayBeUnknown ? [...OUTCOMES, LEFT_OPEN] : OUTCOMES}
        value={expected}
        onChange={setExpected}
      />
    </EffectDialog>
  );
}
