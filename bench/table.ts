/** How the benchmark writes figures. */

export const megabytes = (bytes: number | null): string =>
  bytes === null ? '-' : `${(bytes / 1e6).toFixed(bytes < 1e7 ? 1 : 0)} MB`;

export const times = (ratio: number): string => `${ratio.toFixed(ratio < 10 ? 2 : 0)}×`;

/** The first row is the heading. It is Markdown, so that a table can go into the docs as it is. */
export function printTable([heading, ...rows]: string[][]): void {
  const widths = heading.map((_, column) =>
    Math.max(3, ...[heading, ...rows].map((row) => row[column].length)),
  );
  const rule = widths.map((width, column) => (column === 0 ? '-' : ':').padStart(width, '-'));
  for (const row of [heading, rule, ...rows]) {
    const cells = row.map((cell, column) =>
      column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]),
    );
    console.log(`| ${cells.join(' | ')} |`);
  }
}

/** Whether a target is met, and what was measured. */
export type Verdict = [met: boolean, text: string];

export function printVerdicts(verdicts: readonly Verdict[]): boolean {
  for (const [met, text] of verdicts) console.log(`  ${met ? 'met   ' : 'MISSED'} ${text}`);
  return verdicts.every(([met]) => met);
}
