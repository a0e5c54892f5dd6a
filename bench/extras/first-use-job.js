import { createCodec } from "../contenders/tagwire.js";
import { verify } from "../measure/verify.js";
import { family } from "../models/classes.js";
import { createRandom } from "../models/random.js";
import { sample } from "../models/sample.js";
import { array, boolean, float, int, nullable, string } from "../models/types.js";

const FIELD_TYPES = [int, float, string, boolean, nullable(string), array(int)];

/** Milliseconds to register `classCount` classes, then save and load one each of `usedCount` of them. */
export function timeFirstUse(classCount, usedCount) {
  const random = createRandom(0x5eed3);
  const subclasses = Array.from({ length: classCount }, (_, index) => ({
    name: `Kind${index}`,
    tag: `kind-${index}`,
    fields: Object.fromEntries(["a", "b", "c"].map((letter) => [letter + index, random.pick(FIELD_TYPES)])),
  }));
  const thing = family("Thing", ["id"], { id: int, name: string }, subclasses);
  const value = thing.members.slice(-usedCount).map((member) => sample(member, random));

  const start = performance.now();
  const { write, read } = createCodec(array(thing), {});
  const restored = read(write(value));
  const elapsed = performance.now() - start;
  verify(restored, value);
  return elapsed;
}
