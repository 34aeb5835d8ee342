import type { Stretch } from "../../backend";
import { EffectView } from "../../shared/records/EffectView";
import { RecordChanges } from "../../shared/records/RecordChanges";
import { AnswerView } from "../../workspace/AnswerView";
import { useAsk } from "../../workspace/useAsk";

/** Two states compared. The records are known at once, and do not wait for the rest. */
export function Differences({ stretch }: { stretch: Stretch }) {
  const records = useAsk("stretch_records", stretch);
  const effect = useAsk("stretch_effect", stretch);
  return (
    <div className="differences">
      <AnswerView asked={records}>{(changes) => <RecordChanges changes={changes} />}</AnswerView>
      {records.answer?.length !== 0 && !records.failure && (
        <EffectView asked={effect} records="none" />
      )}
    </div>
  );
}
