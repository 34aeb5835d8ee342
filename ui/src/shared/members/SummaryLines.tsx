import { useState } from "react";
import { Capped } from "../../kit/Capped";
import { SearchBox } from "../../kit/inputs";
import { count, matches } from "../../kit/text";
import "./members.css";

/** More than show without scrolling. */
const MANY = 8;

/** A border summary in the core's words, in a box that keeps the buttons below it in view. */
export function SummaryLines({ lines }: { lines: string[] }) {
  const [query, setQuery] = useState("");
  if (lines.length === 0) return <p className="muted">It relays nothing, and sends nothing.</p>;
  const shown = lines.filter((line) => matches(query, line));
  const isLong = lines.length > MANY;
  return (
    <div className="stack tight">
      {(isLong || query) && (
        <div className="row spread">
          <span className="faint">{count(lines.length, "line")}</span>
          <SearchBox label="Search the summary" value={query} onChange={setQuery} />
        </div>
      )}
      <section
        className="card stack tight summary-lines"
        aria-label="Lines of the summary"
        tabIndex={isLong ? 0 : undefined}
      >
        {shown.length === 0 && <span className="faint">Nothing matches.</span>}
        <Capped
          items={shown}
          show={(line, index) => (
            <p key={index} className="summary-line">
              {line}
            </p>
          )}
        />
      </section>
      <span className="help">
        Relays: who comes in with the left side can go out with the right. Sends: what the domain's
        own people can go out with.
      </span>
    </div>
  );
}
