import { defineConfig } from "vite";

export default defineConfig({
  build: {
    outDir: "../target/ui",
    emptyOutDir: true,
    // The content security policy admits no data: URLs.
    assetsInlineLimit: 0,
    // The bundle is read from the program itself, not over a network.
    chunkSizeWarningLimit: 1500,
    // Libraries mark modules "use client", which means nothing without a server.
    rolldownOptions: { checks: { moduleLevelDirective: false } },
  },
});
