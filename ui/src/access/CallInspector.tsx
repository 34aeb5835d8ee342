import { ArrowUpRight } from "lucide-react";
import type { ReactNode } from "react";
import type { Trial } from "../backend";
import { IconButton } from "../kit/Button";
import { Inspector } from "../kit/layout";
import { Answered } from "../workspace/Answered";
import { useAsk } from "../workspace/useAsk";
import { Explanation } from "./Explanation";
import { type Draft, trialOf, tryCall } from "./trial";

/** Explains one call beside a list of them. */
export function CallInspector({ draft, tools }: { draft: Draft; tools?: ReactNode }) {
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

export function Explained({ trial }: { trial: Trial }) {
  return (
    <Answered asked={useAsk("decide", trial)}>
      {(decision) => <Explanation decision={decision} />}
    </Answered>
  );
}
