import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { ChemistryError, parseFormat } from "./index.js";

test.each([
  ["smiles", "smiles"],
  ["SMILES:ua-H", "smiles"],
  ["smiles:-a H", "smiles:-aH"],
  ["cxsmiles:u-e", "cxsmiles:u-e"],
  ["mol:+HV3", "mol:V3H"],
  ["mrv:-a", "mrv"],
  ["inchi:AuxNone", "inchi"],
])("%s is spelled %s", (text, key) => expect(parseFormat(text).key).toBe(key));

test.each([
  ["pdb", /mrv, smiles, cxsmiles/],
  ["smiles:q", /"q" is not a format option.*AuxNone/],
  ["smiles:V3", /belongs to mol and sdf/],
  ["mol:a-a", /contradicts/],
])("%s is refused", (text, message) => expect(() => parseFormat(text)).toThrow(message));

test("any options give a key that reads back to itself, or a clear error", () => {
  const options = fc.array(fc.constantFrom("u", "a", "-a", "H", "+H", "-H", "-e", "V2", "V3", "-", "x"), {
    maxLength: 4,
  });
  fc.assert(
    fc.property(fc.constantFrom("mrv", "mol", "smiles", "cxsmiles", "inchi"), options, (name, chosen) => {
      let key;
      try {
        ({ key } = parseFormat(`${name}:${chosen.join("")}`));
      } catch (error) {
        return error instanceof ChemistryError;
      }
      return parseFormat(key).key === key;
    }),
    { seed: 1, numRuns: 500 },
  );
});
