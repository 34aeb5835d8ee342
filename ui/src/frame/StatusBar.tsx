import { Check, Pencil, Redo2, TriangleAlert, Undo2 } from "lucide-react";
import { IconButton } from "../kit/Button";
import { useDrafts } from "../kit/Editable";
import { Spacer } from "../kit/layout";
import { report } from "../kit/toast";
import { useStore, useWorkspace } from "../workspace/store";
import { takeStep } from "./actions";
import { ProblemsToggle } from "./Problems";

export function StatusBar() {
  const { steps, path } = useWorkspace();
  return (
    <footer className="status">
      <ProblemsToggle />
      <IconButton
        icon={Undo2}
        label="Undo"
        data-repeats
        title={steps.undo ? `Undo: ${steps.undo}` : undefined}
        disabled={!steps.undo}
        onClick={() => report(() => takeStep("undo"))}
      />
      <IconButton
        icon={Redo2}
        label="Redo"
        data-repeats
        title={steps.redo ? `Redo: ${steps.redo}` : undefined}
        disabled={!steps.redo}
        onClick={() => report(() => takeStep("redo"))}
      />
      {steps.undo && <span className="clip last-edit">{steps.undo}</span>}
      <Spacer />
      <SaveState path={path} />
    </footer>
  );
}

function SaveState({ path }: { path: string }) {
  const typing = useDrafts(({ count }) => count > 0);
  const unreadable = useStore((state) => !!state.unreadable);
  const [Icon, text] = unreadable
    ? [TriangleAlert, "Cannot read"]
    : typing
      ? [Pencil, "Enter saves to"]
      : [Check, "Saved in"];
  return (
    <span className="row" role="status" title={path}>
      <Icon />
      <span className="clip">
        {text} {path.split(/[/\\]/).at(-1)}
      </span>
    </span>
  );
}
