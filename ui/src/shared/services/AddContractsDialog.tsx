import { skipToken } from "@tanstack/react-query";
import { useState } from "react";
import { type Chosen, call, type EditEffect, type Found, type Id } from "../../backend";
import { Button } from "../../kit/Button";
import { CappedList } from "../../kit/Capped";
import { toggled } from "../../kit/collections";
import { Dialog, showDialog } from "../../kit/Dialog";
import { Check, SelectField, TextField } from "../../kit/inputs";
import { Notice, Refusal } from "../../kit/notices";
import { count } from "../../kit/text";
import { report } from "../../kit/toast";
import { Working } from "../../workspace/AnswerView";
import { commit } from "../../workspace/edits";
import { navigate, reveal, useCurrentDomain } from "../../workspace/location";
import { useFederation, useWorkspace } from "../../workspace/store";
import { type Asked, isAnswered, useAsk } from "../../workspace/useAsk";
import { inFederation } from "../opening/NewFederationDialog";
import { EffectView } from "../records/EffectView";
import { FoundContracts } from "./FoundContracts";
import { ReplaceContractDialog } from "./ReplaceContractDialog";
import { useDeclarationChoice } from "./useDeclarationChoice";

export const chooseContracts = (chosen: Chosen) =>
  report(async () => offerContracts(await call("choose_contracts", chosen)));

export const chooseMissingFiles = (service: Id) =>
  report(async () => offerContracts(await call("choose_missing_files", service)));

export function offerContracts(found: Found) {
  inFederation("A contract is promoted into a federation, so start with one.", () =>
    showDialog(<AddContractsDialog found={found} />),
  );
}

function AddContractsDialog({ found }: { found: Found }) {
  const { federation, revision } = useWorkspace();
  const current = useCurrentDomain();
  const [domain, setDomain] = useState<Id | null>(found.domain ?? current?.id ?? null);
  const [newDomain, setNewDomain] = useState("");
  const [promoted, setPromoted] = useState(true);
  const [flipped, setFlipped] = useState<ReadonlySet<number>>(new Set());
  const [seen, setSeen] = useState(revision);
  const of = { found: found.serial, domain, supplying: found.supplying };
  const plan = useAsk("plan_contracts", of);
  const { declare, checklist } = useDeclarationChoice(
    domain,
    plan.answer?.undeclared ?? { claims: [], issuers: [] },
  );

  // What only looks like a new version is added beside the old one, unless the user says otherwise.
  const contracts = (plan.answer?.contracts ?? []).map((contract, at) => ({
    ...contract,
    at,
    replaces: (contract.novelty === "new-version") !== flipped.has(at),
  }));
  const coming = contracts.filter(({ novelty }) => novelty !== "here");
  const changing = coming.filter(({ novelty, replaces }) => replaces || novelty === "completes");
  const added = coming.length - changing.length;
  const replacing = coming.filter(({ replaces }) => replaces).map(({ at }) => at);
  const addition = {
    of,
    new_domain: domain === null ? newDomain : "",
    promoted,
    declare,
    replacing,
  };
  const isTried = domain !== null && coming.length > 0;
  const effect = useAsk("addition_effect", isTried ? addition : skipToken);
  const touchesOthers = isTried && changing.length + declare.issuers.length > 0;

  async function run() {
    setSeen(revision);
    const services = await commit("add_contracts", [addition, seen]);
    const [only, another] = coming.map(({ at }) => services[at]);
    if (found.supplying !== null) return;
    if (only !== undefined && another === undefined) reveal(only);
    else navigate({ place: "services" });
  }

  const names = plan.answer ? contracts.map(({ name }) => name) : found.contracts;
  const isAllHere = contracts.length > 0 && coming.length === 0;
  const verb = changing.every(({ novelty }) => novelty === "completes") ? "Complete" : "Update";
  const changed = changing.map(({ service }) => federation.get("service", service)?.name);
  const whom = changed.length === 1 ? changed[0] : count(changed.length, "service");
  let [title, label] = [
    titleOf(names, plan.answer ? added : names.length),
    added > 1 ? "Add contracts" : "Add contract",
  ];
  if (changing.length > 0 && added === 0) [title, label] = [`${verb} ${whom}`, verb];
  else if (changing.length > 0)
    [title, label] = [
      `Add ${count(added, "contract")}, and ${verb.toLowerCase()} ${whom}`,
      `Add and ${verb.toLowerCase()}`,
    ];
  const isReady = isAnswered(plan) && coming.length > 0 && (!touchesOthers || isAnswered(effect));
  const danger = touchesOthers && !!effect.answer?.opened.errors;
  const domains = federation.domainOptions();
  const [lone] = contracts.length === 1 ? contracts : [];

  return (
    <Dialog
      wide
      title={title}
      text={
        isAllHere
          ? "Nothing would change."
          : "Entente keeps its own copy, and never changes the original."
      }
      action={isAllHere ? undefined : { label, danger, disabled: !isReady, run }}
    >
      {found.supplying === null && (
        <div className="row fields">
          {domains.length > 0 && (
            <SelectField<Id | null>
              label="Domain"
              value={domain}
              options={[...domains, { value: null, label: "A new domain…" }]}
              onChange={(chosen) => {
                setDomain(chosen);
                setFlipped(new Set());
              }}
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
      )}
      {lone?.novelty === "new" && <Lookalike found={found} service={lone.service} />}
      {plan.answer ? (
        <FoundContracts contracts={contracts} onFlip={(at) => setFlipped(toggled(flipped, at))} />
      ) : (
        !plan.failure && <Working />
      )}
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
      {added > 0 && (
        <Check checked={promoted} onChange={setPromoted}>
          Offer through the federation
        </Check>
      )}
      {checklist}
      <Refusal failure={plan.failure} />
      {isTried && <Effect asked={effect} isOpen={touchesOthers} />}
    </Dialog>
  );
}

function titleOf(names: string[], added: number) {
  const [first, second] = names;
  if (first === undefined) return "Add the missing files";
  if (second === undefined) return added === 0 ? `${first} is here already` : `Add ${first}`;
  const all = count(names.length, "contract");
  if (added === 0) return `All ${all} are here already`;
  return added === names.length ? `Add ${all}` : `Add ${added} of ${all}`;
}

/** New services alone admit nobody yet, so their effect starts folded. */
function Effect({ asked, isOpen }: { asked: Asked<EditEffect>; isOpen: boolean }) {
  return (
    <details open={isOpen}>
      <summary>What it would do</summary>
      <div className="card">
        <EffectView asked={asked} />
      </div>
    </details>
  );
}

function Lookalike({ found, service }: { found: Found; service: Id | null }) {
  const older = useFederation().get("service", service);
  if (!older) return null;
  return (
    <Notice
      severity="note"
      text={`This looks like a new version of ${older.name}. Added beside it, it has none of its rules.`}
    >
      <div className="row">
        <Button
          onClick={() => showDialog(<ReplaceContractDialog found={found} service={older.id} />)}
        >
          Replace its contract…
        </Button>
      </div>
    </Notice>
  );
}
