import { skipToken } from "@tanstack/react-query";
import { call, type Found, type Id } from "../../backend";
import { showDialog } from "../../kit/Dialog";
import { Refusal } from "../../kit/notices";
import { report } from "../../kit/toast";
import { commit } from "../../workspace/edits";
import { reveal, useSelected } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";
import { Differences } from "../publishing/Review";
import { EffectDialog } from "../records/confirm";
import { useDeclarationChoice } from "./useDeclarationChoice";

export const chooseReplacement = (service: Id) =>
  report(async () => {
    const found = await call("choose_contracts", "files");
    if (found.refused[0]) throw found.refused[0];
    showDialog(<ReplaceContractDialog found={found} service={service} />);
  });

/** Also gives a service its first contract. */
export function ReplaceContractDialog({ found, service }: { found: Found; service: Id }) {
  const own = useFederation().get("service", service);
  const isShown = useSelected() === service;
  const named = useAsk("undeclared", own ? [found.serial, own.domain] : skipToken);
  const { declare, checklist } = useDeclarationChoice(
    own?.domain ?? null,
    named.answer ?? { claims: [], issuers: [] },
  );
  const replacing = { found: found.serial, service, declare };
  const preview = useAsk("replacement", named.answer ? replacing : skipToken);
  const changes = preview.answer?.changes ?? [];
  const [name, isFirst] = [own?.name ?? "the service", own?.contract === null];

  async function run(seen: number) {
    await commit("replace_with", [replacing, seen]);
    if (!isShown) reveal(service);
  }

  return (
    <EffectDialog
      title={isFirst ? `Give ${name} this contract?` : `Replace the contract of ${name}?`}
      text={
        isFirst
          ? "From then on, callers must meet it as well as the rules."
          : "The service keeps the rules of the operations that stay. A published version stays on offer until you republish."
      }
      asked={{ ...preview, answer: preview.answer?.effect }}
      action={{ label: isFirst ? "Use this contract" : "Replace", run }}
      unchanged="The service has this contract already."
    >
      {checklist}
      <Refusal failure={named.failure} />
      {changes.length > 0 && <Differences label="What changes for callers" changes={changes} />}
    </EffectDialog>
  );
}
