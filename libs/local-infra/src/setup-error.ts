/** Something about the machine stops a start. The message is one sentence that says what to do. */
export class SetupError extends Error {}

export type Progress = (message: string) => void;
