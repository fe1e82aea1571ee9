// Memory and processor time of a tree of processes, from Linux's /proc.
import { readFileSync } from "node:fs";

function read(pid: number, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "utf8");
  } catch {
    return "";
  }
}

function withChildren(pids: number[]): number[] {
  return pids.flatMap((pid) => [
    pid,
    ...withChildren(read(pid, `task/${pid}/children`).split(" ").filter(Boolean).map(Number)),
  ]);
}

/** Resident memory. Pages that processes share count once for each. */
export function megabytes(pids: number[]): number {
  return withChildren(pids).reduce(
    (sum, pid) => sum + Number(/VmRSS:\s*(\d+)/.exec(read(pid, "status"))?.[1] ?? 0) / 1024,
    0,
  );
}

export function cpuSeconds(pids: number[]): number {
  const ticks = withChildren(pids).flatMap((pid) => read(pid, "stat").split(") ")[1]?.split(" ").slice(11, 13) ?? []);
  return ticks.reduce((sum, count) => sum + Number(count), 0) / 100;
}

/** On a virtual machine, the host can take the processor away. The function that this gives says how much it has since. */
export function watchSteal(): () => string {
  const ticks = (): number[] => readFileSync("/proc/stat", "utf8").split(/\s+/, 9).slice(1).map(Number);
  const before = ticks();
  return () => {
    const spent = ticks().map((count, index) => count - (before[index] ?? 0));
    const share = (spent[7] ?? 0) / spent.reduce((sum, count) => sum + count, 0);
    return `The machine's host took ${(100 * share).toFixed(1)} % of the processor during this run.`;
  };
}

export async function withPeakMemory<Value>(
  pids: number[],
  work: () => Promise<Value>,
): Promise<{ value: Value; peak: number }> {
  let peak = 0;
  const sampling = setInterval(() => (peak = Math.max(peak, megabytes(pids))), 250);
  try {
    const value = await work();
    return { value, peak };
  } finally {
    clearInterval(sampling);
  }
}
