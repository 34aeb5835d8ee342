import { expect, test } from "vitest";
import { onEllipse } from "./ellipse";

test.each([8, 11, 12, 13, 14, 20, 33, 200])("%i boxes on an ellipse do not overlap", (count) => {
  for (const width of [90, 170, 300]) {
    const points = onEllipse(count, { width: width + 16, height: 64 }, { width: 760, height: 560 });
    const overlapping = points.filter((a) =>
      points.some((b) => a !== b && Math.abs(a.x - b.x) < width && Math.abs(a.y - b.y) < 48),
    );
    expect([points.length, overlapping]).toEqual([count, []]);
  }
});
