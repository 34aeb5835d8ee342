import { Link } from "../../kit/Button";
import { EditableList } from "../../kit/Editable";
import { Field } from "../../kit/inputs";
import { report } from "../../kit/toast";
import { update } from "../../workspace/edits";
import type { Stored } from "../../workspace/federation";
import { useFederation } from "../../workspace/store";

/** A service's actions. Its contract's operations stand until it lists its own. */
export function ActionList({ service }: { service: Stored<"service"> }) {
  const actions = useFederation().viewOf(service.id)?.actions ?? [];
  const save = (actions: string[] | null) => update(service, { actions });

  function rename(old: string, name: string) {
    const renamed = <T extends string | null>(action: T) => (action === old ? name : action);
    return update(service, {
      actions: actions.map(renamed),
      permit: service.permit.map((rule) => ({ ...rule, action: renamed(rule.action) })),
      calls: service.calls.map((call) => ({ ...call, on: renamed(call.on) })),
    });
  }

  const help =
    service.actions === null ? (
      "These are its contract's operations."
    ) : (
      <Link onClick={() => report(() => save(null))}>Use its contract's operations</Link>
    );
  return (
    <Field label="Actions" help={service.contract !== null && help}>
      <EditableList
        noun="an action"
        items={actions}
        add={(name) => save([...actions, name])}
        change={rename}
        remove={(gone) => report(() => save(actions.filter((action) => action !== gone)))}
      />
    </Field>
  );
}
