import { Field } from "../../kit/inputs";
import { AimPicker } from "../records/RecordPicker";
import { CallerPicker } from "./CallerPicker";
import { changeDraft, useDraft } from "./trial";
export function CallFields() {
  return (
    <>
      <Field label="Caller">
        <CallerPicker />
      </Field>
      <Field label="Calls">
        <AimPicker value={useDraft().aim} onChange={(aim) => changeDraft({ aim })} />
      </Field>
    </>
  );
}
