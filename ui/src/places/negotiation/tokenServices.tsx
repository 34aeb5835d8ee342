/** A domain's token services, scopes and certificates as changes of a proposal. */

import { useState } from "react";
import { Field, TextField } from "../../kit/inputs";
import { useCertificateChoice } from "../../shared/signing/useCertificateChoice";
import { ChangeDialog, type Slot } from "./ChangeDialog";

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
        placeholder="https://login.example/sts"
        className="mono"
        help="The issuer that its tokens name."
        value={address}
        onChange={setAddress}
      />
    </ChangeDialog>
  );
}

export function ScopeForm(slot: Slot) {
  const [typed, setTyped] = useState("");
  const scope = typed.trim();
  return (
    <ChangeDialog
      {...slot}
      title="Propose a scope"
      read={scope ? () => ({ kind: "scope", scope, listed: true }) : undefined}
    >
      <TextField
        label="Scope"
        placeholder="north.example"
        className="mono"
        help="What follows the @ in the scoped attributes that the domain sends."
        value={typed}
        onChange={setTyped}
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
      <Field
        label="Certificate"
        help="The one with which the token service signs. Its private key stays with you."
      >
        {panel}
      </Field>
    </ChangeDialog>
  );
}
