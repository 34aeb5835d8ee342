import { ChevronDown, ChevronUp, FoldVertical, UnfoldVertical } from "lucide-react";
import { useMemo, useState } from "react";
import type { Diagnostic, Preview, PreviewChange, PreviewFile } from "../../backend";
import { EntryButton, IconButton } from "../../kit/Button";
import { Capped } from "../../kit/Capped";
import { Tabs } from "../../kit/Tabs";
import { count } from "../../kit/text";
import { RowChips } from "../../shared/records/chips";
import { reveal } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { splicesOf } from "./alignment";
import { type Focus, SideBySide } from "./SideBySide";

/** The file that shows, and what to bring into view there. */
export interface FileFocus {
  file: number;
  focus?: Focus;
}

/** The text to which a diagnostic's line refers. */
export const sideOf = ({ code }: Diagnostic) =>
  code === "leak" || code === "password" ? "after" : "before";

export const isAbout = (diagnostic: Diagnostic, file: PreviewFile) =>
  diagnostic.place?.file === (sideOf(diagnostic) === "after" ? file.path : file.original_path);

interface ComparisonProps {
  preview: Preview;
  isImported: boolean;
  position: FileFocus;
  onMove: (position: FileFocus) => void;
}

export function Comparison({ preview, isImported, position, onMove }: ComparisonProps) {
  const { files, changes, diagnostics } = preview;
  const [folding, setFolding] = useState(true);
  const index = position.file < files.length ? position.file : 0;
  const file = files[index];
  const splices = useMemo(
    () => (file ? splicesOf(file, index, changes) : []),
    [file, index, changes],
  );
  const flags = useMemo(() => {
    const flags = { before: new Map<number, string>(), after: new Map<number, string>() };
    // Errors come first, and must win a line that has warnings too.
    for (const found of diagnostics.toReversed()) {
      if (found.place?.line && file && isAbout(found, file))
        flags[sideOf(found)].set(found.place.line, found.severity);
    }
    return flags;
  }, [diagnostics, file]);
  if (!file) return null;

  const focused = position.focus && "change" in position.focus ? position.focus.change : -1;
  const current = changes[focused];
  const goTo = (change: number) =>
    onMove({ file: changes[change]?.file ?? index, focus: { change } });
  const step = (by: number) =>
    goTo(
      current ? (focused + by + changes.length) % changes.length : by > 0 ? 0 : changes.length - 1,
    );
  const tabs = files.map(({ path }, n) => ({
    value: `${n}`,
    label: path,
    count: changes.filter((change) => change.file === n).length,
  }));
  const tools = (
    <>
      <span className="muted tally">
        {current ? `Change ${focused + 1} of ${changes.length}` : count(changes.length, "change")}
      </span>
      <IconButton
        icon={ChevronUp}
        label="Previous change"
        data-repeats
        disabled={changes.length === 0}
        onClick={() => step(-1)}
      />
      <IconButton
        icon={ChevronDown}
        label="Next change"
        data-repeats
        disabled={changes.length === 0}
        onClick={() => step(1)}
      />
      <IconButton
        icon={folding ? UnfoldVertical : FoldVertical}
        label={folding ? "Show unchanged lines" : "Fold unchanged lines"}
        onClick={() => setFolding(!folding)}
      />
    </>
  );
  return (
    <Tabs
      label="Files"
      tabs={tabs}
      tools={tools}
      value={`${index}`}
      onChange={(tab) => onMove({ file: Number(tab) })}
    >
      <div className="side-titles">
        <span className="row">{isImported ? "As received, promoted already" : "Original"}</span>
        <span className="row">
          {preview.is_blocked ? "Promoted, as far as the blocks allow" : "Promoted"}
        </span>
      </div>
      <SideBySide
        key={index}
        before={file.original}
        after={file.promoted ?? file.original}
        splices={splices}
        flags={flags}
        focus={position.focus}
        folding={folding && file.promoted !== null}
        onSelect={goTo}
      />
      {changes.length > 0 && <ChangeDetails change={current} />}
    </Tabs>
  );
}

function ChangeDetails({ change }: { change: PreviewChange | undefined }) {
  const federation = useFederation();
  const rows = change?.rows.flatMap((id) => federation.get("row", id) ?? []) ?? [];
  return (
    <section className="change-details row wrap" aria-label="Selected change" aria-live="polite">
      {change ? (
        <span className="prose">{change.summary}</span>
      ) : (
        <span className="faint">Select a change to see what causes it.</span>
      )}
      {rows.length > 0 && <span className="faint">because of</span>}
      <Capped
        items={rows}
        show={(row) => (
          <EntryButton key={row.id} title="Show this row" onClick={() => reveal(row.id)}>
            <RowChips row={row} />
          </EntryButton>
        )}
      />
    </section>
  );
}
