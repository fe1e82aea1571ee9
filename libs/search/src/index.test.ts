import { afterEach, describe, expect, test } from "@jest/globals";
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { indexEntry, similarityProbe } from "./entry.js";
import { createStructureIndex, SearchTimeout } from "./index.js";
import { chooser, entryOf, hitsOf, indexOf, LIMIT, withMol } from "./rdkit.fixture.js";
import { STRUCTURES } from "./structures.fixture.js";

let index;
afterEach(() => index?.close());

const upTo = (count) => Array.from({ length: count }, (_, i) => i);

describe("changes", () => {
  const [phenol, aniline, ethanol] = ["Oc1ccccc1", "Nc1ccccc1", "CCO"].map(entryOf);

  test("show in the next search", async () => {
    index = createStructureIndex();
    expect(await hitsOf(index, "O")).toEqual([]);
    index.put(7, phenol);
    index.put(2, ethanol);
    expect(await hitsOf(index, "O")).toEqual([2, 7]);
    index.put(7, aniline);
    expect([await hitsOf(index, "O"), await hitsOf(index, "N")]).toEqual([[2], [7]]);
    index.remove(2);
    index.remove(99);
    expect(await hitsOf(index, "[!N;!c]")).toEqual([]);
    expect([...(await index.similar(ethanol, 0, LIMIT)).slots]).toEqual([7]);
    expect(index.stats().size).toBe(1);
  });

  test("never disturb a search that has begun", async () => {
    index = createStructureIndex({ threads: 2 });
    const { below, pick } = chooser(5);
    const model = upTo(5000).map(() => undefined);
    const searches = [];
    for (let round = 0; round < 30; round++) {
      for (let change = 0; change < 2000; change++) {
        const slot = below(model.length);
        model[slot] = pick([phenol, aniline, ethanol, undefined]);
        if (model[slot]) index.put(slot, model[slot]);
        else index.remove(slot);
      }
      const holding = (...entries) => upTo(model.length).filter((slot) => entries.includes(model[slot]));
      searches.push(
        expect(hitsOf(index, "[#6][OH]")).resolves.toEqual(holding(phenol, ethanol)),
        expect(index.similar(aniline, 1, LIMIT).then(({ slots }) => [...slots])).resolves.toEqual(holding(aniline)),
      );
      if (round % 4 === 3) await searches.at(-3);
    }
    await Promise.all(searches);
    expect(index.stats().size).toBe(model.filter(Boolean).length);
  });

  test("give back the space of what they replace or remove", async () => {
    index = createStructureIndex();
    const { below } = chooser(9);
    for (const slot of upTo(10_000)) index.put(slot, phenol);
    const { bytes } = index.stats();
    for (let change = 0; change < 50_000; change++) index.put(change % 2 ? 0 : below(10_000), aniline);
    for (const slot of upTo(10_000)) index.remove(slot);
    for (const slot of upTo(10_000)) index.put(slot, phenol);
    expect(index.stats().bytes).toBeLessThan(bytes * 1.5);
    expect(await hitsOf(index, "cO")).toEqual(upTo(10_000));
  });

  test("that are refused leave the index as it was", async () => {
    index = createStructureIndex();
    index.put(0, phenol);
    for (let length = 0; length < aniline.length; length++) {
      expect(() => index.put(0, aniline.subarray(0, length))).toThrow(/entry/);
    }
    expect(() => index.put(0, aniline.with(0, 200))).toThrow(/version 200/);
    expect(() => index.put(0, withMol("CN", similarityProbe))).toThrow(/version/);
    for (const slot of [-1, 0.5, NaN, 2 ** 31]) expect(() => index.put(slot, aniline)).toThrow(/slot/);
    expect([await hitsOf(index, "O"), await hitsOf(index, "N")]).toEqual([[0], []]);
  });
});

describe("similarity", () => {
  test("scores equal those of RDKit's fingerprints, for small and large molecules", async () => {
    const { pick } = chooser(3);
    const giant = () =>
      upTo(150)
        .map(() => pick(["C(F)", "N(C)", "C(=O)", "c1ccc(cc1)", "C(O)", "S", "C(Cl)"]))
        .join("");
    const structures = [...STRUCTURES, giant(), giant()];
    const prints = structures.map((text) =>
      withMol(text, (mol) => [...mol.get_morgan_fp('{"radius":2,"nBits":2048}')]),
    );
    const sets = prints.map((print) => new Set(print.flatMap((bit, i) => (bit === "1" ? [i] : []))));
    expect(sets.at(-1).size).toBeGreaterThan(128);
    index = createStructureIndex();
    for (const slot of upTo(structures.length).reverse()) index.put(slot, entryOf(structures[slot]));
    for (const [query, own] of sets.entries()) {
      const common = sets.map((set) => [...set].filter((bit) => own.has(bit)).length);
      const scores = sets.map((set, slot) => common[slot] / (own.size + set.size - common[slot]));
      const threshold = pick(scores);
      const found = await index.similar(
        withMol(structures[query], query % 2 ? indexEntry : similarityProbe),
        threshold,
        LIMIT,
      );
      expect([...found.slots]).toEqual(upTo(scores.length).filter((slot) => scores[slot] >= threshold));
      expect([...found.scores]).toEqual(scores.filter((score) => score >= threshold));
    }
  });

  test("a search too large for the calling thread gives the same scores", async () => {
    const entries = STRUCTURES.map(entryOf);
    const query = entryOf("CC(=O)Oc1ccccc1C(=O)O");
    index = createStructureIndex();
    entries.forEach((entry, slot) => index.put(slot, entry));
    const { scores } = await index.similar(query, 0, LIMIT);
    for (const slot of upTo(5000)) index.put(slot, entries[slot % entries.length]);
    const found = await index.similar(query, 0, LIMIT);
    expect([...found.scores]).toEqual(upTo(5000).map((slot) => scores[slot % entries.length]));
    expect(new Set(scores).size).toBeGreaterThan(10);
  });

  test.each([-0.1, 1.1, NaN])("a threshold of %s is refused", async (threshold) => {
    index = createStructureIndex();
    await expect(index.similar(entryOf("C"), threshold, LIMIT)).rejects.toThrow(/threshold/);
  });
});

