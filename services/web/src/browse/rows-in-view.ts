const SPARE_ROWS = 2;
/** Firefox lays out 17 million pixels, and Chromium 33 million of the screen's, of which one of ours may be two. */
const TALLEST = 15_000_000;
/** A list that is too tall still scrolls pixel for pixel this near to either end. */
const EVEN_ENDS = 2000;

interface RowsInView {
  /** Of the items in and near the viewport. */
  places: number[];
  /** Of the whole list on the page. */
  height: number;
  topOf: (place: number) => number;
}

/** For rows of `across` items, all of one height. A list taller than a browser allows moves faster than its scrollbar. */
export function rowsInView(
  viewport: { top: number; height: number },
  rowHeight: number,
  total: number,
  across = 1,
): RowsInView {
  const needed = Math.ceil(total / across) * rowHeight;
  const height = Math.min(needed, TALLEST);
  const progress = (viewport.top - EVEN_ENDS) / (TALLEST - viewport.height - 2 * EVEN_ENDS);
  const skipped = Math.round((needed - height) * Math.min(1, Math.max(0, progress)));
  const top = viewport.top + skipped;
  const first = Math.max(0, Math.floor(top / rowHeight) - SPARE_ROWS) * across;
  const end = Math.min(total, (Math.ceil((top + viewport.height) / rowHeight) + SPARE_ROWS) * across);
  return {
    places: Array.from({ length: Math.max(0, end - first) }, (_, index) => first + index),
    height,
    topOf: (place) => Math.floor(place / across) * rowHeight - skipped,
  };
}
