import { useState } from "react";
import { call } from "../../backend";
import { toggled } from "../../kit/collections";
import { Dialog, showDialog } from "../../kit/Dialog";
import { Field, TextField } from "../../kit/inputs";
import { switchWorkspace } from "../../workspace/opening";
import { useStore } from "../../workspace/store";
import { Vocabularies } from "../records/Vocabularies";

export function NewFederationDialog({ why, onCreated }: { why?: string; onCreated?: () => void }) {
  const [name, setName] = useState("");
  const [tokenService, setTokenService] = useState("");
  const [vocabularies, setVocabularies] = useState(new Set<string>());

  async function create() {
    await switchWorkspace(
      call("create", { name, token_service: tokenService, vocabularies: [...vocabularies] }),
    );
    onCreated?.();
  }

  return (
    <Dialog
      title="New federation"
      text={`${why ?? ""} It is kept in one file, where every change is saved at once.`}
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
      <Field label="Start with standard attributes, if you like">
        <Vocabularies
          type="checkbox"
          chosen={vocabularies}
          onToggle={(name) => setVocabularies(toggled(vocabularies, name))}
        />
      </Field>
    </Dialog>
  );
}

/** Goes on at once if a federation is open, and otherwise once the user has made one. */
export function inFederation(why: string, goOn: () => void) {
  if (useStore.getState().workspace) goOn();
  else showDialog(<NewFederationDialog why={why} onCreated={goOn} />);
}
