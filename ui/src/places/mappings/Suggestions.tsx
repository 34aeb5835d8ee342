import { Lightbulb } from "lucide-react";
import { Button, IconButton } from "../../kit/Button";
import { Capped } from "../../kit/Capped";
import { Inspector, Section } from "../../kit/layout";
import { Badge, Notice, Prose } from "../../kit/notices";
import { count } from "../../kit/text";
import { Unanswered } from "../../workspace/Unanswered";
import { Effect } from "./Effect";
import type { Board } from "./useBoard";
import type { Suggested } from "./useSuggestions";
import { WireChips } from "./WireChips";

interface Props {
  board: Board;
  suggestion: Suggested;
}

export function SuggestionInspector({ board, suggestion }: Props) {
  const rivals = board.suggestions
    .at({ side: "local", term: { attribute: suggestion.local_id, value: null } })
    .filter((other) => other !== suggestion);
  return (
    <Inspector title={suggestion.whole.text} footer={<Effect board={board} />}>
      <SuggestionSection board={board} suggestion={suggestion} />
      <SuggestionList board={board} title="Or else" suggestions={rivals} />
    </Inspector>
  );
}

/** What accepting would draw, why, and at what risk. */
export function SuggestionSection({ board, suggestion }: Props) {
  const { wires, whole, reasons, note, escalations } = suggestion;
  const escalates = escalations.length > 0;
  return (
    <Section title="Suggested" tools={<Lightbulb className="faint" />}>
      <div className="stack tight">
        <Capped
          items={wires.length > 0 ? wires : [whole]}
          show={(wire) => <WireChips key={wire.text} wire={wire} />}
        />
      </div>
      {wires.some(({ ends }) => ends?.[0].value === null) && (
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
          <Capped items={escalations} show={(text, index) => <Prose key={index} text={text} />} />
        </Notice>
      )}
      <div className="row">
        {wires.length === 0 ? (
          <p className="muted">Draw the lines between their values yourself.</p>
        ) : (
          <Button
            look={escalates ? "danger" : "primary"}
            disabled={!board.suggestions.mayAccept(suggestion)}
            onClick={() => board.accept(suggestion)}
          >
            {escalates ? "Accept anyway" : "Accept"}
          </Button>
        )}
        {wires.length > 0 && !escalates && (
          <span className="help">
            or press <kbd>A</kbd>
          </span>
        )}
      </div>
    </Section>
  );
}

export function SuggestionList(props: { board: Board; title: string; suggestions: Suggested[] }) {
  const { board, title, suggestions } = props;
  if (suggestions.length === 0) return null;
  return (
    <Section title={title}>
      <div className="stack tight">
        <Capped
          items={suggestions}
          show={({ whole, reasons, escalations }) => (
            <button
              type="button"
              className="entry suggestion"
              key={whole.key}
              onClick={() => board.select({ wire: whole.key })}
            >
              <span className="stack tight grow">
                <WireChips wire={whole} />
                <span className="help">{reasons[0]}</span>
              </span>
              {escalations.length > 0 && <Badge tone="error">escalation</Badge>}
            </button>
          )}
        />
      </div>
    </Section>
  );
}

export function SuggestionsToggle({ board: { owners, suggestions } }: { board: Board }) {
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
export function AllSuggestions({ board }: { board: Board }) {
  const { asked, best, isShown } = board.suggestions;
  if (isShown && asked.failure) return <Unanswered {...asked} />;
  return (
    <SuggestionList board={board} title={count(best.length, "suggestion")} suggestions={best} />
  );
}
