import { ArrowUpRight, Spline } from "lucide-react";
import type { Ref } from "react";
import type { Need } from "../../backend";
import { Button, EntryButton, IconButton } from "../../kit/Button";
import { CappedList } from "../../kit/Capped";
import { DialogButton } from "../../kit/Dialog";
import { Inspector, ListSection, Section } from "../../kit/layout";
import { SeverityIcon } from "../../kit/notices";
import { Uri } from "../../kit/Uri";
import { ValuesDialog } from "../../shared/attributes/Values";
import { ROWS } from "../../shared/importing/defaults";
import { ImportButton } from "../../shared/importing/startImport";
import { ConditionPicker } from "../../shared/records/ConditionPicker";
import { DomainName } from "../../shared/records/DomainMark";
import { navigate, reveal } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { termOf } from "../../workspace/terms";
import { Effect, Escalations } from "./Effect";
import { LineChips } from "./LineChips";
import { LineInspector } from "./LineInspector";
import { NotAgreed } from "./NotAgreed";
import {
  AllSuggestions,
  SuggestionInspector,
  SuggestionList,
  SuggestionSection,
} from "./Suggestions";
import type { Editor } from "./useEditor";
import type { Handle } from "./useLineDrag";

interface Props {
  editor: Editor;
  /** The "Map to…" button, which Enter on the canvas presses. */
  mapTo: Ref<HTMLButtonElement>;
}

export function MappingInspector({ editor, mapTo }: Props) {
  if (editor.line) return <LineInspector editor={editor} line={editor.line} />;
  if (editor.suggestion)
    return <SuggestionInspector editor={editor} suggestion={editor.suggestion} />;
  if (editor.handle) return <TermInspector editor={editor} handle={editor.handle} mapTo={mapTo} />;
  return <Guide editor={editor} />;
}

function Guide({ editor }: { editor: Editor }) {
  const federation = useFederation();
  const [local, other] = [
    federation.nameOf(editor.owners.local),
    federation.nameOf(editor.owners.other),
  ];
  const partners = federation.partnersOf(editor.owners.local);
  return (
    <Inspector title={`${local} and ${other}`} footer={<Effect editor={editor} />}>
      <Escalations editor={editor} />
      <NotAgreed editor={editor} />
      <Needs needs={editor.needs} />
      <AllSuggestions editor={editor} />
      <ListSection
        title={`Agreements of ${local}`}
        items={partners}
        show={(partner) => (
          <EntryButton
            key={partner}
            aria-current={partner === editor.owners.other}
            onClick={() => navigate({ place: "mappings", partner })}
          >
            <DomainName id={partner} />
          </EntryButton>
        )}
      />
      <Section title="How to map">
        <p className="muted">
          Drag from a value to a value to translate it, or from an attribute to an attribute to copy
          every value as it is.
        </p>
        <p className="muted">
          <strong>Outbound</strong> says what people of {local} are in {other}.{" "}
          <strong>Inbound</strong> says what callers become in {local}. What no line carries does
          not cross.
        </p>
        <p className="muted">
          From the keyboard, move with the arrows and press <kbd>Enter</kbd> to map.
        </p>
        {editor.owners.other === null && (
          <div className="row">
            <ImportButton owner={editor.owners.local} readings={ROWS} label="Import a table…" />
          </div>
        )}
      </Section>
    </Inspector>
  );
}

function TermInspector({ editor, handle, mapTo }: Props & { handle: Handle }) {
  const federation = useFederation();
  const attribute = federation.get("attribute", handle.term.attribute);
  if (!attribute) return null;
  const side = handle.side === "local" ? "other" : "local";
  return (
    <Inspector
      title={federation.termText(handle.term)}
      footer={<Effect editor={editor} />}
      tools={
        <IconButton
          icon={ArrowUpRight}
          label={`Open ${attribute.name}`}
          onClick={() => reveal(attribute.id)}
        />
      }
    >
      <Section>
        <Uri text={attribute.uri} copyable />
        <div className="row">
          <ConditionPicker
            owner={editor.owners[side]}
            shape="term"
            onPick={(picked) => editor.connect(handle, { side, term: termOf(picked) })}
          >
            <Button ref={mapTo} icon={Spline}>
              Map to…
            </Button>
          </ConditionPicker>
          <DialogButton dialog={<ValuesDialog attribute={attribute} />}>
            {attribute.values ? "Add values…" : "List its values…"}
          </DialogButton>
        </div>
      </Section>
      <Needs needs={editor.needsOf(handle.term, true)} />
      {editor.offered && <SuggestionSection editor={editor} suggestion={editor.offered} />}
      <SuggestionList
        editor={editor}
        title="Or else"
        suggestions={editor.suggestions.at(handle).slice(1)}
      />
      <Section title="Lines">
        {editor.highlighted.size === 0 && <p className="faint">None, so it does not cross.</p>}
        <CappedList
          items={[...editor.highlighted]}
          show={(line) => (
            <EntryButton key={line.key} onClick={() => editor.select({ line: line.key })}>
              <LineChips line={line} />
            </EntryButton>
          )}
        />
      </Section>
    </Inspector>
  );
}

function Needs({ needs }: { needs: Need[] }) {
  const federation = useFederation();
  return (
    <ListSection
      title="Needed, and not supplied"
      items={needs}
      show={({ service, attribute, uri, value, optional }, index) => (
        <EntryButton key={index} onClick={() => reveal(service)}>
          <SeverityIcon severity={optional ? "warning" : "error"} />
          <span className="stack tight grow">
            {attribute === null ? (
              <Uri text={uri} />
            ) : (
              <strong>{federation.termText({ attribute, value })}</strong>
            )}
            <span className="muted">
              {optional ? "Optional in" : "Demanded by"} {federation.nameOf(service)}
              {attribute === null && ", and not declared"}
            </span>
          </span>
        </EntryButton>
      )}
    />
  );
}
