export { decodeText } from "./decode.js";
export { FileError, FileTooLarge } from "./errors.js";
export { unpack } from "./unpack.js";
