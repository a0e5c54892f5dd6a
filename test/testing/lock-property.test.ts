import fc from "fast-check";
import { TagwireError } from "tagwire";
import { breakingChanges, lockOf } from "tagwire/testing";
import { expect, it } from "vitest";
import { anyRandom, build, edit, holds, randomFrom, randomSpec } from "./lock-models.js";

/** Random edits also make schemas and values that the library refuses, such as two fields with one key. */
function unlessRefused(run) {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof TagwireError)) throw error;
    return undefined;
  }
}

function randomGame(random) {
  const game = { root: randomSpec(random), mapper: random(6) ? {} : { shared: "all" } };
  if (random(3) === 0) edit(game, random, true);
  return game;
}

/** The game with its lock, and those of ten random values that it can save and load. */
function released(game, random) {
  const { schema, mapper, make } = build(game);
  const saves = Array.from({ length: 10 }, () =>
    unlessRefused(() => {
      const text = mapper.stringify(schema, make(random, 1));
      return { text, value: mapper.parse(schema, text) };
    }),
  );
  return {
    schema,
    mapper,
    lock: JSON.parse(JSON.stringify(lockOf(schema, { mapper }))),
    saves: saves.filter(Boolean),
  };
}

it("reports a break, or every old save loads as what it was", () => {
  const seen = { safe: 0, breaking: 0, saves: 0 };
  const { numRuns = 300 } = fc.readConfigureGlobal();
  fc.assert(
    fc.property(fc.noShrink(anyRandom), (seed) => {
      const random = randomFrom(seed);
      const game = randomGame(random);
      const old = unlessRefused(() => released(game, random));
      if (!old) return;
      expect(breakingChanges(old.lock, old.schema, { mapper: old.mapper }), JSON.stringify(game)).toEqual([]);

      const changed = structuredClone(game);
      const count = 1 + random(3);
      for (let at = 0; at < count; at++) edit(changed, random, count === 1);
      const now = unlessRefused(() => released(changed, random));
      // A schema that can save nothing, as with a default that does not fit, has faults that are no breaks.
      if (!now || now.saves.length < old.saves.length) return;
      const breaks = breakingChanges(old.lock, now.schema, { mapper: now.mapper });
      seen[breaks.length > 0 ? "breaking" : "safe"]++;
      for (const { text, value } of breaks.length > 0 ? [] : old.saves) {
        const result = now.mapper.safeParse(now.schema, text);
        const story = [JSON.stringify(game), JSON.stringify(changed), text, result.error?.message].join("\n");
        expect(result.ok && holds(result.value, value), story).toBe(true);
        seen.saves++;
      }
    }),
  );
  expect(Math.min(seen.safe, seen.breaking)).toBeGreaterThan(numRuns / 5);
  expect(seen.saves).toBeGreaterThan(numRuns);
});
