// The longest time for which a save to a slot keeps the thread from anything else.
import { decode, encode, usesText } from "../contenders/text.js";

const SLOT = "autosave";
const OPTIONS = { gzip: true, backups: 2 };

const importStore = () => import(host.build.replace(/index\.js$/, "store.js"));

/** The longest gap between two turns of the event loop, from the call of `work` until it has ended. */
async function longestGap(work) {
  await host.nextTurn();
  let [last, longest, isRunning] = [performance.now(), 0, true];
  const ended = Promise.resolve(work()).finally(() => {
    isRunning = false;
  });
  const watch = async () => {
    do {
      await host.nextTurn();
      const now = performance.now();
      longest = Math.max(longest, now - last);
      last = now;
    } while (isRunning);
  };
  await Promise.all([ended, watch()]);
  return longest;
}

/** The items of a slot that an earlier run of the game has left, as one document. */
export async function writeEarlierSlot({ schema }, value) {
  if (!schema) return encode("[]");
  const { createStore, memoryBackend } = await importStore();
  const backend = memoryBackend();
  await createStore(schema, backend, OPTIONS).set(SLOT, value);
  return encode(JSON.stringify(backend.getKeys().map((key) => [key, backend.getItemRaw(key)])));
}

/** Does all that is not timed. Hand-written code has no schema, and only makes its text. */
export async function setUpSlot({ createValue, define, verify }, earlier) {
  const [value, { createStore }, backend] = [createValue(), await importStore(), await host.newBackend()];
  for (const [key, text] of JSON.parse(usesText ? earlier : decode(earlier)))
    await backend.setItemRaw(key, text);
  let codec;
  let store;
  function save() {
    codec ??= define();
    if (!codec.schema) return JSON.stringify(value.toJson());
    store ??= createStore(codec.schema, backend, OPTIONS);
    return store.set(SLOT, value);
  }
  return {
    timeSave() {
      // A slot takes no backup of a save that equals the new one.
      (value.entities?.[0] ?? value.tiles[0][0]).x++;
      return longestGap(save);
    },
    async check() {
      if (store) verify(await store.get(SLOT), value);
    },
  };
}
