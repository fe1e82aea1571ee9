import { describe, expect, test } from "@jest/globals";
import { contents, read } from "../files.fixture.js";

describe("the structure column", () => {
  test.each([
    ["Source,Cpd,Active\nEnamine,CCO,N\n", "CCO"],
    ["CanonicalSMILES,IsomericSMILES\nCC(N)O,C[C@H](N)O\n", "C[C@H](N)O"],
    ["scaffold_smiles,InChI,SMILES\nc1ccccc1,InChI=1S/CH4/h1H4,Cc1ccccc1\n", "Cc1ccccc1"],
    ["Molecule,SMILES\nCO,[C-]#[O+]\nwater,O\n", "[C-]#[O+]"],
    ["id,smiles\nA-1,not a structure\n", "not a structure"],
  ])("of %j", async (file, source) => {
    expect((await read(file)).rows[0].fields.source).toBe(source);
  });

  test("is asked for when two could be meant", async () => {
    const file = "reactant,product\nCCO,CC=O\n";
    await expect(read(file)).rejects.toThrow('Several columns hold structures: "reactant", "product"');
    expect(await contents(file, { mapping: { product: "source" } })).toEqual([["CC=O", { reactant: "CCO" }]]);
  });
});

test("only exact role names are roles, in any letter case", async () => {
  const file = 'SOURCE,External_ID,Status_Label,ADD_TAGS,visibility,status,owner\nCCO,7,Draft,"a; b, a",0,sold,me\n';
  expect((await read(file)).rows).toEqual([
    {
      record: 2,
      fields: { source: "CCO", external_id: "7", status_label: "Draft", add_tags: ["a", "b"], visibility: 0 },
      data: [
        { name: "External_ID", value: "7" },
        { name: "status", value: "sold" },
        { name: "owner", value: "me" },
      ],
    },
  ]);
});

test("an unknown visibility fails its row rather than sharing it", async () => {
  expect(await contents("smiles,visibility\nCCO,secret\n")).toEqual([expect.stringContaining('holds "secret"')]);
});

describe("a mapping", () => {
  const file = "smiles,No,owner,Ki,junk\nCCO,1,ada,5,x\nCCN,2,ada,<1,y\n";

  test("gives roles, renames and leaves out", async () => {
    const { columns, rows } = await read(file, {
      mapping: { no: "external_id", owner: "owner_username", Ki: "Ki nM", junk: null },
    });
    expect(columns).toEqual([
      { name: "smiles", role: "source", target: null, type: "text" },
      { name: "No", role: "external_id", target: "No", type: "text" },
      { name: "owner", role: "owner_username", target: null, type: "text" },
      { name: "Ki", role: "data", target: "Ki nM", type: "mixed" },
      { name: "junk", role: "ignored", target: null, type: "text" },
    ]);
    expect(rows[0].fields).toEqual({ source: "CCO", external_id: "1", owner_username: "ada" });
    expect(rows[0].data).toEqual([
      { name: "No", value: "1" },
      { name: "Ki nM", value: 5 },
    ]);
  });

  test.each([
    [{ Kd: "x" }, 'column "Kd", which the file does not have. Its columns are "smiles", "No", "owner", "Ki", "junk"'],
    [{ junk: "Ki" }, '"Ki" and "junk" would both become "Ki"'],
    [{ No: "external_id", junk: "external_id" }, 'would both become "external_id"'],
  ])("%j is refused", async (mapping, message) => {
    await expect(read(file, { mapping })).rejects.toThrow(message);
  });
});
