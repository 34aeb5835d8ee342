import { ArrowUpRight } from "lucide-react";
import type { ReactNode } from "react";
import { IconButton } from "../../kit/Button";
import { Inspector } from "../../kit/layout";
import { trialOf, tryCall } from "../../shared/access/callDraft";
import { Explained } from "../../shared/access/Explanation";
import type { CallDraft } from "../../workspace/addresses";

/** Explains one call beside a list of them. */
export function CallInspector({ draft, tools }: { draft: CallDraft; tools?: ReactNode }) {
  const trial = trialOf(draft);
  return (
    <Inspector
      title={`Tried ${draft.at ? `at ${draft.at}` : "now"}`}
      tools={
        <>
          <IconButton icon={ArrowUpRight} label="Try this call" onClick={() => tryCall(draft)} />
          {tools}
        </>
      }
    >
      {trial && <Explained trial={trial} />}
    </Inspector>
  );
}
