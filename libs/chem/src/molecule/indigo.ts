import { ChemistryError } from "../outcome.js";
import { SILENT } from "./load-rdkit.js";

const INPUTS = {
  inchi: { name: "InChI", type: "chemical/x-inchi", output: "smiles" },
  cml: { name: "CML", type: "chemical/x-cml", output: "molfile" },
  cdxml: { name: "CDXML", type: undefined, output: "molfile" },
};

/** Translates what RDKit cannot read: InChI to SMILES, and CML and CDXML to a molfile. */
export type Indigo = (text: string, format: keyof typeof INPUTS) => string;

export async function loadIndigo(): Promise<Indigo> {
  // The builds with a separate WASM file load only in a browser.
  const { default: initialise } = await import("indigo-ketcher/jsNoRender");
  const indigo = await initialise({ ...SILENT });
  return (text, format) => {
    const { name, type, output } = INPUTS[format];
    const options = new indigo.MapStringString();
    // Told that it has CDXML, Indigo expects binary CDX. It recognises the root element by itself.
    if (type) options.set("input-format", type);
    options.set("molfile-saving-mode", "3000");
    options.set("ignore-stereochemistry-errors", "false");
    try {
      const converted = indigo.convert(text, output, options);
      // Indigo puts every stereocentre in a group, which says nothing unless there are other kinds of group.
      return /STERAC|STEREL/.test(converted)
        ? converted
        : converted.replace(/^M {2}V30 MDLV30\/STEABS(?:.*-\n)*.*\n/m, "");
    } catch (error) {
      if (typeof error !== "string") throw error;
      // The message lists what each of Indigo's readers said. The first is the one for this format.
      const reason = /messages: '(.*?)'(?:, '|$)/s.exec(error)?.[1] ?? error;
      throw new ChemistryError(`The ${name} cannot be read: ${reason.slice(0, 200)}.`);
    } finally {
      options.delete();
    }
  };
}
