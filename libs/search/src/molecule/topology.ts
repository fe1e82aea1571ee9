export interface Link {
  atom: number;
  bond: number;
}

/** Each atom's neighbours, in the order of its bonds. */
export type Links = readonly (readonly Link[])[];

export function linksOf(atomCount: number, bonds: readonly { from: number; to: number }[]): Links {
  const links: Link[][] = [];
  for (let atom = 0; atom < atomCount; atom++) links.push([]);
  bonds.forEach(({ from, to }, bond) => {
    links[from]?.push({ atom: to, bond });
    links[to]?.push({ atom: from, bond });
  });
  return links;
}

/** Which bonds lie on a cycle. Unlike RDKit's rings, a cycle may pass through a dative bond. */
export function cyclicBonds(links: Links, bondCount: number): boolean[] {
  const cyclic = new Array<boolean>(bondCount).fill(false);
  const depth = new Array<number>(links.length).fill(-1);
  const up = new Array<Link | undefined>(links.length).fill(undefined);
  for (let root = 0; root < links.length; root++) {
    if (depth[root] !== -1) continue;
    depth[root] = 0;
    const queue = [root];
    for (const atom of queue) {
      for (const link of links[atom] ?? []) {
        if (depth[link.atom] === -1) {
          depth[link.atom] = (depth[atom] ?? 0) + 1;
          up[link.atom] = { atom, bond: link.bond };
          queue.push(link.atom);
        } else if (link.bond !== up[atom]?.bond && !cyclic[link.bond]) {
          // A bond outside the spanning tree closes a cycle through the common ancestor of its ends.
          cyclic[link.bond] = true;
          for (let [a, b] = [atom, link.atom]; a !== b;) {
            if ((depth[a] ?? 0) < (depth[b] ?? 0)) [a, b] = [b, a];
            const parent = up[a];
            if (!parent) break;
            cyclic[parent.bond] = true;
            a = parent.atom;
          }
        }
      }
    }
  }
  return cyclic;
}

/** Looks up an index that is known to be in range. */
export function item<T>(list: ArrayLike<T>, index: number): T {
  const found = list[index];
  if (found === undefined) throw new RangeError(`No item ${index} among ${list.length}.`);
  return found;
}
