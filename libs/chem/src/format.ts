import { ChemistryError, quote } from "./outcome.js";

const NAMES = [
  "mrv",
  "smiles",
  "cxsmiles",
  "smarts",
  "cxsmarts",
  "mol",
  "sdf",
  "cml",
  "inchi",
  "inchikey",
  "svg",
] as const;

export interface Format {
  readonly name: (typeof NAMES)[number];
  /** Aromatic bonds, or alternating single and double ones. */
  readonly rings: "aromatic" | "kekule";
  readonly hydrogens: "as-drawn" | "add" | "remove";
  readonly molfileVersion: "auto" | "V2" | "V3";
  /** False when `-e` asks to leave enhanced stereo groups out. */
  readonly stereoGroups: boolean;
  /** True when `u` asks for a CXSMILES that does not depend on the drawing. */
  readonly unique: boolean;
  /** The canonical spelling: formats with the same key give the same text. */
  readonly key: string;
}

type Settings = Omit<Format, "name" | "key">;

// Longest first, so that "AuxNone" is not read as something followed by "u".
const OPTIONS: readonly (readonly [string, Partial<Settings>])[] = [
  ["AuxNone", {}], // InChI is always written without AuxInfo
  ["V2", { molfileVersion: "V2" }],
  ["V3", { molfileVersion: "V3" }],
  ["-a", { rings: "kekule" }],
  ["+H", { hydrogens: "add" }],
  ["-H", { hydrogens: "remove" }],
  ["-e", { stereoGroups: false }],
  ["a", { rings: "aromatic" }],
  ["H", { hydrogens: "add" }],
  ["u", { unique: true }],
];

/** Reads `name[:options]`. */
export function parseFormat(text: string): Format {
  const colon = text.includes(":") ? text.indexOf(":") : text.length;
  const given = text.slice(0, colon).trim();
  const name = NAMES.find((known) => known === given.toLowerCase());
  if (!name) throw new ChemistryError(`No format is called ${quote(given)}. The formats are ${NAMES.join(", ")}.`);

  const asked = parseOptions(text.slice(colon + 1));
  const isMolfile = name === "mol" || name === "sdf";
  if (asked.molfileVersion && !isMolfile) {
    throw new ChemistryError(`The option ${asked.molfileVersion} belongs to mol and sdf, not to ${name}.`);
  }
  const isLine = name.endsWith("smiles") || name.endsWith("smarts");
  const defaults: Settings = {
    rings: isLine ? "aromatic" : "kekule",
    hydrogens: isLine ? "remove" : "as-drawn",
    molfileVersion: "auto",
    stereoGroups: true,
    unique: false,
  };
  const settings = name.startsWith("inchi") ? defaults : { ...defaults, ...asked };
  const options = [
    settings.molfileVersion === "auto" ? "" : settings.molfileVersion,
    settings.unique && name === "cxsmiles" ? "u" : "",
    settings.rings === defaults.rings ? "" : settings.rings === "aromatic" ? "a" : "-a",
    settings.hydrogens === defaults.hydrogens ? "" : settings.hydrogens === "add" ? "H" : "-H",
    settings.stereoGroups || name === "smiles" || name === "smarts" ? "" : "-e",
  ].join("");
  return { name, ...settings, key: options ? `${name}:${options}` : name };
}

function parseOptions(text: string): Partial<Settings> {
  const settings: Partial<Settings> = {};
  // A space is what is left of the plus in "+H" when a URL does not encode it.
  let rest = text.replace(/[\s,]/g, "");
  while (rest) {
    const option = OPTIONS.find(([spelling]) => rest.startsWith(spelling));
    if (!option) {
      throw new ChemistryError(
        `${quote(rest)} is not a format option. The options are u, a, -a, H, +H, -H, -e and AuxNone, and V2 or V3 for mol and sdf.`,
      );
    }
    const [spelling, effect] = option;
    if (
      Object.entries(settings).some(([key, value]) => ({ ...settings, ...effect })[key as keyof Settings] !== value)
    ) {
      throw new ChemistryError(`The format option ${spelling} contradicts an earlier one in ${quote(text)}.`);
    }
    Object.assign(settings, effect);
    rest = rest.slice(spelling.length);
  }
  return settings;
}
