import { createMapper, type TagwireError, t } from "tagwire";
import {
  autosave as autosaveInNode,
  folderBackend,
  loadFile,
  loadFileSync,
  saveFile,
  saveFileSync,
} from "tagwire/node";
import {
  type Autosave,
  autosave,
  type Backend,
  createStore,
  indexedDbBackend,
  localStorageBackend,
  memoryBackend,
  type SlotInfo,
  type Store,
} from "tagwire/store";
import { expectAssignable, expectError, expectType } from "tsd";
import { createStorage, prefixStorage } from "unstorage";

class Hero {
  hp = 1;
}
const hero = t.class(Hero, { fields: { hp: t.int } });
const mapper = createMapper();

expectType<Promise<void>>(saveFile("a", hero, new Hero(), { mapper, gzip: true, backups: 2, indent: 2 }));
expectType<void>(saveFileSync(new URL("file:///a"), hero, new Hero()));
expectType<Promise<Hero>>(loadFile("a", hero, { mapper, lenient: true, limits: { bytes: 1 } }));
expectType<Hero[]>(loadFileSync("a", t.array(hero)));
expectType<Promise<Hero>>(
  loadFile("a", hero, {
    recover({ error, backup }) {
      expectType<TagwireError>(error);
      expectType<string>(backup);
    },
  }),
);

// The value never widens the schema's type, and recovery is never silent.
expectError(saveFile("a", hero, null));
expectError(saveFileSync("a", t.int, "1"));
expectError(loadFile("a", hero, { recover: true }));

const store = createStore(hero, memoryBackend());
expectType<Store<Hero>>(store);
expectType<Promise<void>>(store.set("a", new Hero(), { label: "Dawn" }));
expectType<Promise<Hero>>(store.get("a"));
expectType<Promise<Hero>>(store.get("a", { context: 1 }));
expectType<Promise<Hero>>(store.get("a", { default: new Hero() }));
expectType<Promise<Hero>>(store.get("a", { default: () => new Hero() }));
expectType<Promise<Hero | null>>(store.get("a", { default: null }));
expectType<Promise<Hero | undefined>>(store.get("a", { default: undefined }));
expectType<Promise<boolean>>(store.has("a"));
expectType<Promise<void>>(store.delete("a"));
expectType<Promise<SlotInfo[]>>(store.list());

declare const slot: SlotInfo;
expectType<Date | undefined>(slot.savedAt);
expectType<string | undefined>(slot.label);

expectError(store.set("a", { hp: "1" }));
expectError(store.set(1, new Hero()));
expectError(createStore(hero, localStorage));

const menu = createStore(hero, memoryBackend(), {
  gzip: true,
  backups: 2,
  summary: t.object({ level: t.int }),
});
menu.set("a", new Hero(), { summary: { level: 1 } });
menu.list().then(([first]) => expectType<number | undefined>(first.summary?.level));
expectType<Promise<Hero>>(menu.get("a", { recover: ({ backup }) => expectType<string>(backup) }));
expectError(menu.set("a", new Hero(), { summary: { level: "1" } }));
expectError(store.set("a", new Hero(), { summary: 1 }));

const timing = { state: () => new Hero(), interval: 1000 };
expectType<Autosave>(autosave({ store: menu, slot: "a", ...timing, summary: ({ hp }) => ({ level: hp }) }));
expectType<Autosave>(autosaveInNode({ store, slot: "a", ...timing, label: ({ hp }) => `${hp}` }));
expectType<Autosave>(autosaveInNode({ file: "a", schema: hero, backups: 1, ...timing }));
expectError(autosave({ store, slot: "a", state: () => "hero", interval: 1000 }));
expectError(autosave({ store: menu, slot: "a", ...timing, summary: () => ({ level: "1" }) }));
expectError(autosaveInNode({ file: "a", schema: t.int, ...timing }));

expectType<Backend>(folderBackend("saves"));
expectType<Backend>(indexedDbBackend("game"));
expectType<Backend>(localStorageBackend("game"));
expectAssignable<Backend>(createStorage());
expectAssignable<Backend>(prefixStorage(createStorage<string>(), "player"));
