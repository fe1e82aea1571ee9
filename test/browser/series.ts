import type { Page } from "playwright-core";
import type { Lab } from "../support/lab.js";
import { expectTexts } from "./stage.js";

const SERIES = [
  ["aspirin", "CC(=O)Oc1ccccc1C(=O)O", "Acids", 1700],
  ["ethanol", "CCO", "Others", "<10"],
  ["benzoic", "OC(=O)c1ccccc1", "Acids", 20],
  ["pyridine", "c1ccncc1", "Others", 300],
  ["alanine", "C[C@H](N)C(=O)O", "Acids", 5],
] as const;

/** Five compounds in two design sets, each with its name for a substance ID. */
export async function loadSeries(lab: Lab) {
  await lab.load(
    SERIES.map(([name, source, designset_title, IC50]) =>
      lab.row(`file-${name}`, source, {
        substance_id: name,
        hypothesis_title: "Small is enough",
        designset_title,
        raw_data: { IC50 },
      }),
    ),
  );
  return `/compounds?project_id=${lab.project_id}`;
}

export const NAMES = SERIES.map(([name]) => name);

export function expectListed(page: Page, ids: string[]) {
  return expectTexts(page.getByLabel("Compounds", { exact: true }).getByRole("link"), ids);
}
