import type { Failure } from "../backend";
import { Button } from "./Button";
import { Section } from "./layout";
import { Refusal } from "./notices";

/** Stands in for an answer of `useAsk` that has not come. Slow work shows its progress elsewhere. */
export function FailureView({
  failure,
  retry,
}: {
  failure: Failure | undefined;
  retry: () => void;
}) {
  return (
    failure && (
      <Section>
        <Refusal failure={failure} />
        <div className="row">
          <Button onClick={retry}>Try again</Button>
        </div>
      </Section>
    )
  );
}
