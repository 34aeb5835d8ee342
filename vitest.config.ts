import { defineConfig } from "vitest/config";

// There is one screen, one pointer and one keyboard, so windows take turns.
const inRealWindow = { fileParallelism: false, testTimeout: 180_000, hookTimeout: 60_000 };

export default defineConfig({
  test: {
    projects: [
      { test: { name: "ui", include: ["ui/src/**/*.test.ts"] } },
      { test: { name: "window", include: ["tests/window/*.test.ts"], ...inRealWindow } },
      { test: { name: "install", include: ["tests/install/*.test.ts"], ...inRealWindow } },
      { test: { name: "screenshots", include: ["tests/window/screenshots.ts"], ...inRealWindow } },
      { test: { name: "bench", include: ["bench/app/measure.ts"], ...inRealWindow } },
    ],
  },
});