describe("odd molecules", () => {
  test("2,000 atoms, as a chain or as fragments; a large ring; a star", async () => {
    const chain = `N${"C(F)(F)".repeat(666)}O`;
    const star = `[U]${"(F)".repeat(100)}`;
    index = indexOf([chain, `C1${"C".repeat(298)}S1`, `${"O.".repeat(1999)}[Na+]`, star, "CCO"]);
    expect(await hitsOf(index, "[NH2]CCCC")).toEqual([0]);
    expect(await hitsOf(index, "[$(CCCO)]")).toEqual([0]);
    expect(await hitsOf(index, chain)).toEqual([0]);
    expect(await hitsOf(index, "[S;r300;k300]")).toEqual([1]);
    expect(await hitsOf(index, "O.O.O.[Na+]")).toEqual([2]);
    expect(await hitsOf(index, "F[D100](F)F")).toEqual([3]);
  });

  test("more than 65,535 atom types", async () => {
    const elements = ["C", "N", "O", "S", "P", "F", "Cl", "Br", "I", "B", "Si", "Se"];
    const isotopes = (element, first) =>
      upTo(100)
        .map((i) => `[${first + i}${element}]`)
        .join(".");
    index = indexOf(elements.flatMap((element) => upTo(56).map((block) => isotopes(element, 1 + block * 100))));
    expect(await hitsOf(index, "[1C]")).toEqual([0]);
    expect(await hitsOf(index, "[5600Se]")).toEqual([671]);
    expect(await hitsOf(index, "[5555*]")).toEqual(upTo(12).map((element) => element * 56 + 55));
  });

  test("no atoms at all", async () => {
    index = indexOf(["", "C"]);
    expect(await hitsOf(index, "*")).toEqual([1]);
    expect([...(await index.similar(entryOf("C"), 0, LIMIT)).scores]).toEqual([0, 1]);
  });
});

describe("a search that would never end", () => {
  // Thirty-one of thirty waters: every order of the thirty is tried, inside one molecule.
  const endless = { text: `${"[OH2].".repeat(30)}[O;X2]`, readAs: "smarts" };
  const waters = `${"O.".repeat(30)}O=C=O`;

  test.each([1, 2])("times out, and the next one works (%d threads)", async (threads) => {
    index = indexOf([waters, "CN"], { threads });
    expect(await hitsOf(index, "N")).toEqual([1]);
    const search = index.substructure(endless, { timeLimitMs: 200 });
    await expect(search).rejects.toBeInstanceOf(SearchTimeout);
    await expect(search).rejects.toThrow("200 ms");
    expect(await hitsOf(index, "N")).toEqual([1]);
  });

  test.each([1, 2])("does not hold up a quick one, and ends when the index closes (%d threads)", async (threads) => {
    index = indexOf([waters], { threads });
    const [stuck, quick] = [entryOf(waters), entryOf("CN")];
    for (const slot of upTo(5000)) index.put(slot, stuck);
    index.put(5000, quick);
    const outcome = index.substructure(endless, { timeLimitMs: Infinity }).catch((error) => error.message);
    for (let again = 0; again < 3; again++) expect(await hitsOf(index, "N")).toEqual([5000]);
    await index.close();
    expect(await outcome).toMatch(/closed/);
    await expect(hitsOf(index, "N")).rejects.toThrow(/closed/);
  });

  test("inside RDKit costs only that worker", async () => {
    // A ring of rings: RDKit sets out to list its 2^25 equally small macrocycles.
    const huge = { text: `C19CCC(CC1)${"C1CCC(CC1)".repeat(24)}C9`, readAs: "smiles" };
    index = indexOf(["CN"], { threads: 1 });
    // More often than there are spare workers, so the stuck ones must be replaced.
    for (let again = 0; again < 4; again++) {
      expect(await hitsOf(index, "N")).toEqual([0]);
      await expect(index.substructure(huge, { timeLimitMs: 100 })).rejects.toBeInstanceOf(SearchTimeout);
    }
    expect(await hitsOf(index, "N")).toEqual([0]);
  });
});

test("an index keeps the process alive while it searches, and no longer", async () => {
  const script = `
    import { createStructureIndex } from ${JSON.stringify(new URL("../dist/index.js", import.meta.url))};
    const hits = await createStructureIndex().substructure({ text: "C", readAs: "auto" }, { timeLimitMs: 600000 });
    console.log(hits.length);`;
  const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", script]);
  expect(stdout.trim()).toBe("0");
});
