import { call, type Found, type Id } from "../../backend";
import { closeDialog, Dialog, showDialog } from "../../kit/Dialog";
import { Section } from "../../kit/layout";
import { Notices, Refusal } from "../../kit/notices";
import { report } from "../../kit/toast";
import { AnswerView } from "../../workspace/AnswerView";
import { reveal } from "../../workspace/location";
import { reload, useFederation, useWorkspace } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";
import { Differences } from "../publishing/Review";
import { EffectView } from "../records/EffectView";
import { useDeclarationChoice } from "./useDeclarationChoice";

export const chooseReplacement = (service: Id) =>
  report(async () => {
    const found = await call("choose_contracts", "files");
    if (found.refused[0]) throw found.refused[0];
    showDialog(<ReplaceContractDialog found={found} service={service} />);
  });

export function ReplaceContractDialog({ found, service }: { found: Found; service: Id }) {
  const { revision: seen } = useWorkspace();
  const own = useFederation().get("service", service);
  const domain = own?.domain ?? null;
  const named = useAsk("undeclared", { found: found.serial, domain });
  const { declare, checklist } = useDeclarationChoice(
    domain,
    named.answer ?? { claims: [], issuers: [] },
  );
  const replacing = { found: found.serial, service, declare };
  const preview = useAsk("replacement", replacing);

  async function run() {
    await call("replace_with", [replacing, seen]);
    closeDialog();
    await reload();
    reveal(service);
  }

  return (
    <Dialog
      wide
      title={`Replace the contract of ${own?.name ?? "the service"}?`}
      text="The service keeps its rules. A published version stays on offer until you republish."
      action={{
        label: "Replace",
        disabled: !named.answer || !preview.answer || preview.stale,
        run,
      }}
    >
      {checklist}
      <Refusal failure={named.failure} />
      <div className="card">
        <AnswerView asked={preview}>
          {({ changes, dropped, effect }) => (
            <>
              <Section>
                {changes.length > 0 ? (
                  <Differences label="What changes for callers" changes={changes} />
                ) : (
                  <p className="muted">The service has this contract already.</p>
                )}
                <Notices severity="warning" texts={dropped} />
              </Section>
              <EffectView asked={{ ...preview, answer: effect, stale: false }} />
            </>
          )}
        </AnswerView>
      </div>
    </Dialog>
  );
}
