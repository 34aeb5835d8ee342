import { CircleCheck, CircleHelp, CircleX, Wrench } from "lucide-react";
import type { ReactNode } from "react";
import type { Decision, Denial, Fix, Trial } from "../../backend";
import { Button } from "../../kit/Button";
import { Capped } from "../../kit/Capped";
import { Section } from "../../kit/layout";
import { Notice, Prose } from "../../kit/notices";
import { count } from "../../kit/text";
import { AnswerView } from "../../workspace/AnswerView";
import { useFederation } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";
import { confirmEdit } from "../records/confirm";
import { RowLinks } from "../records/Token";
import { HopStep } from "./HopStep";

const VERDICTS = {
  permit: { title: "Permitted", Icon: CircleCheck },
  deny: { title: "Denied", Icon: CircleX },
  unknown: { title: "Not known", Icon: CircleHelp },
  incomplete: { title: "Not known: the search hit a limit", Icon: CircleHelp },
};

const AFTER_FIXING = {
  permit: "Tried: the whole call is then permitted.",
  unknown: "Tried: nothing that is known then stops the call.",
  deny: "It may not be enough.",
};

export function Explained({ trial }: { trial: Trial }) {
  return (
    <AnswerView asked={useAsk("decide", trial)}>
      {(decision) => <Explanation decision={decision} />}
    </AnswerView>
  );
}

/** A decision, hop by hop. Its children are buttons that act on it. */
export function Explanation({ decision, children }: { decision: Decision; children?: ReactNode }) {
  const { hops, denial, derived_by } = decision;
  const verdict = decision.incomplete ? "incomplete" : decision.decision;
  const { title, Icon } = VERDICTS[verdict];
  return (
    <>
      <Section>
        <div className={`verdict ${verdict}`} role="status">
          <Icon />
          <div className="stack tight grow">
            <strong>{title}</strong>
            <Prose text={decision.summary} />
          </div>
        </div>
        {denial?.near_misses.map((text) => (
          <Notice severity="warning" key={text} text={text} />
        ))}
        {children && <div className="row wrap">{children}</div>}
      </Section>
      <Section title="Hop by hop">
        <div className="steps">
          <Capped
            items={hops}
            show={(hop, index) => (
              <HopStep key={index} hop={hop} number={index + 1}>
                {index === 0 && derived_by.length > 0 && <RowLinks rows={derived_by} />}
              </HopStep>
            )}
          />
        </div>
      </Section>
      {denial && <Fixes denial={denial} />}
    </>
  );
}

function Fixes({ denial }: { denial: Denial }) {
  const federation = useFederation();
  const addRows = ({ rows, opens }: Fix) =>
    confirmEdit({
      edit: {
        edit: "batch",
        summary: `Add ${rows.map((row) => `row ${federation.rowText(row)}`).join(" and ")}`,
        edits: rows.map((row) => ({ edit: "add", record: { kind: "row", ...row } })),
      },
      title: `Add ${count(rows.length, "row")}?`,
      text: "Others with the same claims get in too.",
      label: opens.length > 0 ? "Add anyway" : "Add",
    });
  if (denial.mends.length === 0) return null;
  return (
    <Section title="What would fix it">
      {denial.mends.map((fix) => (
        <div className="row wrap fix" key={fix.text}>
          <div className="stack tight">
            <Prose text={fix.text} />
            <span className="help">
              {AFTER_FIXING[fix.decision ?? "deny"]}
              {fix.rows.length > 0 && " Others with the same claims get in too."}
            </span>
            {fix.opens[0] && (
              <Notice severity="error">
                <strong>This would open {count(fix.opens.length, "error")}</strong>
                <Prose text={fix.opens[0]} />
              </Notice>
            )}
          </div>
          {fix.rows.length > 0 && (
            <Button icon={Wrench} onClick={() => addRows(fix)}>
              Add {count(fix.rows.length, "row")}…
            </Button>
          )}
        </div>
      ))}
    </Section>
  );
}
