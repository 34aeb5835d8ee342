import { useState } from "react";
import { call, type Found } from "../backend";
import { Dialog } from "../kit/Dialog";
import { TextField } from "../kit/inputs";
import { enter, offerContracts } from "./opening";

/** With `found`, goes on to add those contracts. */
export function NewFederationDialog({ found }: { found?: Found }) {
  const [name, setName] = useState("");
  const [tokenService, setTokenService] = useState("");

  async function create() {
    await enter(call("create", { name, token_service: tokenService }));
    if (found) offerContracts(found);
  }

  return (
    <Dialog
      title="New federation"
      text={`${found ? "A contract is promoted into a federation, so start with one. " : ""}It is kept in one file, where every change is saved at once.`}
      action={{ label: "Create…", run: create }}
    >
      <TextField label="Name" value={name} onChange={setName} />
      <TextField
        label="Token service"
        className="mono"
        placeholder="https://federation.example/sts"
        help="The federation's issuer, which promoted contracts will name. You can change it later."
        value={tokenService}
        onChange={setTokenService}
      />
    </Dialog>
  );
}
