import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { type Db, GridFSBucket, ObjectId } from "mongodb";
import type { Attachment } from "../attachments/decider.js";
import type { GivenFile } from "./given-files.js";
import type { Thumbnails } from "./thumbnails.js";

export interface FileStore {
  /** Makes the thumbnails and picks the IDs. Nothing is written until `store` is called. */
  prepare: (given: GivenFile[]) => Promise<{ files: Attachment["files"]; store: () => Promise<void> }>;
  read: (fileId: string) => Readable;
}

export function openFileStore(db: Db, thumbnails: Thumbnails): FileStore {
  const bucket = new GridFSBucket(db, { bucketName: "files", chunkSizeBytes: 1024 * 1024 });
  return {
    read: (fileId) => bucket.openDownloadStream(new ObjectId(fileId)),
    async prepare(given) {
      const contents = new Map<ObjectId, Buffer>();
      const name = (bytes: Buffer): string => {
        const id = new ObjectId();
        contents.set(id, bytes);
        return id.toHexString();
      };
      const files: Attachment["files"] = [];
      for (const file of given) {
        const { fileName, mimeType, bytes } = file;
        const thumbnail = await thumbnails.make(file);
        files.push({
          fileId: name(bytes),
          fileName,
          mimeType,
          size: bytes.length,
          thumbnailId: thumbnail ? name(thumbnail) : null,
        });
      }
      return {
        files,
        async store() {
          for (const [id, bytes] of contents)
            await pipeline(Readable.from([bytes]), bucket.openUploadStream(id.toHexString(), { id }));
        },
      };
    },
  };
}
