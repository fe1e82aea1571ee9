const SMILES_TOKEN =
  /(Cl|Br|[BCNOPSFIbcnops*]|\[\d*(?:[A-Za-z*]|#\d)[^[\]\s]{0,30}\])|(%\d\d|%\(\d+\)|\d)|->|<-|[-=#$:/\\~.()]/y;

/** Whether a cell has the syntax of a structure. It serves to find columns; the chemistry is checked on import. */
export function looksLikeStructure(cell: unknown): boolean {
  if (typeof cell !== "string") return false;
  const text = cell.trim();
  return isSmiles(text) || /^InChI=1\S+$|^<(\?xml|cml|MDocument|molecule|CDXML)\b/.test(text) || isMolblock(text);
}

export function isMolblock(text: string): boolean {
  return text.includes("\nM  END");
}

/** Whether a cell is a structure that could not as well be a flag, a grade or an element, such as "N" or "NO". */
export function isClearlyStructure(cell: unknown): boolean {
  return looksLikeStructure(cell) && /^[^.-]*[Cc[][^]*$/.test(String(cell)) && String(cell).trim().length > 1;
}

/** Whether a cell seems meant as a SMILES, even a broken one. */
export function resemblesSmiles(cell: string): boolean {
  return /^[A-Zcno[]/.test(cell) && /^(?:Cl|Br|[BCNOPSFIHXbcnops\d@+=#%/\\.()[\]-])+$/.test(cell.slice(0, 200));
}

function isSmiles(text: string): boolean {
  const extension = text.endsWith("|") ? text.indexOf(" |") : -1;
  const end = extension < 0 ? text.length : extension;
  const openRings = new Set<string>();
  let depth = 0;
  let hasRing = false;
  let isAromatic = false;
  for (let at = 0; at < end; at = SMILES_TOKEN.lastIndex) {
    SMILES_TOKEN.lastIndex = at;
    const [token, atom, ring] = SMILES_TOKEN.exec(text) ?? [];
    if (token === undefined || (at === 0 && atom === undefined)) return false;
    if (ring !== undefined && !openRings.delete(ring)) openRings.add(ring);
    hasRing ||= ring !== undefined;
    isAromatic ||= token >= "a" && token <= "z";
    if (token === "(") depth++;
    if (token === ")" && --depth < 0) return false;
  }
  return end > 0 && depth === 0 && openRings.size === 0 && (hasRing || !isAromatic);
}
