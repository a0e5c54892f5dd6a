import type { CopyInfo, SlotInfo } from "tagwire/store";
import type { WorldMap } from "../world/model.js";
import { BRUSHES } from "./brushes.js";

/** Strings among the children become text, so a slot's name is never read as HTML. */
function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function brushButton(tag: string, checked: boolean, onchange: () => void): HTMLElement {
  const radio = make("input", { type: "radio", name: "brush", checked, onchange });
  const label = make("label", {}, radio, ` ${BRUSHES[tag].title}`);
  label.style.background = BRUSHES[tag].colour;
  return label;
}

const REASONS = { backup: "Backup", conflict: "From a conflict", unloadable: "Did not load" };

/** A slot with its copies. The actions get the id of a copy, or nothing for the slot itself. */
export function slotRow(
  { name, label, savedAt, summary }: SlotInfo<{ width: number; height: number; thumbnail: string }>,
  copies: readonly CopyInfo[],
  restore: (copy?: string) => void,
  remove: (copy?: string) => void,
): HTMLElement {
  const timeOf = (date?: Date) => date?.toLocaleString(undefined, { dateStyle: "short", timeStyle: "short" });
  const row = (className: string, title: Node, notes: (string | undefined)[], copy?: string) =>
    make(
      "div",
      { className },
      make("div", {}, title, ...notes.flatMap((note) => (note ? [make("small", {}, note)] : []))),
      make("button", { onclick: () => restore(copy) }, "Restore"),
      make("button", { onclick: () => remove(copy) }, "Delete"),
    );
  const slot = row("slot", make("strong", {}, name), [label, timeOf(savedAt)]);
  if (summary)
    slot.prepend(make("img", { src: summary.thumbnail, alt: `${summary.width} × ${summary.height} tiles` }));
  return make(
    "li",
    {},
    slot,
    ...copies.map((copy) =>
      row("copy", make("span", {}, REASONS[copy.reason]), [timeOf(copy.savedAt)], copy.id),
    ),
  );
}

export function drawMap(canvas: HTMLCanvasElement, map: WorldMap): void {
  const cell = Math.max(1, Math.floor(1584 / Math.max(map.width, map.height)));
  canvas.width = map.width * cell;
  canvas.height = map.height * cell;
  const pen = canvas.getContext("2d");
  if (!pen) return;
  pen.font = `${cell * 0.6}px sans-serif`;
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  const isDetailed = cell >= 16;
  const side = isDetailed ? cell - 1 : cell;
  for (const { type, x, y } of map.tiles.flat()) {
    pen.fillStyle = BRUSHES[type].colour;
    pen.fillRect(x * cell, y * cell, side, side);
    pen.fillStyle = "#fff9";
    if (isDetailed) pen.fillText(BRUSHES[type].glyph, (x + 0.5) * cell, (y + 0.5) * cell);
  }
}

/** A picture of the map for the load menu, as a data URL. */
export function thumbnail(canvas: HTMLCanvasElement): string {
  const small = make("canvas", { width: 36, height: 20 });
  small.getContext("2d")?.drawImage(canvas, 0, 0, small.width, small.height);
  return small.toDataURL();
}

export function summarize(map: WorldMap): string {
  const shared = [...map.river].filter((tile) => tile === map.tiles[tile.y]?.[tile.x]);
  return `${map.width} × ${map.height} tiles. ${shared.length} of ${map.river.size} river tiles are the grid's own.`;
}
