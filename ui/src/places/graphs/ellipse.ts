import type { Size } from "./geometry";

const STEPS = 2000;
/** Two neighbours are nearer in a straight line than along the curve. */
const SLACK = 1.12;

/**
 * The middles of `count` boxes on an ellipse of the shape of `room`, none over another. Wide boxes
 * need much of the curve at the top and little at the sides, so equal angles would waste room.
 */
export function onEllipse(count: number, box: Size, room: Size) {
  // With a box at the very bottom, no two face each other across the sharpest bend.
  const places = count + (count % 2);
  const scale =
    (SLACK * Math.max(places, 12)) /
    (4 * Math.hypot(room.width / box.width, room.height / box.height));
  const curve = Array.from({ length: STEPS }, (_, step) => {
    const angle = (2 * Math.PI * step) / STEPS;
    return { x: scale * room.width * Math.sin(angle), y: -scale * room.height * Math.cos(angle) };
  });
  let boxes = 0;
  const walked = curve.map((point, step) => {
    const last = curve[step - 1] ?? point;
    const [dx, dy] = [point.x - last.x, point.y - last.y];
    boxes += Math.max(Math.abs(dx) / box.width, Math.abs(dy) / box.height);
    return { point, boxes };
  });
  return Array.from(
    { length: count },
    (_, index) => walked.find((own) => own.boxes >= (boxes * index) / places)?.point,
  ).filter((point) => point !== undefined);
}
