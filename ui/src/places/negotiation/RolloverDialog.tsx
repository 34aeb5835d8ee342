import { useState } from "react";
import type { ProposalSummary } from "../../backend";
import { closeDialog, Dialog } from "../../kit/Dialog";
import { Field, SelectField } from "../../kit/inputs";
import { byName } from "../../kit/text";
import { dayOf } from "../../shared/records/parse";
import { LastDayField } from "../../shared/signing/LastDayField";
import { useCertificateChoice } from "../../shared/signing/useCertificateChoice";
import { reveal } from "../../workspace/location";
import { negotiate } from "./negotiate";

/** Drafts the announcement of this side's next key, to a side of one of the `exchanged` proposals. */
export function RolloverDialog({ exchanged }: { exchanged: ProposalSummary[] }) {
  const hasOneName = exchanged.every(({ us }) => us === exchanged[0]?.us);
  const nameOf = ({ them, us }: ProposalSummary) => (hasOneName ? them : `${them}, as ${us}`);
  const pairs = new Map(exchanged.map((it) => [nameOf(it), it]));
  const partners = [...pairs.keys()].sort(byName);
  const [chosen, setChosen] = useState(partners[0] ?? "");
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
      changes: [{ kind: "rollover", next, until: dayOf(until) }],
    });
    closeDialog();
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
        options={partners.map((label) => ({ value: label, label }))}
        value={chosen}
        onChange={setChosen}
      />
      <Field label="The next key's certificate">{panel}</Field>
      <LastDayField
        label="Last day of the present key"
        help="Until then both count. After that day, in UTC, they refuse what the present key signs."
        value={until}
        onChange={setUntil}
      />
    </Dialog>
  );
}
