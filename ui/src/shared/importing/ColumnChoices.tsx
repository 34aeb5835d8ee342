import { useState } from "react";
import type { ColumnChoice } from "../../backend";
import { Capped } from "../../kit/Capped";
import { Select } from "../../kit/inputs";

interface ColumnChoicesProps {
  /** An untitled column has an empty one. */
  titles: string[];
  /** What a column can be taken for. */
  meanings: string[];
  chosen: ColumnChoice[];
  /** Whether the import waits for an answer here. */
  isNeeded: boolean;
  onChange: (chosen: ColumnChoice[]) => void;
}

/** `A` for the first, `AA` for the 27th. */
function letters(index: number): string {
  const last = String.fromCharCode(65 + (index % 26));
  return index < 26 ? last : letters(Math.floor(index / 26) - 1) + last;
}

/** Which column of a table is which, where its titles do not say. */
export function ColumnChoices({
  titles,
  meanings,
  chosen,
  isNeeded,
  onChange,
}: ColumnChoicesProps) {
  // Once it has opened, it stays so while the answers change the plan.
  const [isOpen, setOpen] = useState(false);
  if (isNeeded && !isOpen) setOpen(true);
  const options = [
    { value: "", label: "As its title says" },
    ...[...new Set(meanings)].map((value) => ({ value, label: value })),
    { value: "ignore", label: "Not read" },
  ];
  function choice(title: string, index: number) {
    const isOwn = title !== "" && titles.indexOf(title) === index;
    const column = isOwn ? title : letters(index);
    const others = chosen.filter((other) => other.column !== column);
    return (
      <div key={column} className="field">
        <span className="field-label clip" title={title}>
          {letters(index)}: {title || "no title"}
        </span>
        <Select
          label={`Column ${letters(index)}`}
          value={chosen.find((own) => own.column === column)?.means ?? ""}
          options={options}
          onChange={(means) => onChange(means ? [...others, { column, means }] : others)}
        />
      </div>
    );
  }
  return (
    <details open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>Say which column is which</summary>
      <div className="column-choices">
        <Capped items={titles} show={choice} />
      </div>
    </details>
  );
}
