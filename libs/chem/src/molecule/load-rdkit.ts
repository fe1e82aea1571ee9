import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import type { MainModule } from "@rdkit/rdkit";

interface Instance {
  exports: Record<string, unknown>;
}

// Node's types leave WebAssembly out.
declare const WebAssembly: {
  compile(bytes: Uint8Array): Promise<object>;
  Instance: new (module: object, imports: object) => Instance;
};

const STACK_BYTES = 16 * 1024 * 1024;

/** The toolkits' own output would put structures in the process's log. */
export const SILENT = { print: (): void => undefined, printErr: (): void => undefined };

/**
 * RDKit's build has a stack of 64 KiB with no guard, and recurses once for each atom of a chain: a few hundred atoms
 * overwrite its tables, and a thousand trap. So its stack pointer is moved to a large block of its heap.
 */
export async function loadRdkit(): Promise<MainModule> {
  const require = createRequire(import.meta.url);
  // The package is CommonJS, while its types describe an ES module.
  const initialise = require("@rdkit/rdkit") as (options: object) => Promise<MainModule>;
  const module = await WebAssembly.compile(await readFile(require.resolve("@rdkit/rdkit/RDKit_minimal.wasm")));
  let exports: Instance["exports"] = {};
  const rdkit = await initialise({
    ...SILENT,
    instantiateWasm(imports: object, receive: (instance: Instance) => void): void {
      const instance = new WebAssembly.Instance(module, imports);
      exports = instance.exports;
      receive(instance);
    },
  });

  // The exports have minified names, which only the loader's own text explains.
  const exported = (name: string): ((argument: number) => number) => {
    const found = exports[new RegExp(`\\b${name}=wasmExports\\["([^"]+)"\\]`).exec(initialise.toString())?.[1] ?? ""];
    if (typeof found !== "function") throw new Error(`This build of RDKit does not export ${name}.`);
    return found as (argument: number) => number;
  };
  const top = exported("_malloc")(STACK_BYTES) + STACK_BYTES;
  exported("__emscripten_stack_restore")(top - (top % 16));
  return rdkit;
}
