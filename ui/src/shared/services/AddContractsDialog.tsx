import { skipToken } from "@tanstack/react-query";
import { useState } from "react";
import type { Chosen } from "../../backend";
import { call, type Found, type Id } from "../../backend";
import { Capped, CappedList } from "../../kit/Capped";
import { Dialog, DialogButton, showDialog } from "../../kit/Dialog";
import { Check, SelectField, TextField } from "../../kit/inputs";
import { Notice, Refusal } from "../../kit/notices";
import { count } from "../../kit/text";
import { report } from "../../kit/toast";
import { Uri } from "../../kit/Uri";
import { commit } from "../../workspace/edits";
import { navigate, reveal, useCurrentDomain } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";
import { inFederation } from "../opening/NewFederationDialog";
import { ReplaceContractDialog } from "./ReplaceContractDialog";
import { useDeclarationChoice } from "./useDeclarationChoice";

export const chooseContracts = (chosen: Chosen) =>
  report(async () => offerContracts(await call("choose_contracts", chosen)));

export function offerContracts(found: Found) {
  inFederation("A contract is promoted into a federation, so start with one.", () =>
    showDialog(<AddContractsDialog found={found} />),
  );
}

function AddContractsDialog({ found }: { found: Found }) {
  const federation = useFederation();
  const [domain, setDomain] = useState<Id | null>(useCurrentDomain()?.id ?? null);
  const [newDomain, setNewDomain] = useState("");
  const [promoted, setPromoted] = useState(true);
  const named = useAsk("undeclared", { found: found.serial, domain });
  const { declare, checklist } = useDeclarationChoice(
    domain,
    named.answer ?? { claims: [], issuers: [] },
  );
  const domains = federation.domainOptions();
  const [first, second] = found.contracts;

  async function run() {
    const provider = domain === null ? { new: newDomain } : { existing: domain };
    const [only, another] = await commit("add_contracts", {
      found: found.serial,
      provider,
      promoted,
      declare,
    });
    if (only !== undefined && another === undefined) reveal(only);
    else navigate({ place: "services" });
  }

  return (
    <Dialog
      wide
      title={second ? `Add ${count(found.contracts.length, "contract")}` : `Add ${first?.name}`}
      text="Entente keeps its own copy, and never changes the original."
      action={{ label: second ? "Add contracts" : "Add contract", disabled: !named.answer, run }}
    >
      <div className="row fields">
        {domains.length > 0 && (
          <SelectField<Id | null>
            label="Domain"
            value={domain}
            options={[...domains, { value: null, label: "A new domain…" }]}
            onChange={setDomain}
          />
        )}
        {domain === null && (
          <TextField
            label="Name of the domain"
            placeholder="The organisation that provides it"
            value={newDomain}
            onChange={setNewDomain}
          />
        )}
      </div>
      <NewVersion found={found} domain={domain} />
      <Check checked={promoted} onChange={setPromoted}>
        Offer through the federation
      </Check>
      {second && <FoundContracts found={found} />}
      {found.refused.length > 0 && (
        <details>
          <summary className="severity-error">
            {count(found.refused.length, "file")} cannot be added
          </summary>
          <CappedList
            items={found.refused}
            show={(failure, index) => <Refusal key={index} failure={failure} />}
          />
        </details>
      )}
      {checklist}
      <Refusal failure={named.failure} />
    </Dialog>
  );
}

function NewVersion({ found, domain }: { found: Found; domain: Id | null }) {
  const isAsked = domain !== null && found.contracts.length === 1;
  const { answer } = useAsk("predecessor", isAsked ? [found.serial, domain] : skipToken);
  const older = useFederation().get("service", answer ?? null);
  if (!older) return null;
  return (
    <Notice
      severity="note"
      text={`This looks like a new version of ${older.name}. Added beside it, it has none of its rules.`}
    >
      <div className="row">
        <DialogButton dialog={<ReplaceContractDialog found={found} service={older.id} />}>
          Replace its contract…
        </DialogButton>
      </div>
    </Notice>
  );
}

function FoundContracts({ found }: { found: Found }) {
  return (
    <details>
      <summary>{count(found.contracts.length, "contract")} found</summary>
      <div className="card found-list stack tight">
        <Capped
          items={found.contracts}
          show={({ name, root, files }, index) => (
            <div className="found" key={index}>
              <span className="clip">{name}</span>
              <Uri text={root} />
              <span className="faint">{count(files, "file")}</span>
            </div>
          )}
        />
      </div>
    </details>
  );
}
