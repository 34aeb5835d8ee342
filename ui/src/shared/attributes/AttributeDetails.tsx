import { EditableField } from "../../kit/Editable";
import { SegmentedField } from "../../kit/inputs";
import { Section } from "../../kit/layout";
import { report } from "../../kit/toast";
import { update } from "../../workspace/edits";
import type { Stored } from "../../workspace/federation";
import { Uses } from "../records/Uses";
import { Deprecations } from "./Deprecations";
import { SOURCES, TYPES } from "./options";
import { Values } from "./Values";

export function AttributeDetails({ attribute }: { attribute: Stored<"attribute"> }) {
  const change = (fields: Partial<typeof attribute>) => update(attribute, fields);
  return (
    <>
      <Section>
        <EditableField label="Name" value={attribute.name} save={(name) => change({ name })} />
        <EditableField
          label="URI"
          className="mono"
          title={attribute.uri}
          value={attribute.uri}
          save={(uri) => change({ uri })}
        />
        <SegmentedField
          label="Type"
          options={TYPES}
          value={attribute.type}
          onChange={(type) => report(() => change({ type }))}
        />

        {attribute.owner !== null && (
          <SegmentedField
            label="Comes from"
            options={SOURCES}
            value={attribute.source}
            onChange={(source) => report(() => change({ source }))}
          />
        )}
      </Section>
      <Values attribute={attribute} />
      {attribute.owner === null && <Deprecations attribute={attribute} />}
      <Uses id={attribute.id} />
      <Section>
        <EditableField
          label="Label"
          placeholder="Optional"
          value={attribute.label ?? ""}
          save={(text) => change({ label: text || null })}
        />
        <EditableField
          label="Description"
          placeholder="Optional"
          value={attribute.description ?? ""}
          save={(text) => change({ description: text || null })}
        />
      </Section>
    </>
  );
}
