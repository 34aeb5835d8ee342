import { asFailure, type Edit, type Id } from "../../backend";
import { report } from "../../kit/toast";
import { apply } from "../../workspace/edits";
import { confirmEdit } from "./confirm";

type Removal = Extract<Edit, { cascade: boolean }>;

export function remove(id: Id, name: string) {
  return removeOrAsk({ edit: "remove", id, cascade: false }, name);
}

export function removeValue(attribute: Id, value: string) {
  return removeOrAsk({ edit: "remove-value", attribute, value, cascade: false }, value);
}

/** What nothing uses goes at once, since it can be undone. Otherwise its effect is shown first. */
function removeOrAsk(removal: Removal, name: string) {
  return report(async () => {
    try {
      await apply(removal);
    } catch (thrown) {
      if (asFailure(thrown).code !== "in-use") throw thrown;
      confirmEdit({
        edit: { ...removal, cascade: true },
        title: `Delete ${name}?`,
        text: "It is in use, so more changes with it. You can undo this.",
        label: "Delete",
        danger: true,
      });
    }
  });
}
