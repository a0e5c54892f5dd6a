// A file and slots behind one face, so that each rule is tested on all of them.
import fs from "node:fs";
import { join } from "node:path";
import { autosave, folderBackend, loadFile, saveFile } from "tagwire/node";
import { createStore, memoryBackend } from "tagwire/store";
import { onTestFinished, vi } from "vitest";
import { inTurn } from "../../src/storage/node/order.js";
import { readDocumentSync } from "../../src/storage/node/read.js";
import { withMedium } from "../../src/storage/store/backend.js";
import { game, scratch } from "./support.js";

/** Stands in for the page around the autosaves that start now. Gives the function that closes it. */
export function stubPage(): () => void {
  const window = new EventTarget();
  vi.stubGlobal("document", new EventTarget());
  vi.stubGlobal("addEventListener", window.addEventListener.bind(window));
  return () => window.dispatchEvent(new Event("pagehide"));
}

function start(options, state, settle) {
  const errors: string[] = [];
  const leave = stubPage();
  const saving = autosave({
    ...options,
    state,
    interval: Infinity,
    onError: ({ code }) => errors.push(code),
  });
  const { document } = globalThis;
  vi.unstubAllGlobals();
  const stop = () => saving.stop();
  onTestFinished(stop);
  return {
    errors,
    flush: saving.flush,
    /** An automatic save. */
    async hide() {
      Object.assign(document, { visibilityState: "hidden" }).dispatchEvent(new Event("visibilitychange"));
      await settle();
      await new Promise(setImmediate);
    },
    leave,
    stop,
  };
}

function inSlot(backend) {
  const look = createStore(game, backend);
  return {
    /** One tab or process. */
    program(options = {}, schema = game) {
      const store = createStore(schema, backend, options);
      return {
        load: (given?) => store.get("a", given),
        save: (value) => store.set("a", value),
        autosave: (state) => start({ store, slot: "a" }, state, () => store.has("a")),
      };
    },
    /** As another program would, of which this one knows nothing. */
    overwrite: async (text: string) => backend.setItemRaw("a.json", text),
    turn: async () => (await createStore(game, backend).get("a")).turn,
    async copies(reason: string, schema = game) {
      const copies = (await look.copies("a")).filter((copy) => copy.reason === reason);
      const store = createStore(schema, backend);
      return Promise.all(copies.map(({ id }) => store.get("a", { copy: id }).then(turnOf, codeOf)));
    },
  };
}

const turnOf = ({ turn }) => turn;
const codeOf = ({ code }) => code;

function inFile() {
  const { folder, path } = scratch("a");
  const NAMES = { conflict: /^a\.conflict-/, unloadable: /^a\.unloadable-/, backup: /^a\.(bak|replaced-)/ };
  return {
    program: (options = {}, schema = game) => ({
      load: (given?) => loadFile(path, schema, given),
      save: (value) => saveFile(path, schema, value, options),
      autosave: (state) =>
        start({ file: path, schema, ...options }, state, () => inTurn(path, async () => {})),
    }),
    overwrite: async (text: string) => fs.writeFileSync(path, text),
    turn: async () => JSON.parse(String(Buffer.from(readDocumentSync(path).bytes))).turn,
    async copies(reason: string, schema = game) {
      const files = fs
        .readdirSync(folder)
        .flatMap((name) => (NAMES[reason].test(name) ? join(folder, name) : []));
      files.sort((a, b) => fs.statSync(b).mtimeMs - fs.statSync(a).mtimeMs);
      return Promise.all(files.map((file) => loadFile(file, schema).then(turnOf, codeOf)));
    },
  };
}

/** Spaces its JSON out and sorts its keys backwards, as a database's JSON column might. */
export function reformatting() {
  const memory = memoryBackend();
  const sort = (_, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;
  const reformat = (text) => (/^[[{].*[\]}]$/s.test(text) ? JSON.stringify(JSON.parse(text), sort, 2) : text);
  return { ...memory, setItemRaw: async (key, text) => memory.setItemRaw(key, `${reformat(text)}\n`) };
}

/** Like IndexedDB, it can write as a page closes, but not read. */
export function likeIndexedDb(items = memoryBackend()) {
  const connect = () => ({ put: items.setItemRaw, renew() {}, close() {} });
  return withMedium({ ...items }, { takesBytes: true, connect });
}

export const PLACES: [string, () => ReturnType<typeof inSlot>][] = [
  ["a file", inFile],
  ["a slot in memory", () => inSlot(memoryBackend())],
  ["a slot in a folder", () => inSlot(folderBackend(scratch().folder))],
  ["a slot that is not read as a page closes", () => inSlot(likeIndexedDb())],
  ["a slot on a back end that reformats", () => inSlot(reformatting())],
];
