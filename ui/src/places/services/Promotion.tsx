import { useEffect, useEffectEvent, useState } from "react";
import type { Diagnostic, Preview } from "../../backend";
import { Capped } from "../../kit/Capped";
import { FailureView } from "../../kit/FailureView";
import { StateRulesCheck } from "../../shared/services/Status";
import type { Stored } from "../../workspace/federation";
import { useAddress } from "../../workspace/location";
import { useAsk } from "../../workspace/useAsk";
import { Comparison, type FileFocus, isAbout, sideOf } from "./Comparison";
import { DiagnosticNotice } from "./DiagnosticNotice";
import { Requirements } from "./Requirements";

type Props = { service: Stored<"service"> };

/** What partners will see of a contract, beside the original. */
export function Promotion({ service }: Props) {
  const asked = useAsk("preview", service.id);
  if (!asked.answer) return <FailureView {...asked} />;
  return (
    <div className="tab-panel" aria-busy={asked.stale}>
      <Previewed service={service} preview={asked.answer} />
    </div>
  );
}

function Previewed({ service, preview }: Props & { preview: Preview }) {
  const [position, setPosition] = useState<FileFocus>({ file: preview.changes[0]?.file ?? 0 });

  const isImported = service.imported !== null;

  function show(diagnostic: Diagnostic) {
    const file = preview.files.findIndex((candidate) => isAbout(diagnostic, candidate));
    if (file >= 0)
      setPosition({ file, focus: { side: sideOf(diagnostic), line: diagnostic.place?.line ?? 1 } });
  }
  const cause = useAddress("services")?.diagnostic;
  const showCause = useEffectEvent(show);
  useEffect(() => cause && showCause(cause), [cause]);

  return (
    <>
      <div className="summary">
        <div className="stack">
          <Requirements operations={preview.operations} isImported={isImported} />
          {preview.has_token_without_claims && <StateRulesCheck service={service} />}
          <Capped
            items={preview.diagnostics}
            show={(diagnostic, index) => (
              <DiagnosticNotice
                key={index}
                service={service}
                diagnostic={diagnostic}
                onShow={() => show(diagnostic)}
              />
            )}
          />
        </div>
      </div>
      <Comparison
        preview={preview}
        position={position}
        onMove={setPosition}
        isImported={isImported}
      />
    </>
  );
}
