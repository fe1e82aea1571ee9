export { readRecords } from "./read-records.js";
export type { FileReading, FileRow, ReadOptions, Role } from "./reading.js";
export { FileError, FileTooLarge } from "./text/errors.js";
