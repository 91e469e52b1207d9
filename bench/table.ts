export function printRow(...cells: readonly string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function printHeader(...names: readonly string[]): void {
  console.log();
  printRow(...names);
  printRow(...names.map(() => "---"));
}

export function milliseconds(time: number): string {
  return `${time < 20 ? time.toFixed(1) : Math.round(time).toLocaleString("en")} ms`;
}
