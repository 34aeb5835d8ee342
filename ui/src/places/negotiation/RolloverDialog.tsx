import { useState } from "react";
import type { ProposalSummary } from "../../backend";
import { Dialog } from "../../kit/Dialog";
import { Field, SelectField, TextField } from "../../kit/inputs";
import { reveal } from "../../workspace/location";
import { negotiate } from "./negotiate";
import { useCertificateChoice } from "./useCertificateChoice";

/** Drafts the announcement of this side's next key, to a side of one of the `exchanged` proposals. */
export function RolloverDialog({ exchanged }: { exchanged: ProposalSummary[] }) {
  const pairs = new Map(exchanged.map((it) => [`${it.them}, as ${it.us}`, it]));
  const [chosen, setChosen] = useState([...pairs.keys()][0] ?? "");
  const [until, setUntil] = useState("");
  const pair = pairs.get(chosen);
  const { panel, base64: next } = useCertificateChoice(pair?.us);

  async function run() {
    if (!pair || !next) return;
    const { created } = await negotiate({
      step: "start",
      subject: { ...pair.subject, kind: "rollover" },
      side: pair.side,
      title: `The next key of ${pair.us}`,
      changes: [{ kind: "rollover", next, until }],
    });
    const id = created.at(-1);
    if (id !== undefined) reveal(id);
  }

  return (
    <Dialog
      title="Announce your next key"
      text="Sign this with your present key, and choose the next one once they have accepted."
      wide
      action={{ label: "Start drafting", run, disabled: !next || !until.trim() }}
    >
      <SelectField
        label="To"
        help="Each partner needs an announcement of their own."
        options={[...pairs.keys()].map((label) => ({ value: label, label }))}
        value={chosen}
        onChange={setChosen}
      />
      <Field label="The next key's certificate">{panel}</Field>
      <TextField
        label="Last day of the present key"
        placeholder="2027-12-31"
        help="Until then both count. After that day, in UTC, they refuse what the present key signs."
        value={until}
        onChange={setUntil}
      />
    </Dialog>
  );
}
