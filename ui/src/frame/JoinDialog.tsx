import { useState } from "react";
import { call } from "../backend";
import { Dialog } from "../kit/Dialog";
import { TextField } from "../kit/inputs";
import { showBundle } from "../places/registry/bundles/ImportDialog";
import { switchWorkspace } from "../workspace/opening";

export function JoinDialog() {
  const [domain, setDomain] = useState("");

  async function join() {
    const joining = call("join", domain.trim());
    await switchWorkspace(joining);
    showBundle(await joining);
  }

  return (
    <Dialog
      title="Join a federation"
      text="Ask whoever runs the federation for its bundle, a zip file, and for the fingerprint of its signer. You then keep a workspace of your own: its inbound table, rules and users never leave it."
      action={{ label: "Choose the bundle…", disabled: !domain.trim(), run: join }}
    >
      <TextField
        label="Your organisation's domain"
        help="The short name by which the other members will know you."
        value={domain}
        onChange={setDomain}
      />
    </Dialog>
  );
}
