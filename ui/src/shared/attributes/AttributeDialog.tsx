import { useState } from "react";
import type { Id, Source, ValueType } from "../../backend";
import { Dialog } from "../../kit/Dialog";
import { LinesField, SegmentedField, TextField } from "../../kit/inputs";
import { nonEmptyLines } from "../../kit/text";
import { add } from "../../workspace/edits";
import { select } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { SOURCES, TYPES } from "./options";

export function AttributeDialog(props: { owner: Id | null; source?: Source }) {
  const { owner } = props;
  const ownerName = useFederation().nameOf(owner);
  const [name, setName] = useState("");
  const [uri, setUri] = useState("");
  const [listed, setListed] = useState("");
  const [type, setType] = useState<ValueType>("text");
  const [source, setSource] = useState(props.source ?? "user");

  async function create() {
    const values = listed.trim() ? nonEmptyLines(listed) : null;
    select(
      await add({
        kind: "attribute",
        owner,
        name,
        uri,
        type,
        source,
        values,
        label: null,
        description: null,
      }),
    );
  }

  return (
    <Dialog
      title={owner === null ? "New federated attribute" : `New attribute of ${ownerName}`}
      action={{ label: "Add attribute", run: create }}
    >
      <TextField label="Name" value={name} onChange={setName} />
      <TextField
        label="URI"
        className="mono"
        placeholder="Optional"
        help="How contracts and tokens name it. Left empty, one is made from the name."
        value={uri}
        onChange={setUri}
      />
      <LinesField
        label="Values"
        placeholder="One on each line"
        help="Left empty, it takes any value."
        value={listed}
        onChange={setListed}
      />
      <div className="row spread">
        <SegmentedField label="Type" options={TYPES} value={type} onChange={setType} />

        {owner !== null && (
          <SegmentedField
            label="Comes from"
            options={SOURCES}
            value={source}
            onChange={setSource}
          />
        )}
      </div>
    </Dialog>
  );
}
