import type { CredentialKind } from "../../backend";
import { Field, Segmented } from "../../kit/inputs";
import { Section } from "../../kit/layout";
import { report } from "../../kit/toast";
import { CREDENTIALS } from "../../shared/services/credentials";
import { update } from "../../workspace/edits";
import type { Stored } from "../../workspace/federation";
import { useFederation } from "../../workspace/store";

type Service = Stored<"service">;

const ANSWERS = [
  { value: "yes", label: "They have it" },
  { value: "no", label: "They do not" },
  { value: "unsaid", label: "Not said" },
] as const;

/** With no answer, nothing is said of that kind any more. */
function sayPartnersHave(service: Service, kind: CredentialKind, has: boolean | undefined) {
  const { [kind]: _, ...others } = service.partners_have;
  return update(service, {
    partners_have: has === undefined ? others : { ...others, [kind]: has },
  });
}

/** Shown only for a contract that demands more than tokens. */
export function PartnersHave({ service }: { service: Service }) {
  const demanded = useFederation().viewOf(service.id)?.contract?.credentials ?? [];
  const said = Object.keys(service.partners_have) as CredentialKind[];
  const kinds = [...new Set([...demanded, ...said])];
  if (kinds.length === 0) return null;
  return (
    <Section title="What partners have">
      <p className="muted">
        These do not come through the federation. Until you say, a call that needs one besides a
        token is unknown, and one that needs only that is denied.
      </p>
      {kinds.map((kind) => {
        const has = service.partners_have[kind];
        return (
          <Field key={kind} label={CREDENTIALS[kind]}>
            <Segmented
              label={CREDENTIALS[kind]}
              options={ANSWERS}
              value={has === undefined ? "unsaid" : has ? "yes" : "no"}
              onChange={(answer) =>
                report(() =>
                  sayPartnersHave(
                    service,
                    kind,
                    answer === "unsaid" ? undefined : answer === "yes",
                  ),
                )
              }
            />
          </Field>
        );
      })}
    </Section>
  );
}
