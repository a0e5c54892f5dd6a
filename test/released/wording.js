// Codes are stable, and messages may improve. So a failing test counts as reworded, and not as broken,
// if it passes once each error carries the words that the release gave, in the same test, to the error
// with the same code and path. Any other text, such as a compiler's or the command's, must stay as it was.
import { appendFileSync, existsSync, readFileSync } from "node:fs";

const append = (file, entry) => appendFileSync(file, `${JSON.stringify(entry)}\n`);
const entriesOf = (file) =>
  existsSync(file) ? readFileSync(file, "utf8").trimEnd().split("\n").map(JSON.parse) : [];

/** Makes each new error note its reason in the log ("record"), or take the one noted there ("replay"). */
export function watchWording(TagwireError, { mode, log }) {
  const released = new Map();
  for (const [key, reason] of mode === "replay" ? entriesOf(log) : []) {
    released.set(key, (released.get(key) ?? new Set()).add(reason));
  }
  const heard = new Map();

  function choose(error, reason) {
    const test = process.env.RELEASED_TEST;
    const key = JSON.stringify([test, error.code, error.path]);
    if (mode === "record") append(log, [key, reason]);
    const old = [...(released.get(key) ?? [])];
    if (old.length === 0) return reason;
    // Different reasons for one code and path are paired in their order.
    const pairs = heard.get(key) ?? heard.set(key, new Map()).get(key);
    if (!pairs.has(reason)) {
      const isOldOne = old.includes(reason);
      if (isOldOne && [...pairs.values()].includes(reason)) return reason;
      pairs.set(reason, isOldOne ? reason : (old[pairs.size] ?? reason));
      if (pairs.get(reason) !== reason) append(`${log}.changes`, [test, pairs.get(reason), reason]);
    }
    return pairs.get(reason);
  }

  // The constructor assigns `reason` after `message`, `code` and `path`.
  Object.defineProperty(TagwireError.prototype, "reason", {
    configurable: true,
    set(reason) {
      const value = choose(this, reason);
      this.message = this.message.replace(reason, () => value);
      Object.defineProperty(this, "reason", { value, enumerable: true, writable: true, configurable: true });
    },
  });
}

export function rewordings(log, name) {
  const changes = entriesOf(`${log}.changes`).filter(([test]) => test === name);
  // It failed once and then passed by itself, which is worth a look but no change of result.
  if (changes.length === 0) return [`${name}: passed on a second run, with no message changed`];
  return changes.map(([, old, now]) => `was: ${old}\n  now: ${now}`);
}
