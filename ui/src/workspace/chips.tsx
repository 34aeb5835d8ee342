import { ArrowRight, X } from "lucide-react";
import { Fragment } from "react";
import type { Claim, Condition, Row, Term } from "../backend";
import { IconButton } from "../kit/Button";
import { useDomainColour } from "./DomainMark";
import { useFederation } from "./store";
import { asCondition, testText } from "./terms";

export function Chip({ condition, onRemove }: { condition: Condition; onRemove?: () => void }) {
  const federation = useFederation();
  const attribute = federation.get("attribute", condition.attribute);
  const text = federation.conditionText(condition);
  const title = `${text} (${federation.nameOf(attribute?.owner ?? null)})`;
  return (
    <span className="chip" title={title} {...useDomainColour(attribute?.owner)}>
      <span className="clip">
        <span className={condition.test.op === "any" ? undefined : "muted"}>{attribute?.name}</span>
        {testText(condition.test)}
      </span>
      {onRemove && <IconButton icon={X} label={`Remove ${text}`} onClick={onRemove} />}
    </span>
  );
}

export function TermChip({ term }: { term: Term | Claim }) {
  return <Chip condition={asCondition(term)} />;
}

/** Conditions that must all hold. */
export function Conjunction({ when, none = "always" }: { when: Condition[]; none?: string }) {
  if (when.length === 0) return <span className="muted">{none}</span>;
  return when.map((condition, index) => (
    <Fragment key={JSON.stringify(condition)}>
      {index > 0 && <span className="faint">and</span>}
      <Chip condition={condition} />
    </Fragment>
  ));
}

export function RowChips({ row }: { row: Row }) {
  return (
    <span className="row wrap">
      <Conjunction when={row.when} />
      <ArrowRight className="faint" role="img" aria-label="grants" />
      <TermChip term={row.grant} />
    </span>
  );
}
