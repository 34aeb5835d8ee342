import { useState } from "react";
import { ask, type ForeignSource, type ForeignView, IMPORT_FORMATS } from "../../backend";
import { Dialog } from "../../kit/Dialog";
import { LinesField, Segmented, TextField } from "../../kit/inputs";
import { useLifetime } from "../../kit/useLifetime";
import { Vocabularies } from "../records/Vocabularies";

export type SourceKind = ForeignSource["from"];

const KINDS: { value: SourceKind; label: string }[] = [
  { value: "file", label: "File" },
  { value: "text", label: "Paste" },
  { value: "address", label: "Address" },
  { value: "vocabulary", label: "Built in" },
];

const ACTIONS = {
  file: "Choose a file…",
  text: "Preview",
  address: "Fetch",
  vocabulary: "Preview",
};

interface SourceDialogProps {
  start?: SourceKind;
  onRead: (foreign: ForeignView) => void;
}

export function SourceDialog({ start = "file", onRead }: SourceDialogProps) {
  const [from, setFrom] = useState(start);
  const [text, setText] = useState("");
  const [address, setAddress] = useState("");
  const [name, setName] = useState("eduperson");
  const lifetime = useLifetime();
  const isBlank = (from === "text" && !text.trim()) || (from === "address" && !address.trim());
  const run = async () =>
    onRead(await ask("read_foreign", { from, text, address, name }, lifetime()));
  return (
    <Dialog
      title="Import"
      text="You will see what it adds, changes and skips before anything is done."
      action={{ label: ACTIONS[from], disabled: isBlank, run }}
    >
      <Segmented label="From" options={KINDS} value={from} onChange={setFrom} />
      <div className="stack source">
        {from === "file" && <Formats />}
        {from === "text" && (
          <LinesField
            autoFocus
            isFreeText
            label="Cells with their header row, or a token"
            placeholder={"local attribute\tlocal value\tfederated attribute\tfederated value"}
            help="You can also paste straight onto the window."
            value={text}
            onChange={setText}
          />
        )}
        {from === "address" && (
          <TextField
            autoFocus
            label="Address"
            className="mono"
            placeholder="https://sts.example/FederationMetadata/2007-06/FederationMetadata.xml"
            help="It is fetched once, now. No other host is contacted."
            value={address}
            onChange={setAddress}
          />
        )}
        {from === "vocabulary" && (
          <Vocabularies type="radio" chosen={new Set([name])} onToggle={setName} />
        )}
      </div>
    </Dialog>
  );
}

function Formats() {
  return (
    <>
      <dl className="formats">
        {IMPORT_FORMATS.map(([what, files]) => (
          <div key={what}>
            <dt>{what}</dt>
            <dd className="muted">{files}</dd>
          </div>
        ))}
      </dl>
      <p className="help">The kind is told from the content. You can also drop it on the window.</p>
    </>
  );
}
