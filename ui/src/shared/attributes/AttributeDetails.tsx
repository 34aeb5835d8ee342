import { EditableField } from "../../kit/Editable";
import { Check, SegmentedField } from "../../kit/inputs";
import { Section } from "../../kit/layout";
import { report } from "../../kit/toast";
import { update, updating } from "../../workspace/edits";
import type { Stored } from "../../workspace/federation";
import { confirmIfNeeded } from "../records/confirm";
import { Uses } from "../records/Uses";
import { Deprecations } from "./Deprecations";
import { SOURCES, TYPES } from "./options";
import { Values } from "./Values";

const KNOWN_BY_URI =
  "Contracts and tokens know it by its URI. Those that name the old one no longer mean it.";
const IDENTITY =
  "While no rule or row reads a name or an address, coming home with another is only a note.";
const SCOPED = "A scoped value leaves a domain only if it ends in @ and one of its scopes.";

export function AttributeDetails({ attribute }: { attribute: Stored<"attribute"> }) {
  const change = (fields: Partial<typeof attribute>) => update(attribute, fields);
  // Contracts and tokens know an attribute by these, so they can decide who gets in.
  const redefine = (what: string, fields: Partial<typeof attribute>, text?: string) =>
    confirmIfNeeded({
      edit: updating(attribute, fields),
      title: `Change the ${what} of ${attribute.name}?`,
      text,
      label: `Change the ${what}`,
    });
  return (
    <>
      <Section>
        <EditableField label="Name" value={attribute.name} save={(name) => change({ name })} />
        <EditableField
          label="URI"
          className="mono"
          title={attribute.uri}
          value={attribute.uri}
          save={(uri) => redefine("URI", { uri }, `It becomes ${uri}. ${KNOWN_BY_URI}`)}
        />
        <SegmentedField
          label="Type"
          options={TYPES}
          value={attribute.type}
          onChange={(type) => report(() => redefine("type", { type }))}
        />

        {attribute.owner !== null && (
          <SegmentedField
            label="Comes from"
            options={SOURCES}
            value={attribute.source}
            onChange={(source) => report(() => redefine("source", { source }))}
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
        <Check
          checked={attribute.purpose === "identity"}
          onChange={(is) =>
            report(() => redefine("purpose", { purpose: is ? "identity" : undefined }, IDENTITY))
          }
        >
          Only says who someone is
        </Check>
        {attribute.owner === null && attribute.type === "text" && (
          <Check
            checked={attribute.scoped ?? false}
            onChange={(scoped) => report(() => redefine("scoping", { scoped }, SCOPED))}
          >
            Scoped: each domain may send only its own
          </Check>
        )}
      </Section>
    </>
  );
}
