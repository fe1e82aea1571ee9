/** Appends a 32-bit integer, seven bits to a byte. */
export function writeVarint(bytes: number[], value: number): void {
  for (; value >>> 7 !== 0; value >>>= 7) bytes.push((value & 127) | 128);
  bytes.push(value);
}

export class VarintReader {
  constructor(
    readonly bytes: Uint8Array,
    public at = 0,
  ) {}

  next(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.bytes[this.at++];
      if (byte === undefined) throw new RangeError("The index entry is cut short.");
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
  }
}
