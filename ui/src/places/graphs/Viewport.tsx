import { useQuery } from "@tanstack/react-query";
import { Download, Maximize, Minus, Plus } from "lucide-react";
import { type PointerEvent, type ReactNode, type Ref, useEffect, useRef, useState } from "react";
import { asFailure, type PictureFormat } from "../../backend";
import { Button, IconButton } from "../../kit/Button";
import { FailureView } from "../../kit/FailureView";
import { report } from "../../kit/toast";
import { useSize } from "../../kit/useSize";
import { Working } from "../../workspace/AnswerView";
import type { Size } from "./geometry";
import { fit } from "./layout";
import { savePicture } from "./picture";

interface Props<Placed> {
  /** What is drawn. It is laid out again when this changes. */
  of: unknown;
  label: string;
  caption: string;
  /** It opens at no smaller a scale, and scrolls instead. */
  legible: number;
  layOut: (room: Size, signal: AbortSignal) => Promise<Placed>;
  children: (layout: Placed, ref: Ref<SVGSVGElement>) => ReactNode;
}

const ZOOM_STEP = 1.25;

/** A graph, laid out, to scroll, drag, zoom and save. */
export function Viewport<Placed extends Size>(props: Props<Placed>) {
  const { of, label, caption, legible, layOut, children } = props;
  const frame = useRef<HTMLDivElement>(null);
  const scroller = useRef<HTMLDivElement>(null);
  const svg = useRef<SVGSVGElement>(null);
  const room = useSize(frame);
  const laidOut = useQuery({
    queryKey: ["layout", label, of],
    queryFn: ({ signal }) => layOut(room, signal),
    enabled: room.width > 0,
  });
  const layout = laidOut.data;
  const [zoom, setZoom] = useState<{ of: unknown; scale: number }>();
  const whole = layout ? Math.min(1.15, fit(layout, room) * 0.98) : 1;
  const scale = zoom && zoom.of === layout ? zoom.scale : Math.max(legible, whole);
  const zoomTo = (scale: number) =>
    setZoom({ of: layout, scale: Math.max(Math.min(whole, 0.2), Math.min(3, scale)) });

  useEffect(() => {
    const subject = [".failed", '[aria-pressed="true"]', ".highlighted"]
      .map(
        (selector) =>
          layout && svg.current?.querySelector(`:scope:not(.spokes) .graph-node${selector}`),
      )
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
    report(() => svg.current && savePicture(svg.current, label, format));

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
              {children(layout, svg)}
            </div>
          </div>
        )}
      </div>
      <footer className="key">
        <span className="clip grow" title={caption}>
          {caption}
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
