import { LoaderCircle } from "lucide-react";
import type { ReactNode } from "react";
import { FailureView } from "../kit/FailureView";
import type { Asked } from "./useAsk";

interface AnswerViewProps<T> {
  asked: Asked<T>;
  children: (answer: T) => ReactNode;
}

/** Shows an answer about access, so that one that is out of date cannot pass for current. */
export function AnswerView<T>({ asked, children }: AnswerViewProps<T>) {
  if (asked.failure) return <FailureView {...asked} />;
  if (asked.answer === undefined) {
    return (
      <div className="section">
        <Working />
      </div>
    );
  }
  return (
    <div className="answered" aria-busy={asked.stale}>
      {asked.stale && <Working text="Out of date, checking again…" />}
      {children(asked.answer)}
    </div>
  );
}

export function Working({ text = "Checking…" }: { text?: string }) {
  return (
    <p className="working row muted" role="status">
      <LoaderCircle className="spinning" />
      {text}
    </p>
  );
}
