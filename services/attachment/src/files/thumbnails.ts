import { createChemistry } from "@retort/chem";
import { type Limits, quote, requireWithin } from "@retort/contracts";
import { decodeText, FileError } from "@retort/records/text";
import type { Sharp } from "sharp";
import type { GivenFile } from "./given-files.js";

export interface Thumbnails {
  /** A PNG, or undefined for a file that has no picture or cannot be read. Such a file is attached all the same. */
  make: (file: GivenFile) => Promise<Buffer | undefined>;
  close: () => Promise<void>;
}

const SIDE = 320;
const IMAGE_NAME = /\.(png|jpe?g|gif|webp|tiff?|avif|svg)$/i;
const STRUCTURE_NAME = /\.(mol|sdf?|mrv|cml|cdxml|smi|smiles|cxsmi|cxsmiles|inchi)$/i;
const STRUCTURE_BYTES = 1024 * 1024;

async function openImage(bytes: Buffer): Promise<Sharp> {
  const { default: sharp } = await import("sharp");
  sharp.cache(false);
  return sharp(bytes, { limitInputPixels: false }).timeout({ seconds: 10 });
}

function shrink(image: Sharp): Promise<Buffer | undefined> {
  const resized = image.autoOrient().resize(SIDE, SIDE, { fit: "inside", withoutEnlargement: true });
  return resized
    .png()
    .toBuffer()
    .catch(() => undefined);
}

/** A picture needs only the atoms, so a file whose other text cannot be decoded for sure still gets one. */
function textOf(bytes: Buffer): string {
  try {
    return decodeText(bytes);
  } catch (error) {
    if (error instanceof FileError) return bytes.toString();
    throw error;
  }
}

/** Enough of a structure file to hold its first molecule. */
function beginning(bytes: Buffer): string {
  const text = textOf(bytes.subarray(0, STRUCTURE_BYTES));
  if (text.includes("M  END")) return text.slice(0, text.indexOf("M  END") + "M  END".length);
  return text.trimStart().startsWith("<") ? text : text.split("\n", 5).join("\n");
}

export function createThumbnails(limits: Limits): Thumbnails {
  const chemistry = createChemistry({
    threads: 1,
    maxStructureBytes: limits.structureBytes,
    maxAtoms: limits.structureAtoms,
  });

  async function ofImage({ bytes, fileName }: GivenFile): Promise<Buffer | undefined> {
    const image = await openImage(bytes);
    const size = await image.metadata().catch(() => undefined);
    if (!size) return undefined;
    requireWithin(limits, "imagePixels", size.width * size.height, `The number of pixels in ${quote(fileName)}`);
    return shrink(image);
  }

  async function ofStructure({ bytes }: GivenFile): Promise<Buffer | undefined> {
    const contents = await chemistry.readFile(beginning(bytes), { maxRecords: 500 }).catch(() => undefined);
    const first = contents?.structures[0];
    const picture = first && (await chemistry.depict(first.source, { width: SIDE, height: SIDE * 0.75 }));
    return picture?.ok
      ? shrink((await openImage(Buffer.from(picture.value))).flatten({ background: "white" }))
      : undefined;
  }

  return {
    close: () => chemistry.close(),
    async make(file) {
      if (file.bytes.length === 0) return undefined;
      if (file.mimeType.startsWith("image/") || IMAGE_NAME.test(file.fileName)) return ofImage(file);
      return file.mimeType.startsWith("chemical/") || STRUCTURE_NAME.test(file.fileName)
        ? ofStructure(file)
        : undefined;
    },
  };
}
