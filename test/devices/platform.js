// What the packages find in a web view: IndexedDB, localStorage, and Tauri's native side on a real folder.
import "fake-indexeddb/auto";
import fs from "node:fs";
import { join } from "node:path";

globalThis.window = globalThis;

globalThis.localStorage = Object.assign(
  Object.create({
    getItem: (key) => (Object.hasOwn(localStorage, key) ? localStorage[key] : null),
    setItem: (key, text) => Reflect.set(localStorage, key, text),
    removeItem: (key) => delete localStorage[key],
  }),
  { "CapacitorStorage.volume.json": "not a save" },
);

const root = fs.mkdtempSync("tauri-");
const at = (path, baseDir) => join(root, String(baseDir), path);
const commands = {
  exists: ({ path, options }) => fs.existsSync(at(path, options.baseDir)),
  mkdir: ({ path, options }) => fs.mkdirSync(at(path, options.baseDir), options),
  remove: ({ path, options }) => fs.unlinkSync(at(path, options.baseDir)),
  read_file: ({ path, options }) => fs.readFileSync(at(path, options.baseDir)),
  read_dir: ({ path, options }) =>
    fs
      .readdirSync(at(path, options.baseDir), { withFileTypes: true })
      .map((entry) => ({ name: entry.name, isFile: entry.isFile() })),
  rename: ({ oldPath, newPath, options }) =>
    fs.renameSync(at(oldPath, options.oldPathBaseDir), at(newPath, options.newPathBaseDir)),
  write_text_file: (bytes, { headers }) =>
    fs.writeFileSync(at(decodeURIComponent(headers.path), JSON.parse(headers.options).baseDir), bytes),
};
// Tauri's own mockIPC drops the headers, in which a write has its path.
globalThis.__TAURI_INTERNALS__ = {
  invoke: async (command, ...rest) => commands[command.replace("plugin:fs|", "")](...rest),
};
