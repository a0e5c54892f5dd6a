import { createStore, indexedDbBackend, localStorageBackend, type Store } from "tagwire/store";
import type { WorldMap } from "../world/model.js";
import { world } from "../world/schema.js";
import { generateWorld } from "../world/terrain.js";
import { BRUSHES, paint } from "./brushes.js";
import { download, open } from "./files.js";
import { brushButton, drawMap, slotRow, summarize } from "./view.js";

const stores: Record<string, Store<WorldMap>> = {
  IndexedDB: createStore(world, indexedDbBackend("map-painter")),
  localStorage: createStore(world, localStorageBackend("map-painter")),
};

const byId = <T extends HTMLElement = HTMLInputElement>(id: string): T => document.getElementById(id) as T;
const store = (): Store<WorldMap> => stores[byId("backend").value];
const canvas = byId<HTMLCanvasElement>("map");

let map = generateWorld(36, 20, 7);
let brush = BRUSHES.GRASS;

function show(shown: WorldMap): void {
  map = shown;
  drawMap(canvas, map);
  byId("summary").textContent = summarize(map);
}

/** Runs an action, brings the load menu up to date, and says how it went. */
async function act(done: string, action?: () => unknown): Promise<void> {
  const status = byId("status");
  status.textContent = "";
  try {
    await action?.();
    const rows = (await store().list()).map((slot) =>
      slotRow(
        slot,
        () => act(`Restored ${slot.name}.`, async () => show(await store().get(slot.name))),
        () => act(`Deleted ${slot.name}.`, () => store().delete(slot.name)),
      ),
    );
    byId("slots").replaceChildren(...rows);
    status.className = "";
    status.textContent = done;
  } catch (error) {
    status.className = "failed";
    status.textContent = error instanceof Error ? error.message : String(error);
  }
}

function paintAt(event: PointerEvent): void {
  if (event.buttons !== 1) return;
  const x = Math.floor((event.offsetX / canvas.clientWidth) * map.width);
  const y = Math.floor((event.offsetY / canvas.clientHeight) * map.height);
  paint(map, x, y, brush);
  show(map);
}

canvas.onpointerdown = paintAt;
canvas.onpointermove = paintAt;

for (const [tag, choice] of Object.entries(BRUSHES)) {
  const choose = (): void => {
    brush = choice;
  };
  byId("brushes").append(brushButton(tag, choice === brush, choose));
}

byId("backend").onchange = () => act("Ready.");

byId("save").onsubmit = (event) => {
  event.preventDefault();
  const [name, label] = [byId("slot").value, byId("label").value];
  act(`Saved ${name}.`, () => store().set(name, map, { label }));
};

byId("download").onclick = () => act("Downloaded world.json.", () => download(map, "world.json"));

byId("open").onclick = () => byId("file").click();

byId("file").onchange = () => {
  const file = byId("file").files?.[0];
  // Choosing the same file again would otherwise be no change.
  byId("file").value = "";
  if (file) act(`Opened ${file.name}.`, async () => show(await open(file)));
};

show(map);
act("Ready.");
