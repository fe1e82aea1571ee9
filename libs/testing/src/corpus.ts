import { describe, test } from "@jest/globals";

/**
 * Files that must be refused, with the reason, although the answer key has a compound for them. RDKit, which made the
 * key, passes over an atom list or a resin's label.
 */
export const WRONG_KEYS: Record<string, RegExp> = {
  "mrv/sgroups/ChiralTest2.mrv": /query atom \[N,O\]/,
  "mrv/sgroups/SgroupMultAttach.mrv": /query atom \[N,O\]/,
  "mrv/sgroups/data_sgroup_empty_field_data.mrv": /label "Tentagel/,
};

/** Declares tests that read the public data files, or reports them as skipped where those files are absent. */
export function describeCorpus(name: string, declare: (directory: string) => void): void {
  const directory = process.env["RETORT_CORPUS_DIR"];
  if (directory) describe(name, () => declare(directory));
  else describeSkipped(name, "RETORT_CORPUS_DIR is unset");
}

/** Declares tests that need the Python packages of `test/requirements.txt`. */
export function describeWithPython(name: string, declare: (python: string) => void): void {
  const python = process.env["RETORT_PYTHON"];
  if (python) describe(name, () => declare(python));
  else describeSkipped(name, "RETORT_PYTHON is unset");
}

/** Shows a group of tests as skipped, with the reason, without running the code that declares them. */
export function describeSkipped(name: string, reason: string): void {
  process.stderr.write(`Skipped "${name}": ${reason}.\n`);
  test.skip(`${name} (${reason})`, () => undefined);
}
