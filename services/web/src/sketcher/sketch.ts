/** What the frame that holds Ketcher hands to the page around it, as the detail of a `sketch` event on the iframe. */
export interface Sketch {
  /** The drawing as a V3000 molfile, or the empty text if nothing is drawn. */
  read: () => Promise<string>;
  write: (structure: string) => Promise<void>;
  onChange: (listener: () => void) => void;
}
