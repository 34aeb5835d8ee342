import { useState } from "react";
import type { ImportPlan, PlanEffect, PlanItem } from "../../backend";
import { Capped } from "../../kit/Capped";
import { SearchBox, Segmented } from "../../kit/inputs";
import { Spacer } from "../../kit/layout";
import { Badge, Notice, ProseList } from "../../kit/notices";
import { matches } from "../../kit/text";
import { visible, visibleIn } from "../../kit/visible";

export const EFFECTS = {
  change: { label: "Change", tone: "warning" },
  add: { label: "Add", tone: "good" },
  remove: { label: "Remove", tone: "error" },
  skip: { label: "Skip", tone: undefined },
} as const;

/** What overwrites comes first, and what does nothing last. */
const ORDER: PlanEffect[] = ["remove", "change", "add", "skip"];

/** What an import would add, change and skip. */
export function PlanView({ plan }: { plan: ImportPlan }) {
  const [effect, setEffect] = useState<PlanEffect | "all">("all");
  const [query, setQuery] = useState("");
  const counts = { add: plan.added, change: plan.changed, skip: plan.skipped };
  const options = (["add", "change", "skip"] as const).map((value) => ({
    value,
    label: `${EFFECTS[value].label} ${counts[value].toLocaleString("en")}`,
  }));
  const shown = (effect === "all" ? ORDER : [effect]).flatMap((wanted) =>
    plan.items.filter((it) => it.effect === wanted && matches(query, it.kind, it.name, it.detail)),
  );
  return (
    <section className="stack plan" aria-label="What the import would do">
      {plan.notes.length > 0 && (
        <Notice severity="note">
          <ProseList texts={plan.notes} />
        </Notice>
      )}
      <div className="row">
        <Segmented
          label="Show"
          options={[{ value: "all", label: "All" }, ...options]}
          value={effect}
          onChange={setEffect}
        />
        <Spacer />
        <SearchBox label="Search the plan" value={query} onChange={setQuery} />
      </div>
      <div className="card plan-items">
        {shown.length === 0 && <p className="list-note">Nothing.</p>}
        <Capped items={shown} show={(item, index) => <Item key={index} item={item} />} />
      </div>
      {plan.added + plan.changed + plan.removed === 0 && (
        <p className="muted">There is nothing new to import.</p>
      )}
    </section>
  );
}

function Item({ item: { effect, kind, name, detail } }: { item: PlanItem }) {
  const { label, tone } = EFFECTS[effect];
  return (
    <div className="plan-item">
      <Badge tone={tone}>{label}</Badge>
      <span className="faint">{kind}</span>
      <span>
        <span className="name">{visible(name)}</span>{" "}
        <span className="muted">{visibleIn(detail)}</span>
      </span>
    </div>
  );
}
