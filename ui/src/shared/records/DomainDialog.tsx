import { Plus } from "lucide-react";
import { useState } from "react";
import { Dialog, DialogButton } from "../../kit/Dialog";
import { TextField } from "../../kit/inputs";
import { add } from "../../workspace/edits";
import { navigate } from "../../workspace/location";

export function NewDomainButton({ look }: { look?: "primary" }) {
  return (
    <DialogButton icon={Plus} look={look} dialog={<DomainDialog />}>
      New domain
    </DialogButton>
  );
}

export function DomainDialog() {
  const [name, setName] = useState("");
  const [issuer, setIssuer] = useState("");

  async function create() {
    const domain = await add({
      kind: "domain",
      name,
      token_services: issuer.trim() ? [issuer] : [],
    });
    navigate({ place: "domains", domain, tab: "attributes" });
  }

  return (
    <Dialog title="New domain" action={{ label: "Add domain", run: create }}>
      <TextField label="Name" value={name} onChange={setName} />
      <TextField
        label="Token service"
        className="mono"
        placeholder="Optional"
        help="The issuer that its contracts name. Adding a contract offers to fill this in."
        value={issuer}
        onChange={setIssuer}
      />
    </Dialog>
  );
}
