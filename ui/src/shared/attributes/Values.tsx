import { useState } from "react";
import { Button, Link } from "../../kit/Button";
import { Dialog, showDialog } from "../../kit/Dialog";
import { EditableList } from "../../kit/Editable";
import { LinesField, SearchBox } from "../../kit/inputs";
import { Section } from "../../kit/layout";
import { matches, nonEmptyLines } from "../../kit/text";
import { report } from "../../kit/toast";
import { update, updating } from "../../workspace/edits";
import type { Stored } from "../../workspace/federation";
import { useFederation } from "../../workspace/store";
import { confirmIfNeeded } from "../records/confirm";
import { removeValue } from "../records/removal";
import { renameValue } from "./renaming";

type Props = { attribute: Stored<"attribute"> };

const SEARCH_FROM = 12;

export function Values({ attribute }: Props) {
  const { id, values } = attribute;
  const [query, setQuery] = useState("");
  const list = () => showDialog(<ValuesDialog attribute={attribute} />);
  const takeAny = () =>
    confirmIfNeeded({
      edit: updating(attribute, { values: null }),
      title: `Let ${attribute.name} take any value?`,
      text: "Its list goes, and rows that copy it then carry whatever comes.",
      label: "Take any value",
    });
  if (!values) {
    return (
      <Section title="Values">
        <p className="muted">It takes any value. List its values to map them one by one.</p>
        <Button onClick={list}>List its values…</Button>
      </Section>
    );
  }
  return (
    <Section title="Values">
      {(query || values.length >= SEARCH_FROM) && (
        <div className="row">
          <SearchBox label="Search values" value={query} onChange={setQuery} />
          <span className="faint">{values.length.toLocaleString("en")}</span>
        </div>
      )}
      <EditableList
        noun="a value"
        all={values}
        items={values.filter((value) => matches(query, value))}
        add={(value) => update(attribute, { values: [...values, value] })}
        change={(from, to) => renameValue({ attribute, from, to })}
        remove={(value) => removeValue(id, value)}
      />
      <div className="row spread">
        <Link onClick={list}>Add several…</Link>
        <Link onClick={() => report(takeAny)}>Take any value</Link>
      </div>
    </Section>
  );
}

export function ValuesDialog({ attribute }: Props) {
  const inUse = useFederation().valuesOf(attribute.id);
  const [text, setText] = useState(attribute.values ? "" : inUse.join("\n"));
  const added = nonEmptyLines(text);
  const run = () => update(attribute, { values: [...(attribute.values ?? []), ...added] });
  return (
    <Dialog
      title={`Values of ${attribute.name}`}
      text="Values are exact: case and spaces count, and commas do not split them."
      action={{ label: "Add values", disabled: added.length === 0, run }}
    >
      <LinesField label="Values" placeholder="One on each line" value={text} onChange={setText} />
    </Dialog>
  );
}
