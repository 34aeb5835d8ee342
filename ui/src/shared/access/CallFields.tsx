import { Field } from "../../kit/inputs";
import { ActionPicker } from "../records/RecordPicker";
import { CallerPicker } from "./CallerPicker";
import { changeDraft, useDraft } from "./callDraft";
export function CallFields() {
  return (
    <>
      <Field label="Caller">
        <CallerPicker />
      </Field>
      <Field label="Calls">
        <ActionPicker value={useDraft().target} onChange={(target) => changeDraft({ target })} />
      </Field>
    </>
  );
}
