import { Focus, Workflow } from "lucide-react";
import type { ReactNode } from "react";
import type { DomainGraph, DomainLink } from "../../backend";
import { Empty } from "../../kit/layout";
import { count } from "../../kit/text";
import type { GraphKind } from "../../workspace/addresses";
import { Drawing } from "./Drawing";
import { keyOf } from "./Key";
import { layOut } from "./layout";
import { MatrixDrawing } from "./MatrixDrawing";
import { panelsOf } from "./panels";
import { spokes } from "./spokes";
import { Viewport } from "./Viewport";
import type { View } from "./view";

const WORDS = {
  calls: { label: "Call graph", member: "service", nothing: "No service calls another" },
  delegations: { label: "Delegation graph", member: "claim", nothing: "No claims are mapped yet" },
};

/** Layers open no smaller than this, and a list or a table no smaller than its text can be read. */
const LEGIBLE = { lines: 0.6, spokes: 0.85, matrix: 0.85 };

interface Props {
  kind: GraphKind;
  view: View;
  summed: DomainGraph;
  selected: string | undefined;
  selectedLink: DomainLink | undefined;
  /** The way out of a graph that is too large. */
  focusPicker: ReactNode;
  onSelect: (node: string) => void;
  onOpen: (node: string) => void;
  onSelectLinks: (links: DomainLink[]) => void;
}

/** A view in its form: lines, spokes or a matrix, or else why it is not drawn. */
export function ViewSheet(props: Props) {
  const { kind, view, summed, selected, onSelect, onOpen } = props;
  const { label, member, nothing } = WORDS[kind];
  if (view.form === "nothing") {
    return <Empty icon={Workflow} title={nothing} text="Try a call to see its path here." />;
  }
  if (view.form === "too-much") {
    return (
      <Empty
        icon={Focus}
        title="Too much to draw at once"
        text={`This would take ${count(view.graph.links.length, "line")}. Focus on a domain, or on one ${member}.`}
      >
        {props.focusPicker}
      </Empty>
    );
  }
  const common = { label, of: view, legible: LEGIBLE[view.form] };
  if (view.form === "matrix") {
    const { matrix, tones } = view;
    return (
      <Viewport
        {...common}
        caption="Select a cell to see what it counts. Double-click a name to focus."
        layOut={async (room) => panelsOf(matrix, room)}
      >
        {(layout, ref) => (
          <MatrixDrawing
            {...{ matrix, tones, layout, label, ref, onSelect, onOpen }}
            links={summed.links}
            selected={props.selectedLink}
            onSelectLinks={props.onSelectLinks}
          />
        )}
      </Viewport>
    );
  }
  const { weights } = summed;
  return (
    <Viewport
      {...common}
      caption={view.note ?? "Double-click to focus."}
      layOut={async (room, signal) => {
        const placed =
          view.form === "spokes"
            ? spokes(view.graph, view.centres)
            : await layOut(view.graph, room, signal);
        const key = keyOf(placed.links, kind, weights);
        const width = Math.max(placed.width, key.width);
        return { ...placed, key, width, height: placed.height + key.height };
      }}
    >
      {(layout, ref) => (
        <Drawing {...{ layout, weights, label, selected, ref, onSelect, onOpen }} />
      )}
    </Viewport>
  );
}
