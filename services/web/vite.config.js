import { defineConfig } from "vite";

export default defineConfig({
  // Ketcher is written for a bundler that imitates Node.
  define: { global: "globalThis", "process.env": "{}" },
  build: {
    rolldownOptions: { input: ["index.html", "sketcher.html"], checks: { eval: false, moduleLevelDirective: false, pluginTimings: false } },
    // The content security policy allows no inlined fonts.
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 10_000,
  },
});
