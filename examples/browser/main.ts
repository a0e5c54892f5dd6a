import { t } from "tagwire";
import { type Autosave, autosave, createStore, indexedDbBackend, localStorageBackend } from "tagwire/store";
import type { WorldMap } from "../world/model.js";
import { world } from "../world/schema.js";
import { generateWorld } from "../world/terrain.js";
import { BRUSHES, paint } from "./brushes.js";
import { download, open } from "./files.js";
import { brushButton, drawMap, slotRow, summarize, thumbnail } from "./view.js";

const options = {
  gzip: true,
  backups: 1,
  summary: t.object({ width: t.int, height: t.int, thumbnail: t.string }),
};
const indexedDb = createStore(world, indexedDbBackend("map-painter"), options);
const local = createStore(world, localStorageBackend("map-painter"), options);

const byId = <T extends HTMLElement = HTMLInputElement>(id: string): T => document.getElementById(id) as T;
const store = () => (byId("backend").value === "IndexedDB" ? indexedDb : local);
const canvas = byId<HTMLCanvasElement>("map");

let map = generateWorld(36, 20, 7);
let brush = BRUSHES.GRASS;
let isPainted = false;
let autosaving: Autosave | undefined;

const summary = () => ({ width: map.width, height: map.height, thumbnail: thumbnail(canvas) });

function showStatus(text: string, hasFailed = false): void {
  byId("status").className = hasFailed ? "failed" : "";
  byId("status").textContent = text;
}

function startAutosave(): void {
  autosaving?.stop();
  autosaving = autosave({
    store: store(),
    slot: "Autosave",
    // A visit that paints nothing must not replace the last visit's autosave with the starting map.
    state: () => (isPainted ? map : undefined),
    summary,
    interval: 10_000,
    onError: (error) => showStatus(error.message, true),
  });
}

async function restore(name: string): Promise<string> {
  let done = `Restored ${name}.`;
  const restored = await store().get(name, {
    recover({ error }) {
      done = `${error.message}. Restored the save before it.`;
    },
  });
  show(restored);
  return done;
}

function show(shown: WorldMap): void {
  map = shown;
  drawMap(canvas, map);
  byId("summary").textContent = summarize(map);
}

/** Runs an action, brings the load menu up to date, and says how it went. */
async function act(done: string, action?: () => unknown): Promise<void> {
  showStatus("");
  try {
    const said = await action?.();
    const rows = (await store().list()).map((slot) =>
      slotRow(
        slot,
        () => act("", () => restore(slot.name)),
        () => act(`Deleted ${slot.name}.`, () => store().delete(slot.name)),
      ),
    );
    byId("slots").replaceChildren(...rows);
    showStatus(done || String(said));
  } catch (error) {
    showStatus(error instanceof Error ? error.message : String(error), true);
  }
}

function paintAt(event: PointerEvent): void {
  if (event.buttons !== 1) return;
  const x = Math.floor((event.offsetX / canvas.clientWidth) * map.width);
  const y = Math.floor((event.offsetY / canvas.clientHeight) * map.height);
  paint(map, x, y, brush);
  isPainted = true;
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

byId("backend").onchange = () => act("Ready.", startAutosave);

byId("save").onsubmit = (event) => {
  event.preventDefault();
  const [name, label] = [byId("slot").value, byId("label").value];
  act(`Saved ${name}.`, () => store().set(name, map, { label, summary: summary() }));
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
act("Ready.", startAutosave);
