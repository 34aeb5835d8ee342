import { useState } from "react";
import type { Cause, Finding, OfferedChange } from "../../backend";
import { Button, EntryButton, Link } from "../../kit/Button";
import { FailureView } from "../../kit/FailureView";
import { ListSection, Section } from "../../kit/layout";
import { Notice, Prose, SeverityIcon } from "../../kit/notices";
import { count } from "../../kit/text";
import { AnswerView, Working } from "../../workspace/AnswerView";
import { addressOf } from "../../workspace/addresses";
import { navigate } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";
import { confirmEdit } from "../records/confirm";
import { showFinding, showRecord } from "./findings";
import { useFindings } from "./search";
import "./findings.css";

const FIRST_FINDINGS = 3;

/** A cause with the change that it offers, its records and its findings. */
export function CauseDetails({ cause }: { cause: Cause }) {
  const federation = useFederation();
  return (
    <>
      <Section>
        <Notice severity={cause.severity} text={cause.message} />
      </Section>
      {cause.is_untried ? <Untried cause={cause} /> : <Offer cause={cause} change={cause.change} />}
      <ListSection
        title="Go to"
        items={cause.records}
        show={({ id, text }) =>
          addressOf(federation, id) ? (
            <Link
              key={id}
              className="record-link"
              onClick={() => showRecord(federation, id, cause.code)}
            >
              <Prose text={text} />
            </Link>
          ) : (
            <Prose key={id} text={text} />
          )
        }
      />
      <Findings cause={cause} />
    </>
  );
}

function Offer({ cause, change }: { cause: Cause; change: OfferedChange | null }) {
  if (!change) {
    return (
      <Section title="What to do">
        <Prose text={cause.hint} />
      </Section>
    );
  }
  const { text, steps, result, access, opened, opens } = change;
  const confirm = () =>
    confirmEdit({
      edit: { edit: "batch", summary: text, edits: steps },
      title: "Make this change?",
      text: `${text}. You can undo this.`,
      label: "Make the change",
    });
  return (
    <Section title="Tried on a copy">
      <strong>{text}.</strong>
      <p>{result}</p>
      <p>{access}</p>
      {opened.length > 0 && (
        <Notice severity={opens.errors > 0 ? "error" : "warning"} text={`It opens: ${opened[0]}`} />
      )}
      <div className="row">
        <Button look="primary" onClick={confirm}>
          Make this change…
        </Button>
      </div>
      <p className="muted">
        <Prose text={`In general: ${cause.hint}`} />
      </p>
    </Section>
  );
}

/** Several rows together may take a minute to try, so that waits to be asked for. */
function Untried({ cause }: { cause: Cause }) {
  const [isWanted, setWanted] = useState(!cause.is_joint);
  if (isWanted) return <Trying cause={cause} />;
  return (
    <Section title="Not tried yet">
      <Prose text={cause.hint} />
      <div className="row">
        <Button onClick={() => setWanted(true)}>Find a change</Button>
      </div>
    </Section>
  );
}

function Trying({ cause }: { cause: Cause }) {
  const asked = useAsk("try_cause", cause.key);
  if (asked.failure) return <FailureView {...asked} />;
  if (asked.answer !== undefined && !asked.stale)
    return <Offer cause={cause} change={asked.answer} />;
  return (
    <Section>
      <Working text="Trying changes on a copy…" />
    </Section>
  );
}

function Findings({ cause }: { cause: Cause }) {
  const asked = useFindings({}, cause.key);
  const entry = (finding: Finding, index: number) => (
    <EntryButton key={index} onClick={() => showFinding(finding)}>
      <SeverityIcon severity={finding.severity} />
      <Prose text={finding.message} />
    </EntryButton>
  );
  const showAll = () => navigate({ place: "access", tab: "findings", cause: cause.key });
  return (
    <Section
      title={`Its ${count(cause.findings, "finding")}`}
      tools={cause.findings > FIRST_FINDINGS && <Link onClick={showAll}>Show all</Link>}
    >
      <AnswerView asked={asked}>
        {(page) => page?.findings.slice(0, FIRST_FINDINGS).map(entry)}
      </AnswerView>
    </Section>
  );
}
