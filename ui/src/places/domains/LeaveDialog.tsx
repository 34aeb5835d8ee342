import type { Id, LeavingPlan } from "../../backend";
import { Capped } from "../../kit/Capped";
import { Dialog } from "../../kit/Dialog";
import { Field } from "../../kit/inputs";
import { Notices, ProseList } from "../../kit/notices";
import { showToast } from "../../kit/toast";
import { EffectView } from "../../shared/access/EffectView";
import { UseEntry } from "../../shared/records/Uses";
import { AnswerView } from "../../workspace/AnswerView";
import { commit } from "../../workspace/edits";
import { useWorkspace } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";

export function LeaveDialog({ domain, name }: { domain: Id; name: string }) {
  const { revision } = useWorkspace();
  const asked = useAsk("leaving_plan", domain);

  async function run() {
    await commit("leave", [domain, revision]);
    showToast({ text: `${name} has left. Export a bundle to tell the other members` });
  }

  return (
    <Dialog
      wide
      title={`Let ${name} leave the federation?`}
      text="All its records go, and the proposals that were exchanged with it cannot count again. You can undo this."
      action={{ label: "Let it leave", danger: true, run, disabled: !asked.answer || asked.stale }}
    >
      <AnswerView asked={asked}>
        {(plan) => (
          <div className="stack">
            <Consequences plan={plan} domain={domain} />
            <div className="card">
              <EffectView asked={{ ...asked, answer: plan.effect }} />
            </div>
          </div>
        )}
      </AnswerView>
    </Dialog>
  );
}

function Consequences({ plan, domain }: { plan: LeavingPlan; domain: Id }) {
  const others = plan.uses.filter((use) => use.domain !== domain || use.noun === "agreement");
  const groups = [
    { title: "Goes with it", items: others.filter((use) => use.goes_too) },
    {
      title: "Kept, without the parts that mention it",
      items: others.filter((use) => !use.goes_too),
    },
  ];
  return (
    <>
      <Notices severity="warning" texts={plan.warnings} />
      {plan.withdrawn.length > 0 && (
        <Field label="Withdrawn">
          <ProseList texts={plan.withdrawn} />
        </Field>
      )}
      {groups
        .filter(({ items }) => items.length > 0)
        .map(({ title, items }) => (
          <Field key={title} label={title}>
            <Capped items={items} show={(use) => <UseEntry key={use.id} use={use} />} />
          </Field>
        ))}
    </>
  );
}
