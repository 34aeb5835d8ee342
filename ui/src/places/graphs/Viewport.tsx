import { useQuery } from "@tanstack/react-query";
import { Download, Maximize, Minus, Plus } from "lucide-react";
import { type ComponentProps, type PointerEvent, useEffect, useRef, useState } from "react";
import { asFailure, type PictureFormat } from "../../backend";
import { Button, IconButton } from "../../kit/Button";
import { FailureView } from "../../kit/FailureView";
import { report } from "../../kit/toast";
import { useSize } from "../../kit/useSize";
import { Working } from "../../workspace/AnswerView";
import { Drawing } from "./Drawing";
import type { Graph } from "./graph";
import { fit, layOut } from "./layout";
import { savePicture } from "./picture";

type Props = Omit<ComponentProps<typeof Drawing>, "layout" | "ref"> & {
  graph: Graph;
  /** What the lines mean. */
  caption: string;
};

const ZOOM_STEP = 1.25;
/** A graph opens no smaller than can be read, and scrolls instead. */
const LEGIBLE = 0.6;

/** A graph, laid out, to scroll, drag, zoom and save. */
export function Viewport({ graph, caption, ...drawing }: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const scroller = useRef<HTMLDivElement>(null);
  const svg = useRef<SVGSVGElement>(null);
  const room = useSize(frame);
  const laidOut = useQuery({
    queryKey: ["layout", graph],
    queryFn: ({ signal }) => layOut(graph, room, signal),
    enabled: room.width > 0,
  });
  const layout = laidOut.data;
  const [zoom, setZoom] = useState<{ of: unknown; scale: number }>();
  const whole = layout ? Math.min(1.15, fit(layout, room) * 0.98) : 1;
  const opening = layout?.isTiled ? (room.width / layout.width) * 0.98 : whole;
  const scale = zoom && zoom.of === layout ? zoom.scale : Math.max(LEGIBLE, opening);
  const key = layout?.isTiled ? `Select a domain to see its lines. ${caption}` : caption;
  const zoomTo = (scale: number) =>
    setZoom({ of: layout, scale: Math.max(Math.min(whole, 0.2), Math.min(3, scale)) });

  useEffect(() => {
    const subject = [".failed", '[aria-pressed="true"]', ".highlighted"]
      .map((selector) => layout && svg.current?.querySelector(`.graph-node${selector}`))
      .find(Boolean);
    subject?.scrollIntoView({ block: "center", inline: "center" });
  }, [layout]);

  function pan({ buttons, movementX, movementY, target }: PointerEvent) {
    // The scroller itself is hit only on its scroll bars.
    if (buttons === 1 && target !== scroller.current) {
      scroller.current?.scrollBy(-movementX, -movementY);
    }
  }

  const save = (format: PictureFormat) =>
    report(() => svg.current && savePicture(svg.current, drawing.label, format));

  return (
    <>
      <div className="viewport" ref={frame}>
        {laidOut.error && (
          <FailureView failure={asFailure(laidOut.error)} retry={() => void laidOut.refetch()} />
        )}
        {laidOut.isPending && <Working text="Laying out…" />}
        {layout && (
          <div
            className="scroll"
            ref={scroller}
            onPointerMove={pan}
            onWheel={({ ctrlKey, deltaY }) =>
              ctrlKey && zoomTo(scale * ZOOM_STEP ** -Math.sign(deltaY))
            }
          >
            <div style={{ width: layout.width * scale, height: layout.height * scale }}>
              <Drawing {...drawing} layout={layout} ref={svg} />
            </div>
          </div>
        )}
      </div>
      <footer className="key">
        <span className="clip grow" title={key}>
          {key}
        </span>
        <IconButton
          icon={Minus}
          label="Zoom out"
          data-repeats
          onClick={() => zoomTo(scale / ZOOM_STEP)}
        />
        <IconButton
          icon={Plus}
          label="Zoom in"
          data-repeats
          onClick={() => zoomTo(scale * ZOOM_STEP)}
        />
        <IconButton icon={Maximize} label="Fit the window" onClick={() => zoomTo(whole)} />
        {(["svg", "png"] as const).map((format) => (
          <Button
            key={format}
            look="quiet"
            icon={Download}
            aria-label={`Save as ${format.toUpperCase()}`}
            disabled={!layout}
            onClick={() => save(format)}
          >
            {format.toUpperCase()}
          </Button>
        ))}
      </footer>
    </>
  );
}
