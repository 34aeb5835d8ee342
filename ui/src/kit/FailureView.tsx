import type { Failure } from "../backend/failures";
import { Button } from "./Button";
import { Section } from "./layout";
import { Refusal } from "./notices";

interface FailureViewProps {
  failure: Failure | undefined;
  retry: () => void;
}

/** Stands in for an answer that has failed to come. Slow work shows its progress elsewhere. */
export function FailureView({ failure, retry }: FailureViewProps) {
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
