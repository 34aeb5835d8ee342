import { useState } from "react";
import type { CertificateView } from "../../backend";
import { Dialog, DialogButton } from "../../kit/Dialog";
import { Badge } from "../../kit/notices";
import { apply } from "../../workspace/edits";
import { dayOf } from "../records/parse";
import { isPast, LastDayField } from "./LastDayField";

/** Whether a certificate on record has ended, and the means to give it a last day. */
export function LastDay({ certificate }: { certificate: CertificateView }) {
  const { facts, until } = certificate;
  const isOver = until !== null && isPast(until);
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
      <LastDayField
        label="Last day"
        help="Included, and read in UTC. Leave it empty for none."
        value={day}
        onChange={setDay}
      />
    </Dialog>
  );
}
