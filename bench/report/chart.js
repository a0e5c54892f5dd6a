import { ROWS } from "../rows.js";
import { nodeLabel } from "./format.js";

const CHARTED_ROWS = ["world", "entities", "geojson", "message"];
const OPERATIONS = ["write", "read"];

const MARGIN = 20;
const HEADER = 72;
const NAMES_WIDTH = 120;
const PANEL_WIDTH = 200;
const LONGEST_BAR = 150;
const PANEL_TITLE = 24;
const PANEL_GAP = 22;
const BAR = 11;
const LANE_GAP = 7;

/** The first Node's colour, then the second's. */
const OWN_COLOURS = ["#0b5fc4", "#82b6f0"];
const OTHER_COLOURS = ["#6e7781", "#c4cbd3"];

const round = (value) => Math.round(value * 10) / 10;

function text(x, y, content, attributes = "") {
  return `<text x="${round(x)}" y="${round(y)}" ${attributes}>${content}</text>`;
}

function bar(x, y, width, colour) {
  return `<rect x="${x}" y="${y}" width="${round(width)}" height="${BAR - 1}" fill="${colour}"/>`;
}

function drawPanel({ runs, names, laneHeight }, rowName, operation, left, top) {
  const speedOf = (name, run) => run.rows[rowName][name][operation].speed;
  const unit = LONGEST_BAR / Math.max(...names.flatMap((name) => runs.map((run) => speedOf(name, run) ?? 0)));
  const barsTop = top + PANEL_TITLE;
  const lanes = names.flatMap((name, lane) => {
    const laneTop = barsTop + lane * laneHeight;
    const { cannot } = runs[0].rows[rowName][name][operation];
    if (cannot) return text(left, laneTop + laneHeight / 2, cannot, 'class="note"');
    return runs.flatMap((run, index) => {
      const [y, speed] = [laneTop + index * BAR, speedOf(name, run)];
      const colour = (name === "tagwire" ? OWN_COLOURS : OTHER_COLOURS)[index];
      const label = text(left + speed * unit + 4, y + BAR - 2, speed.toFixed(2), 'class="value"');
      return [bar(left, y, speed * unit, colour), label];
    });
  });
  return [
    text(left, top + 12, `${ROWS[rowName].title}, ${operation}`, 'font-weight="600"'),
    `<path d="M${round(left + unit)} ${barsTop - 4}v${names.length * laneHeight}" stroke="#d0d7de"/>`,
    ...lanes,
  ];
}

function drawNames({ names, laneHeight }, top) {
  return names.map((name, lane) => {
    const y = top + PANEL_TITLE + (lane + 0.5) * laneHeight;
    const weight = name === "tagwire" ? 700 : 400;
    return text(MARGIN + NAMES_WIDTH - 10, y, name, `text-anchor="end" font-weight="${weight}"`);
  });
}

function drawLegend(runs) {
  return runs.flatMap(({ node }, index) => {
    const x = MARGIN + index * 110;
    return [
      bar(x, 43, 12, OWN_COLOURS[index]),
      bar(x + 12, 43, 12, OTHER_COLOURS[index]),
      text(x + 30, 52, nodeLabel(node)),
    ];
  });
}

/** A grid of bar charts: workloads across, write above read. Each has its own scale and a line at 1. */
export function drawChart({ runs, options }) {
  const rowNames = CHARTED_ROWS.filter((name) => runs[0].rows[name]);
  const names = options.contenders.toSorted((a, b) => (b === "tagwire") - (a === "tagwire"));
  const layout = { runs, names, laneHeight: runs.length * BAR + LANE_GAP };
  const bandHeight = PANEL_TITLE + names.length * layout.laneHeight + PANEL_GAP;
  const bands = OPERATIONS.flatMap((operation, band) => {
    const top = HEADER + band * bandHeight;
    const panels = rowNames.flatMap((rowName, column) =>
      drawPanel(layout, rowName, operation, MARGIN + NAMES_WIDTH + column * PANEL_WIDTH, top),
    );
    return [...drawNames(layout, top), ...panels];
  });
  const width = MARGIN + NAMES_WIDTH + CHARTED_ROWS.length * PANEL_WIDTH;
  const height = HEADER + OPERATIONS.length * bandHeight;
  const title = "Speed as a multiple of hand-written toJson/fromJson (longer is faster)";
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">
<title>${title}</title>
<style>
svg { font: 12px system-ui, sans-serif; fill: #1f2328 }
.value, .note { font-size: 10px; stroke: #fff; stroke-width: 2px; stroke-linejoin: round; paint-order: stroke }
.note { font-style: italic; fill: #6e7781 }
</style>
<rect width="100%" height="100%" fill="#fff"/>
${text(MARGIN, 28, title, 'font-size="15" font-weight="600"')}
${[...drawLegend(runs), ...bands].join("\n")}
</svg>
`;
}
