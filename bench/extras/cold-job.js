// A process runs just one of these, so that nothing is warm.
import { readFileSync, writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { median } from "../measure/median.js";
import { loadSubject } from "../measure/subject.js";
import { verify } from "../measure/verify.js";

function timed(run) {
  const start = performance.now();
  const result = run();
  return [performance.now() - start, result];
}

/** Leaves the output at `path`, for `read`. */
export async function write(contender, rowName, path) {
  const subject = await loadSubject(contender, rowName);
  const value = subject.model.createValue();
  const [ms, bytes] = timed(() => subject.write(value));
  writeFileSync(path, bytes);
  return ms;
}

export async function read(contender, rowName, path) {
  const subject = await loadSubject(contender, rowName);
  const bytes = readFileSync(path);
  const [ms, restored] = timed(() => subject.read(bytes));
  verify(restored, subject.model.createValue());
  return ms;
}

/** How much longer a save and a load take after full collections, such as fall between two autosaves. */
export async function slowdownAfterCollection(rowName, rounds) {
  const subject = await loadSubject("tagwire", rowName);
  const value = subject.model.createValue();
  const roundTrip = () => timed(() => subject.read(subject.write(value)))[0];
  const warm = median(Array.from({ length: 2 * rounds + 10 }, roundTrip));
  const times = [];
  while (times.length < rounds) {
    await setTimeout(20);
    // V8 keeps an unused shape through two collections.
    for (let pass = 0; pass < 4; pass++) globalThis.gc();
    times.push(roundTrip());
  }
  return median(times) / warm;
}
