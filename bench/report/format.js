const threeDigits = (value) => String(Number(value.toPrecision(3)));

export function formatTime(ms) {
  return ms < 0.1 ? `${threeDigits(ms * 1000)} µs` : `${threeDigits(ms)} ms`;
}

export function formatBytes(bytes) {
  if (bytes < 1e3) return `${bytes} B`;
  return bytes < 1e6 ? `${threeDigits(bytes / 1e3)} kB` : `${threeDigits(bytes / 1e6)} MB`;
}

export const formatRatio = (ratio) => `${ratio.toFixed(2)}x`;

export const nodeLabel = ({ version }) => `Node ${version.split(".")[0]}`;

/** Markdown, padded so that it reads well in a terminal too. */
export function table(head, rows) {
  const widths = head.map((_, column) => Math.max(3, ...[head, ...rows].map((row) => row[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  return [head, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n");
}
