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
