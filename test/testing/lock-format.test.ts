import { registry, t } from "tagwire";
import { breakingChanges, lockOf } from "tagwire/testing";
import { describe, expect, it } from "vitest";
import { refuses } from "../support/helpers.js";
import { breaks } from "./lock-support.js";

class Entity {}
class Hero extends Entity {}
class Rock extends Entity {}

describe("a lock", () => {
  it("is readable, and has the shared fields once", () => {
    const schema = registry(Entity, { fields: { x: t.int } })
      .register("rock", Rock)
      .register("hero", Hero, {
        fields: { hp: t.int.default(3), pets: t.array(t.lazy(() => schema)) },
        omitDefaults: true,
      });
    expect(lockOf(schema)).toEqual({
      tagwireLock: 1,
      root: { ref: "root" },
      types: {
        root: {
          class: true,
          layout: "internal",
          tag: "type",
          fields: { x: "int" },
          members: {
            hero: {
              fields: {
                hp: { type: "int", missing: "default", omitted: "3" },
                pets: { array: { ref: "root" } },
              },
            },
            rock: { fields: {} },
          },
        },
      },
    });
  });

  it("is the same text under other class names and in another order of definition", () => {
    const [point, note] = [t.object({ x: t.int }), t.object({ text: t.string })];
    const first = registry(Entity)
      .register("hero", Hero, { fields: { at: point, to: point, mood: t.enum(["a", "b"]) } })
      .register("rock", Rock, { fields: { at: note } });
    class e {}
    const second = registry(e)
      .register("rock", class extends e {}, { fields: { at: note } })
      .register("hero", class extends e {}, { fields: { mood: t.enum(["b", "a"]), to: point, at: point } });
    expect(JSON.stringify(lockOf(second))).toBe(JSON.stringify(lockOf(first)));
  });

  it("keeps keys and tags as text", () => {
    const schema = (type) =>
      t.tagged(
        "ref",
        Object.fromEntries([["__proto__", t.object({ type: t.int.key("__proto__"), fields: type })]]),
      );
    expect(breaks(schema(t.int), schema(t.int))).toEqual([]);
    expect(breaks(schema(t.int), schema(t.date))).toHaveLength(1);
  });

  it("refuses a schema that never comes back to itself", () => {
    const endless = () => t.object({ left: t.lazy(endless), right: t.lazy(endless) });
    refuses(() => lockOf(endless()), "invalid_definition", [], /t\.lazy makes a new schema/);
  });

  it.each([
    ['{"tagwireLock":1}', "invalid_argument"],
    [{}, "invalid_argument"],
    [{ tagwireLock: 1, root: { ref: "lost" }, types: {} }, "invalid_argument"],
    [{ tagwireLock: 1, root: { feilds: {} }, types: {} }, "invalid_argument"],
    [{ tagwireLock: 1, root: "int", types: {}, earlier: [{ before: { root: 1 } }] }, "invalid_argument"],
    [{ tagwireLock: 2 }, "newer_version"],
  ])("is refused as %j", (lock, code) => {
    refuses(() => breakingChanges(lock, t.int), code, []);
  });
});
