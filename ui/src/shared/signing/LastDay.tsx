import { useState } from "react";
import type { CertificateView } from "../../backend";
import { Dialog, DialogButton } from "../../kit/Dialog";
import { TextField } from "../../kit/inputs";
import { Badge } from "../../kit/notices";
import { apply } from "../../workspace/edits";
import { dayOf } from "../records/parse";

/** Whether a certificate on record has ended, and the means to give it a last day. */
export function LastDay({ certificate }: { certificate: CertificateView }) {
  const { facts, until } = certificate;
  const isOver = until !== null && until < new Date().toJSON().slice(0, 10);
  return (
    <>
      {Date.parse(facts.expires) < Date.now() && <Badge tone="error">expired</Badge>}
      {until !== null && (
        <Badge tone={isOver ? "error" : "warning"}>
          {isOver ? "counted" : "counts"} until {until}
        </Badge>
      )}
      <DialogButton dialog={<LastDayDialog certificate={certificate} />}>Last day…</DialogButton>
    </>
  );
}

function LastDayDialog({ certificate: { id, facts, until } }: { certificate: CertificateView }) {
  const [day, setDay] = useState(until ?? "");
  const run = () =>
    apply({ edit: "end-certificate", certificate: id, until: day.trim() ? dayOf(day) : null });
  return (
    <Dialog
      title={`Until when does ${facts.subject} count?`}
      text="What it signs is refused after that day."
      action={{ label: "Save", run }}
    >
      <TextField
        label="Last day"
        placeholder="2027-12-31"
        help="Included, and read in UTC. Leave it empty for none."
        value={day}
        onChange={setDay}
      />
    </Dialog>
  );
}
