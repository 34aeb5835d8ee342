import { skipToken } from "@tanstack/react-query";
import { useMemo, useState } from "react";
import type { Id, ValueFate } from "../../backend";
import { CappedList } from "../../kit/Capped";
import { FailureView } from "../../kit/FailureView";
import { TextField } from "../../kit/inputs";
import { count } from "../../kit/text";
import type { Stored } from "../../workspace/federation";
import { useFederation } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";

interface PatternTrialProps {
  row: Stored<"row">;
  /** The index of the condition. */
  condition: number;
  attribute: Id;
}

/** Which known values meet one of a row's conditions, and a box to try another. */
export function PatternTrial({ row, condition, attribute }: PatternTrialProps) {
  const federation = useFederation();
  const values = useMemo(() => {
    const held = federation
      .all("user")
      .flatMap(({ holds }) => holds.filter((claim) => claim.attribute === attribute));
    return [...new Set([...federation.valuesOf(attribute), ...held.map(({ value }) => value)])];
  }, [federation, attribute]);
  const [typed, setTyped] = useState("");
  const known = useAsk("try_values", { row: row.id, condition, values });
  const tried = useAsk(
    "try_values",
    typed ? { row: row.id, condition, values: [typed] } : skipToken,
  );
  const met = values.flatMap((value, index) => {
    const fate = known.answer?.[index];
    return fate && fate.fate !== "fails" ? [{ value, fate }] : [];
  });
  const name = federation.nameOf(attribute);
  const [fate] = tried.answer ?? [];
  return (
    <div className="stack tight pattern-trial">
      <FailureView {...(known.failure ? known : tried)} />
      {known.answer && values.length > 0 && (
        <p className="muted">
          Takes {met.length} of {count(values.length, "known value")} of {name}.
        </p>
      )}
      <CappedList
        items={met}
        show={({ value, fate }) => (
          <p key={value} className="mono">
            {value}
            {fate.fate === "copied" && fate.as !== value && ` → ${fate.as}`}
            {fate.fate === "dropped" && <span className="muted"> (dropped)</span>}
          </p>
        )}
      />
      <TextField label={`Try a value of ${name}`} value={typed} onChange={setTyped} />
      <p role="status">{fate && sentenceOf(fate, federation.nameOf(row.grant.attribute))}</p>
    </div>
  );
}

function sentenceOf(fate: ValueFate, granted: string): string {
  switch (fate.fate) {
    case "fails":
      return "It does not match.";
    case "meets":
      return "It matches.";
    case "copied":
      return `It matches, and is granted as ${granted}=${fate.as}.`;
    case "dropped":
      return fate.as
        ? `It matches, but ${granted} does not allow ${fate.as}: nothing is granted.`
        : "It matches, but nothing is left of it: nothing is granted.";
  }
}
