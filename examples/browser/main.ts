import { type TagwireError, t } from "tagwire";
import {
  type Autosave,
  autosave,
  createStore,
  exportSave,
  importSave,
  indexedDbBackend,
  localStorageBackend,
} from "tagwire/store";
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

const AUTOSAVE = "Autosave";
const newMap = () => generateWorld(36, 20, 7);

let map = newMap();
let brush = BRUSHES.GRASS;
let autosaving: Autosave | undefined;

const summary = () => ({ width: map.width, height: map.height, thumbnail: thumbnail(canvas) });

function showStatus(text: string, hasFailed = false): void {
  byId("status").className = hasFailed ? "failed" : "";
  byId("status").textContent = text;
}

/** Goes on from the autosave of the chosen back end. Loading comes first, so that it is never painted over. */
async function resume(): Promise<string> {
  document.body.inert = true;
  try {
    localStorage.setItem("map-painter-backend", byId("backend").value);
  } catch {
    // The choice is only a convenience, and the quota may be full.
  }
  try {
    return await restore(AUTOSAVE, undefined, "Ready.");
  } finally {
    // Also after a load that failed: the store sets that save aside before it replaces it.
    autosaving = autosave({
      store: store(),
      slot: AUTOSAVE,
      state: () => map,
      summary,
      interval: 2000,
      onError,
    });
    document.body.inert = false;
  }
}

function onError(error: TagwireError): void {
  if (error.code !== "conflict") showStatus(error.message, true);
  else {
    byId("conflict").hidden = false;
    act("Choose which map to go on with.");
  }
}

async function restore(
  name: string,
  copy?: string,
  done = `Restored ${copy ? "a copy of " : ""}${name}.`,
): Promise<string> {
  const recover = ({ error }: { error: Error }): void => {
    done = `${error.message}. Restored the save before it.`;
  };
  const fallback = name === AUTOSAVE ? { default: newMap } : {};
  show(await store().get(name, copy ? { copy } : { recover, ...fallback }));
  // The autosave goes on from what was loaded from its slot.
  if (name === AUTOSAVE && !copy) byId("conflict").hidden = true;
  return done;
}

function show(shown: WorldMap): void {
  map = shown;
  drawMap(canvas, map);
  byId("summary").textContent = summarize(map);
}

async function showSlots(): Promise<void> {
  const rows = (await store().list()).map(async (slot) =>
    slotRow(
      slot,
      await store().copies(slot.name),
      (copy) => act("", () => restore(slot.name, copy)),
      (copy) =>
        act(`Deleted ${copy ? "a copy of " : ""}${slot.name}.`, () =>
          copy ? store().delete(slot.name, { copy }) : store().delete(slot.name),
        ),
    ),
  );
  byId("slots").replaceChildren(...(await Promise.all(rows)));
}

/** Runs an action, brings the load menu up to date, and says how it went. */
async function act(done: string, action?: () => unknown): Promise<void> {
  showStatus("");
  try {
    const said = await (async () => action?.())().finally(showSlots);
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

byId("backend").onchange = () =>
  act("", async () => {
    document.body.inert = true;
    // After a conflict this rejects, with the map safe in its copy.
    await autosaving?.flush().catch(onError);
    await autosaving?.stop();
    return resume();
  });

byId("theirs").onclick = () => act("", () => restore(AUTOSAVE));

byId("mine").onclick = () =>
  act("Kept this map. The other is now a copy.", async () => {
    await autosaving?.flush({ force: true });
    byId("conflict").hidden = true;
  });

byId("save").onsubmit = (event) => {
  event.preventDefault();
  const [name, label] = [byId("slot").value, byId("label").value];
  act(`Saved ${name}.`, () => store().set(name, map, { label, summary: summary() }));
};

byId("export").onclick = () =>
  act("Exported. Copy the text.", async () => {
    byId("text").value = await exportSave(world, map);
    byId("text").select();
  });

byId("import").onclick = () =>
  act("Imported.", async () => show(await importSave(world, byId("text").value)));

byId("download").onclick = () => act("Downloaded world.json.", () => download(map, "world.json"));

byId("open").onclick = () => byId("file").click();

byId("file").onchange = () => {
  const file = byId("file").files?.[0];
  // Choosing the same file again would otherwise be no change.
  byId("file").value = "";
  if (file) act(`Opened ${file.name}.`, async () => show(await open(file)));
};

show(map);
byId("backend").value = localStorage.getItem("map-painter-backend") ?? "IndexedDB";
act("", resume);
