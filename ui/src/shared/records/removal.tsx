import { useState } from "react";
import { asFailure, type Dependent, type Edit, type Id } from "../../backend";
import { Capped } from "../../kit/Capped";
import { Dialog, showDialog } from "../../kit/Dialog";
import { count } from "../../kit/text";
import { report } from "../../kit/toast";
import { apply, commit } from "../../workspace/edits";
import { useWorkspace } from "../../workspace/store";
import { UseEntry } from "./Uses";

type Removal = Extract<Edit, { cascade: boolean }>;

export function remove(id: Id, name: string) {
  return removeOrAsk({ edit: "remove", id, cascade: false }, name);
}

export function removeValue(attribute: Id, value: string) {
  return removeOrAsk({ edit: "remove-value", attribute, value, cascade: false }, value);
}

/** What nothing uses goes at once, since it can be undone. Otherwise its users are listed first. */
function removeOrAsk(removal: Removal, name: string) {
  return report(async () => {
    try {
      await apply(removal);
    } catch (thrown) {
      const { code, uses } = asFailure(thrown);
      if (code !== "in-use") throw thrown;
      showDialog(<InUse removal={removal} name={name} uses={uses} />);
    }
  });
}

function InUse({ removal, name, uses }: { removal: Removal; name: string; uses: Dependent[] }) {
  const [seen] = useState(useWorkspace().revision);
  const run = () => commit("apply_as_seen", [{ ...removal, cascade: true }, seen]);
  const groups = [
    { title: "Deleted with it", items: uses.filter((use) => use.goes_too) },
    {
      title: "Kept, without the parts that mention it",
      items: uses.filter((use) => !use.goes_too),
    },
  ];
  return (
    <Dialog
      title={`Delete ${name}?`}
      text={`It is used in ${count(uses.length, "place")}. You can undo this.`}
      action={{ label: "Delete", danger: true, run }}
    >
      {groups
        .filter(({ items }) => items.length > 0)
        .map(({ title, items }) => (
          <div className="field" key={title}>
            <span className="field-label">{title}</span>
            <Capped items={items} show={(use) => <UseEntry key={use.id} use={use} />} />
          </div>
        ))}
    </Dialog>
  );
}
