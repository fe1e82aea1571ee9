import { Presets, SingleBar } from "cli-progress";

/** On standard error, so that output can be piped. Without a terminal it prints a line now and then. */
export function createProgressBar(format: string): SingleBar {
  return new SingleBar(
    { format, stream: process.stderr, noTTYOutput: true, notTTYSchedule: 5000 },
    Presets.shades_classic,
  );
}

/** A file's text could otherwise send commands to the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}
