import { defineConfig } from "vite";

/** Ketcher loads and starts its editor for peptides and RNA even when that is switched off. */
const withoutMacromoleculeEditor = {
  name: "without-macromolecule-editor",
  load: { filter: { id: /ketcher-react\/dist\/index\.modern-\w+\.js$/ }, handler: () => "export default () => null;" },
};

export default defineConfig({
  plugins: [withoutMacromoleculeEditor],
  // Ketcher is written for a bundler that imitates Node.
  define: { global: "globalThis", "process.env": "{}" },
  build: {
    rolldownOptions: {
      input: ["index.html", "sketcher.html"],
      checks: { eval: false, moduleLevelDirective: false, pluginTimings: false },
    },
    // The content security policy allows no inlined fonts.
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 10_000,
  },
});
