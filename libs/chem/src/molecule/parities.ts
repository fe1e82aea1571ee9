import { at } from "../drawing/drawing.js";
import type { Sketch } from "../molfile/sketch.js";
import { ChemistryError } from "../outcome.js";
import { graphOf, molOf, neighboursOf, perceived, type GraphBond } from "./graph.js";
import type { Toolkit } from "./toolkit.js";

export function lacksCoordinates({ atoms }: Sketch): boolean {
  const [first] = atoms;
  return atoms.length > 1 && atoms.every(({ x, y, z }) => x === first?.x && y === first.y && z === first.z);
}

/** The CXSMILES of a molblock without coordinates. It holds its stereo as parities, which RDKit ignores. */
export function smilesFromParities(toolkit: Toolkit, molblock: string, sketch: Sketch): string {
  const graph = graphOf(toolkit.parse(molblock, { keepHydrogens: true }));
  const neighbours = neighboursOf(graph);
  const isHydrogen = (atom: number): boolean => at(graph.atoms, atom).z === 1 && !at(graph.atoms, atom).isotope;
  for (const { from, stereo } of sketch.bonds) {
    if ((stereo === "wedge" || stereo === "hash") && !sketch.atoms[from]?.parity) {
      throw new ChemistryError(`Atom ${from + 1} has a wedge, which means nothing in a structure without coordinates.`);
    }
  }

  const atoms = graph.atoms.map((atom, index) => {
    const parity = sketch.atoms[index]?.parity;
    if (!parity) return { ...atom, stereo: undefined };
    const own = at(neighbours, index);
    const byNumber = own.toSorted((a, b) => Number(isHydrogen(a)) - Number(isHydrogen(b)) || a - b);
    const given = parity.neighbours.length > 0 ? parity.neighbours : [...byNumber, index].slice(0, 4);
    const places = given.map((neighbour) => [...own, index].slice(0, 4).indexOf(neighbour));
    if (places.toSorted().join("") !== "0123")
      throw new ChemistryError(`The parity of atom ${index + 1} does not name its neighbours.`);
    const swaps = places.flatMap((place, position) => places.slice(position).filter((later) => later < place)).length;
    return { ...atom, stereo: parity.clockwise === (swaps % 2 === 0) ? "cw" : "ccw" };
  });

  const smallRings = perceived(graph).atomRings.filter((ring) => ring.length < 8);
  const bonds = graph.bonds.map(({ atoms: ends, bo }, index): GraphBond => {
    const geometry = sketch.bonds[index]?.geometry;
    if (!geometry || smallRings.some((ring) => ends.every((end) => ring.includes(end)))) return { atoms: ends, bo };
    const stereoAtoms = ends.map((end) => {
      const others = at(neighbours, end).filter((atom) => !ends.includes(atom));
      const reference = others.length === 1 ? others[0] : others.find((atom) => geometry.atoms.includes(atom));
      if (reference !== undefined) return reference;
      throw new ChemistryError(
        `The double bond at atom ${end + 1} is marked cis or trans, with no coordinates or atoms to say of what.`,
      );
    });
    return { atoms: ends, bo, stereo: geometry.cis ? "cis" : "trans", stereoAtoms };
  });
  return molOf(toolkit, { ...graph, atoms, bonds }).get_cxsmiles();
}
