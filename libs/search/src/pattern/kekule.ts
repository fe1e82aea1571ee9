import type { MainModule } from "@rdkit/rdkit";
import { kindsOf, ORDER, orderOf, RING_BONDS } from "../molecule/bond-kinds.js";
import { type PickledMolecule, unpickleParsed } from "../molecule/pickle.js";
import { cyclicBonds, item, type Links, linksOf } from "../molecule/topology.js";
import { checkAtomCount } from "./limits.js";
import { all, type AtomTest, demanded, type Pattern, type PatternBond } from "./pattern.js";

// prettier-ignore
const RING_ELEMENTS: Partial<Record<number, string>> = {
  5: "B", 6: "C", 7: "N", 8: "O", 14: "Si", 15: "P", 16: "S", 33: "As", 34: "Se", 52: "Te",
};

/** A ring system with the bonds that leave it, by their numbers in the pattern. */
interface RingSystem {
  atoms: number[];
  bonds: number[];
}

/**
 * Lets a ring written in Kekulé form match its aromatic form as well. RDKit judges which rings are aromatic, so the
 * query is held to the same model as the stored molecules.
 */
export function allowAromaticForm(rdkit: MainModule, pattern: Pattern): Pattern {
  if (!pattern.bonds.some(isDouble)) return pattern;
  const links = linksOf(pattern.atoms.length, pattern.bonds);
  const cyclic = cyclicBonds(links, pattern.bonds.length);
  const atoms = [...pattern.atoms];
  const bonds = [...pattern.bonds];
  for (const system of ringSystems(links, cyclic)) {
    if (!system.bonds.some((bond) => isDouble(item(pattern.bonds, bond)))) continue;
    checkAtomCount(system.atoms.length);
    // A part written as aromatic may not kekulise, as when a pyrrole lacks its hydrogen. Its heteroatoms then become wildcards.
    const perceived =
      perceive(rdkit, skeleton(pattern, system, cyclic, true)) ??
      perceive(rdkit, skeleton(pattern, system, cyclic, false));
    perceived?.bonds.forEach(({ type }, index) => {
      if (orderOf(type) !== ORDER.aromatic) return;
      const number = item(system.bonds, index);
      const bond = item(bonds, number);
      bonds[number] = { ...bond, kinds: bond.kinds | (kindsOf(ORDER.aromatic) & RING_BONDS) };
      for (const end of [bond.from, bond.to]) {
        atoms[end] = { ...item(atoms, end), test: withoutAliphatic(item(atoms, end).test) };
      }
    });
  }
  return { atoms, bonds };
}

function isDouble({ kinds }: PatternBond): boolean {
  return (kinds & kindsOf(ORDER.double)) !== 0 && (kinds & kindsOf(ORDER.single)) === 0;
}

function withoutAliphatic(test: AtomTest): AtomTest {
  if (test.is === "all" || test.is === "any") return { is: test.is, of: test.of.map(withoutAliphatic) };
  return demanded(test, "aromatic") === 0 ? all() : test;
}

function ringSystems(links: Links, cyclic: readonly boolean[]): RingSystem[] {
  const seen = new Set<number>();
  const systems: RingSystem[] = [];
  for (let first = 0; first < links.length; first++) {
    if (seen.has(first)) continue;
    const atoms = new Set([first]);
    const bonds = new Set<number>();
    for (const atom of atoms) {
      seen.add(atom);
      for (const link of item(links, atom)) {
        bonds.add(link.bond);
        if (cyclic[link.bond]) atoms.add(link.atom);
      }
    }
    if (atoms.size > 1) systems.push({ atoms: [...atoms], bonds: [...bonds] });
  }
  return systems;
}

/** A molfile of one molecule that the ring system could stand for. */
function skeleton(pattern: Pattern, system: RingSystem, cyclic: readonly boolean[], keepHeteroatoms: boolean): string {
  const testOf = (atom: number): AtomTest => item(pattern.atoms, atom).test;
  const writtenAromatic = (atom: number): boolean => demanded(testOf(atom), "aromatic") === 1;
  const bonds = system.bonds.map((number) => {
    const bond = item(pattern.bonds, number);
    const mustBeAromatic = (bond.kinds & kindsOf(ORDER.single, ORDER.double, ORDER.triple)) === 0;
    const mayBeAromatic = (bond.kinds & kindsOf(ORDER.aromatic)) !== 0 && cyclic[number] === true;
    const aromatic = mayBeAromatic && (mustBeAromatic || (writtenAromatic(bond.from) && writtenAromatic(bond.to)));
    const triple = (bond.kinds & kindsOf(ORDER.single, ORDER.double)) === 0 && bond.kinds & kindsOf(ORDER.triple);
    const order = isDouble(bond) && !aromatic ? 2 : triple ? 3 : 1;
    return { ...bond, order, aromatic, cyclic: cyclic[number] };
  });
  // Without a double bond in the ring, wildcards alone would make it aromatic.
  const wildcard = bonds.some((bond) => bond.cyclic && bond.order === 2) ? "R" : "C";
  const atoms = [...new Set([...system.atoms, ...bonds.flatMap(({ from, to }) => [from, to])])];
  const atomLines = atoms.map((atom, index) => {
    const own = bonds.filter(({ from, to }) => from === atom || to === atom);
    const valence = own.reduce((sum, bond) => sum + bond.order, 0);
    const inRing = index < system.atoms.length;
    const element = RING_ELEMENTS[demanded(testOf(atom), "element") ?? 0];
    const standIn = !keepHeteroatoms && element !== "C" && own.some((bond) => bond.aromatic);
    const unsaturated = own.some((bond) => bond.order === 2);
    const symbol = standIn ? "R" : (element ?? (inRing ? (unsaturated ? "C" : wildcard) : unsaturated ? "O" : "C"));
    const cation = (symbol === "N" && valence === 4) || (symbol === "O" && valence === 3);
    const charge = inRing && !standIn ? (demanded(testOf(atom), "charge") ?? Number(cation)) : 0;
    return `${index + 1} ${symbol} 0 0 0 0 CHG=${charge}`;
  });
  const bondLines = bonds.map(({ from, to, order, aromatic }, index) => {
    return `${index + 1} ${aromatic ? 4 : order} ${atoms.indexOf(from) + 1} ${atoms.indexOf(to) + 1}`;
  });
  const table = [
    ["BEGIN CTAB", `COUNTS ${atoms.length} ${bonds.length} 0 0 0`],
    ["BEGIN ATOM", ...atomLines, "END ATOM"],
    ["BEGIN BOND", ...bondLines, "END BOND", "END CTAB"],
  ].flat();
  return `\n\n\n  0  0  0  0  0  0  0  0  0  0999 V3000\n${table.map((line) => `M  V30 ${line}\n`).join("")}M  END\n`;
}

function perceive(rdkit: MainModule, molfile: string): PickledMolecule | undefined {
  return unpickleParsed(() => rdkit.get_mol(molfile, '{"removeHs":false,"assignStereo":false}'));
}
