/** A domain's token services and their certificates as changes of a proposal. */

import { useState } from "react";
import { TextField } from "../../kit/inputs";
import { ChangeDialog, type Slot } from "./ChangeDialog";
import { useCertificateChoice } from "./useCertificateChoice";

export function TokenServiceForm(slot: Slot) {
  const [address, setAddress] = useState("");
  return (
    <ChangeDialog
      {...slot}
      title="Propose a token service"
      read={address.trim() ? () => ({ kind: "token-service", address, listed: true }) : undefined}
    >
      <TextField
        label="Address"
        className="mono"
        help="The issuer that its tokens name."
        value={address}
        onChange={setAddress}
      />
    </ChangeDialog>
  );
}

export function CertificateForm(slot: Slot) {
  const { panel, base64: certificate } = useCertificateChoice();
  return (
    <ChangeDialog
      {...slot}
      title="Propose a certificate for tokens"
      read={certificate ? () => ({ kind: "certificate", certificate, listed: true }) : undefined}
    >
      {panel}
    </ChangeDialog>
  );
}
