import { Lightbulb } from "lucide-react";
import { Button, EntryButton, IconButton } from "../../kit/Button";
import { CappedList } from "../../kit/Capped";
import { FailureView } from "../../kit/FailureView";
import { Inspector, ListSection, Section } from "../../kit/layout";
import { Badge, Notice, ProseList } from "../../kit/notices";
import { count } from "../../kit/text";
import { Effect } from "./Effect";
import { LineChips } from "./LineChips";
import type { Editor } from "./useEditor";
import type { Suggested } from "./useSuggestions";

interface Props {
  editor: Editor;
  suggestion: Suggested;
}

export function SuggestionInspector({ editor, suggestion }: Props) {
  const rivals = editor.suggestions
    .at({ side: "local", term: { attribute: suggestion.local_id, value: null } })
    .filter((other) => other !== suggestion);
  return (
    <Inspector title={suggestion.whole.text} footer={<Effect editor={editor} />}>
      <SuggestionSection editor={editor} suggestion={suggestion} />
      <SuggestionList editor={editor} title="Or else" suggestions={rivals} />
    </Inspector>
  );
}

/** What accepting would draw, why, and at what risk. */
export function SuggestionSection({ editor, suggestion }: Props) {
  const { drawn, whole, reasons, note, escalations } = suggestion;
  const escalates = escalations.length > 0;
  return (
    <Section title="Suggested" tools={<Lightbulb className="faint" />}>
      <CappedList
        items={drawn.length > 0 ? drawn : [whole]}
        show={(line) => <LineChips key={line.text} line={line} />}
      />

      {drawn.some(({ ends }) => ends?.[0].value === null) && (
        <p className="help">Every value would be copied as it is, both ways.</p>
      )}
      <ul className="reasons stack tight muted" aria-label="Reasons">
        {reasons.map((reason) => (
          <li key={reason}>{reason}</li>
        ))}
      </ul>
      {note && <Notice severity="note">{note}</Notice>}
      {escalates && (
        <Notice severity="error">
          <strong>This would open an escalation</strong>
          <ProseList texts={escalations} />
        </Notice>
      )}
      <div className="row">
        {drawn.length === 0 ? (
          <p className="muted">Draw the lines between their values yourself.</p>
        ) : (
          <Button
            look={escalates ? "danger" : "primary"}
            disabled={!editor.suggestions.mayAccept(suggestion)}
            onClick={() => editor.accept(suggestion)}
          >
            {escalates ? "Accept anyway" : "Accept"}
          </Button>
        )}
        {drawn.length > 0 && !escalates && (
          <span className="help">
            or press <kbd>A</kbd>
          </span>
        )}
      </div>
    </Section>
  );
}

export function SuggestionList(props: { editor: Editor; title: string; suggestions: Suggested[] }) {
  const { editor, title, suggestions } = props;
  return (
    <ListSection
      title={title}
      items={suggestions}
      show={({ whole, reasons, escalations }) => (
        <EntryButton
          className="suggestion"
          key={whole.key}
          onClick={() => editor.select({ line: whole.key })}
        >
          <span className="stack tight grow">
            <LineChips line={whole} />
            <span className="help">{reasons[0]}</span>
          </span>
          {escalations.length > 0 && <Badge tone="error">escalation</Badge>}
        </EntryButton>
      )}
    />
  );
}

export function SuggestionsToggle({ editor: { owners, suggestions } }: { editor: Editor }) {
  if (owners.other !== null) return null;
  return (
    <IconButton
      icon={Lightbulb}
      label="Suggestions"
      aria-pressed={suggestions.isShown}
      onClick={suggestions.toggle}
    />
  );
}

/** The best for each attribute. */
export function AllSuggestions({ editor }: { editor: Editor }) {
  const { asked, best, isShown } = editor.suggestions;
  if (isShown && asked.failure) return <FailureView {...asked} />;
  return (
    <SuggestionList editor={editor} title={count(best.length, "suggestion")} suggestions={best} />
  );
}
