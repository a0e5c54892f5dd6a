import { CONTENDERS } from "../contenders/index.js";
import { ROWS } from "../rows.js";
import { COLUMNS, findRace, speedOf } from "./figures.js";

const CHARTED_ROWS = ["world", "entities"];
const NAMES = ROWS.world.runtimes.node;
const [LEFT, TOP, PANEL_WIDTH, LONGEST_BAR, LANE] = [140, 66, 190, 140, 17];
const BAND_HEIGHT = NAMES.length * LANE + 44;

const text = (x, y, content, style = "") =>
  `<text x="${Math.round(x)}" y="${y}" class="${style}">${content}</text>`;
const isOwn = (name) => name === "tagwire" || name === "auto";

/** Each panel has its own scale, and a line at the speed of hand-written code. */
function drawPanel(race, left, top) {
  const speeds = NAMES.map((name) => speedOf(race, name) || 0);
  const unit = LONGEST_BAR / Math.max(1, ...speeds);
  const bars = speeds.map((speed, lane) => {
    const [y, width] = [top + lane * LANE, Math.round(speed * unit)];
    const colour = isOwn(NAMES[lane]) ? "#0b5fc4" : "#a6afb9";
    const label = text(left + width + 4, y + 10, speed ? speed.toFixed(2) : "-", "value");
    return `<rect x="${left}" y="${y}" width="${width}" height="12" fill="${colour}"/>${label}`;
  });
  return [
    `<path d="M${Math.round(left + unit)} ${top - 3}v${NAMES.length * LANE}" stroke="#d0d7de"/>`,
    ...bars,
  ];
}

function drawBand(results, row, top) {
  const names = NAMES.map((name, lane) =>
    text(LEFT - 10, top + 20 + lane * LANE, CONTENDERS[name].title ?? name, "name"),
  );
  const panels = COLUMNS.flatMap(([title, call, operation], column) => {
    const left = LEFT + column * PANEL_WIDTH;
    const race = findRace(results, row, "node", call, operation);
    return [text(left, top, title, "head"), ...drawPanel(race, left, top + 10)];
  });
  return [text(LEFT - 10, top, ROWS[row].title, "name head"), ...names, ...panels];
}

export function drawChart(results) {
  const [width, height] = [LEFT + COLUMNS.length * PANEL_WIDTH, TOP + CHARTED_ROWS.length * BAND_HEIGHT - 20];
  const title = `Speed as a multiple of hand-written code, on ${results.runtimes.node} (longer is faster)`;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">
<title>${title}</title>
<style>
svg { font: 12px system-ui, sans-serif; fill: #1f2328 }
.title { font-size: 15px; font-weight: 600 } .head { font-weight: 600 } .name { text-anchor: end }
.value { font-size: 10px; stroke: #fff; stroke-width: 2px; stroke-linejoin: round; paint-order: stroke }
</style>
<rect width="100%" height="100%" fill="#fff"/>
${text(20, 30, title, "title")}
${CHARTED_ROWS.flatMap((row, band) => drawBand(results, row, TOP + band * BAND_HEIGHT)).join("\n")}
</svg>
`;
}
