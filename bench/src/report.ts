import type { Race } from "./race.js";

const EXAMPLES = 3;

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return mean(sorted.slice((sorted.length - 1) >> 1, (sorted.length >> 1) + 1));
}

export function figure(value: number): string {
  return value.toLocaleString("en", value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });
}

/** A Markdown table. */
export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const widths = header.map((title, column) => Math.max(title.length, ...rows.map((row) => row[column]?.length ?? 0)));
  const line = (cells: readonly string[]): string =>
    `| ${widths.map((width, column) => (cells[column] ?? "").padEnd(width)).join(" | ")} |`;
  return [header, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n");
}

export function describeRace(race: Race, molecules: readonly string[]): string {
  const { title, times, hits, unreadable } = race;
  const count = times[0]?.ms.length ?? 0;
  const ours = times.filter((runner) => !runner.isPeer);
  const header = ["", "median ms", "mean ms", ...ours.flatMap(({ name }) => [`median ÷ ${name}`, `mean ÷ ${name}`])];
  const rows = times.map(({ name, isPeer, ms }) => [
    name,
    ...[median, mean].map((average) => figure(average(ms))),
    ...(isPeer ? ours : []).flatMap((own) => [median, mean].map((average) => figure(average(ms) / average(own.ms)))),
  ]);
  return [
    `## ${title}: ${count} queries, ${figure(hits)} hits`,
    ...(count > 0 ? [table(header, rows)] : []),
    ...unreadable.map(({ query, by }) => `Not timed, because ${by.join(" and ")} cannot read it: \`${query}\``),
    ...describeAgreement(race, molecules),
  ].join("\n\n");
}

function describeAgreement({ times, disagreements }: Race, molecules: readonly string[]): string[] {
  if (times.length < 2) return ["With no second contender, the hits were not compared."];
  if (disagreements.length === 0) return ["All hits agree."];
  const heading = ({ contender, cause }: Race["disagreements"][number]): string => `${contender} differs: ${cause}`;
  return [...new Set(disagreements.map(heading))].map((text) => {
    const cases = disagreements.filter((disagreement) => heading(disagreement) === text);
    const total = cases.reduce((sum, { rows }) => sum + rows.length, 0);
    const examples = cases
      .slice(0, EXAMPLES)
      .map(({ query, rows }) => `- \`${query}\`: ${rows.length}, such as \`${molecules[rows[0] ?? 0] ?? ""}\``);
    return [`${text} (queries: ${cases.length}, molecules: ${total}).`, ...examples].join("\n");
  });
}
