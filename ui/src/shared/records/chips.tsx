import { ArrowRight, X } from "lucide-react";
import { Fragment } from "react";
import type { Claim, Condition, Id, Row, Term } from "../../backend";
import { IconButton } from "../../kit/Button";
import { visible } from "../../kit/visible";
import { useFederation } from "../../workspace/store";
import { asCondition, templateText, testText } from "../../workspace/terms";
import { useDomainColour } from "./DomainMark";

export function Chip({ condition, onRemove }: { condition: Condition; onRemove?: () => void }) {
  const attribute = useFederation().get("attribute", condition.attribute);
  return (
    <NamedChip
      owner={attribute?.owner ?? null}
      name={attribute?.name ?? ""}
      rest={testText(condition.test)}
      onRemove={onRemove}
    />
  );
}

interface NamedChipProps {
  owner: Id | null;
  name: string;
  /** What follows the attribute's name. */
  rest: string;
  uri?: string;
  onRemove?: () => void;
}

/** A chip for a claim that need not be in the workspace. */
export function NamedChip({ owner, uri, onRemove, ...text }: NamedChipProps) {
  // The space before `like` or `as` is no part of a value.
  const gap = text.rest.startsWith(" ") ? " " : "";
  const [name, rest] = [visible(text.name), gap + visible(text.rest.slice(gap.length))];
  const title = `${name}${rest} (${useFederation().nameOf(owner)})`;
  return (
    <span className="chip" title={uri ? `${title}\n${uri}` : title} {...useDomainColour(owner)}>
      <span className="clip">
        <span className={rest ? "muted" : undefined}>{name}</span>
        {rest}
      </span>
      {onRemove && <IconButton icon={X} label={`Remove ${name}${rest}`} onClick={onRemove} />}
    </span>
  );
}

export function TermChip({ term }: { term: Term | Claim }) {
  return <Chip condition={asCondition(term)} />;
}

export function GrantChip({ row: { grant, value } }: { row: Pick<Row, "grant" | "value"> }) {
  const attribute = useFederation().get("attribute", grant.attribute);
  if (!value || !attribute) return <TermChip term={grant} />;
  return <NamedChip owner={attribute.owner} name={attribute.name} rest={templateText(value)} />;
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
      <GrantChip row={row} />
    </span>
  );
}
