import "ketcher-react/dist/index.css";
import "./frame.css";
import type { Ketcher } from "ketcher-core";
import { Editor } from "ketcher-react";
import { StandaloneStructServiceProvider } from "ketcher-standalone/dist/binaryWasmNoRender";
import { createRoot } from "react-dom/client";
import type { Sketch } from "./sketch.js";

/** Tools for what the hub does not store, or that need a server of Ketcher's own. */
const HIDDEN = [
  ...["miew", "recognize", "help", "about", "fullscreen", "images", "text", "shape", "create-monomer"],
  ...["reaction-plus", "arrows", "reaction-mapping-tools"],
];

function handOver(ketcher: Ketcher): void {
  // Ketcher's own dialogs look for it here.
  Object.assign(window, { ketcher });
  const detail: Sketch = {
    read: async () => (ketcher.editor.struct().atoms.size === 0 ? "" : ketcher.getMolfile("v3000")),
    async write(structure) {
      await ketcher.setMolecule(structure);
    },
    onChange: (listener) => void ketcher.editor.subscribe("change", listener),
  };
  frameElement?.dispatchEvent(new CustomEvent("sketch", { detail }));
}

createRoot(document.getElementById("root") as HTMLElement).render(
  <Editor
    staticResourcesUrl=""
    structServiceProvider={new StandaloneStructServiceProvider()}
    buttons={Object.fromEntries(HIDDEN.map((name) => [name, { hidden: true }]))}
    disableMacromoleculesEditor
    errorHandler={(message) => frameElement?.dispatchEvent(new CustomEvent("sketch-error", { detail: message }))}
    onInit={handOver}
  />,
);
