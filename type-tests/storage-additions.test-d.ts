import { t } from "tagwire";
import { type LoadFileOptions, loadFile, loadFileSync } from "tagwire/node";
import { autosave, type CopyInfo, createStore, memoryBackend, type Store } from "tagwire/store";
import { expectError, expectType } from "tsd";

class Hero {
  hp = 1;
}
const hero = t.class(Hero, { fields: { hp: t.int } });
const store = createStore(hero, memoryBackend());

// The game's own object may have a summary that is none of the store's business.
const meta = { label: "Dawn", summary: "Three goblins were slain" };
expectType<Promise<void>>(store.set("a", new Hero(), meta));
expectError(createStore(hero, memoryBackend(), { summary: t.int }).set("a", new Hero(), meta));
export const save = <T, S>(any: Store<T, S>, value: T, summary: S) => any.set("a", value, { summary });

expectType<Promise<CopyInfo[]>>(store.copies("a"));
expectType<Promise<Hero>>(store.get("a", { copy: "id" }));
expectType<Promise<void>>(store.delete("a", { copy: "id" }));
expectError(store.delete("a", { id: "id" }));

const saving = autosave({ store, slot: "a", state: () => new Hero(), interval: 1 });
expectType<Promise<void>>(saving.flush({ force: true }));

// Both still serve as callbacks that are given more than they take.
["a", "b"].map(store.delete);
export const listener: (event: { type: string }) => unknown = saving.flush;

expectType<Promise<Hero>>(store.get("a", { into: new Hero(), merge: true }));
expectType<Promise<Hero>>(loadFile("a", hero, { into: new Hero(), merge: true }));
expectType<Hero>(loadFileSync("a", hero, { into: new Hero() }));
expectError(store.get("a", { into: { hp: "1" } }));
expectError(loadFile("a", hero, { into: new Date() }));
expectError(createStore(hero, memoryBackend(), { into: new Hero() }));

const shared: LoadFileOptions = { lenient: true };
expectType<Promise<Hero>>(loadFile("a", hero, shared));
