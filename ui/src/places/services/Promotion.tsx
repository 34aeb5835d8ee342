import { skipToken } from "@tanstack/react-query";
import { useEffect, useEffectEvent, useState } from "react";
import type { Diagnostic, Preview, Remark } from "../../backend";
import { Capped } from "../../kit/Capped";
import { FailureView } from "../../kit/FailureView";
import { StateRulesCheck } from "../../shared/services/Status";
import type { Stored } from "../../workspace/federation";
import { useAddress } from "../../workspace/location";
import { useAsk } from "../../workspace/useAsk";
import { Comparison, type FileFocus, isAbout, sideOf } from "./Comparison";
import { DiagnosticNotice } from "./DiagnosticNotice";
import { keyOfMend } from "./Mends";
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

  const mends = useAsk("mends", preview.remarks.length > 0 ? service.id : skipToken).answer;
  const notices = (remarks: Remark[]) => (
    <Capped
      items={remarks}
      show={(remark) => {
        const key = keyOfMend({ domain: service.domain, diagnostic: remark.diagnostic });
        const mend = mends?.find((one) => keyOfMend(one) === key);
        return (
          <DiagnosticNotice
            key={key + remark.diagnostic.message}
            service={service}
            remark={remark}
            mend={mend}
            onShow={show}
          />
        );
      }}
    />
  );

  return (
    <>
      <div className="summary">
        <div className="stack">
          {notices(preview.remarks.filter(({ diagnostic }) => diagnostic.severity === "error"))}
          <Requirements operations={preview.operations} isImported={isImported} />
          {preview.has_token_without_claims && <StateRulesCheck service={service} />}
          {notices(preview.remarks.filter(({ diagnostic }) => diagnostic.severity !== "error"))}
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
