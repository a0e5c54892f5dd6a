import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { decode, encode, type JsonObject, parse, stringify } from "tagwire";
import { generate } from "tagwire/codegen";
import { verify } from "tagwire/testing";
import { describe, expect, it } from "vitest";
import { compilerOptions, project, typeErrors } from "../support.js";
import { game, sample, versioned, web } from "./game-project.js";
import { habits, looseHabit, vectors } from "./habits.js";

const inPackage = (path: string) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));
const released = JSON.parse(readFileSync(inPackage("test/frozen/generated/released.json"), "utf8"));

const flags = `export enum Can { Swim = 1 << 0, Fly = 1 << 1 }
      export class Bag extends Set<string> {
        toJSON() { return [...this] }
        static fromJSON(items: string[]) { return new Bag(items) }
      }
      /** @serializable */ export class Duck {
        /** @int */ can: Can = Can.Swim | Can.Fly;
        /** @int */ could?: Can[];
        /** @int */ will: Can | null = null;
        /** @int */ tries = new Map<Can, number>();
        bag = new Bag(["bread"]);
      }`;
const members = Array.from(
  { length: 110 },
  (_, n) => `export class M${n} extends B { readonly type = ${n} }`,
);
const habitFiles = Object.keys(habits).map((_, index) => `habits/habit${index}.ts`);
const settings = (more: object) => JSON.stringify({ compilerOptions: { ...compilerOptions, ...more } });

// One project, so that one run of the compiler checks every module.
const at = project({
  ...game,
  ...Object.fromEntries(Object.values(habits).map((text, index) => [habitFiles[index], text])),
  "sample.ts": sample,
  "sealed.ts": `import type { Schema } from "tagwire";
    import { craftSchema, flierBranch } from "./habits.gen.js";
    type Held<S> = S extends Schema<infer T extends { type: string }> ? T["type"] : never;
    const [all, fliers] = [craftSchema.seal(), flierBranch.seal()];
    export const held: Record<Held<typeof all>, 1> = { raft: 1, kite: 1, cart: 1, rocket: 1, glider: 1 };
    export const tags: Record<(typeof all.tags)[number], 1> = { raft: 1, kite: 1, cart: 1, rocket: 1, glider: 1 };
    export const flying: Record<Held<typeof fliers>, 1> = { kite: 1, rocket: 1, glider: 1 };`,
  "more/flags.ts": flags,
  "more/long.ts": `/** @serializable */ export abstract class B {}\n${members.join("\n")}`,
  "more/versioned.ts": versioned,
  "loose/rogue.ts": looseHabit,
  "loose/tsconfig.json": settings({ strict: false, exactOptionalPropertyTypes: false, lib: ["ES2015"] }),
  "tsconfig.json": settings({ types: ["web"] }),
  "node_modules/web/index.d.ts": web,
  ...vectors,
});

const warnings: string[] = [];
const onWarning = (message: string) => warnings.push(message.replace(/\S*\//g, ""));
const out = at("src/tagwire.gen.ts");
const { code } = generate(at("src"), { out, onWarning });
const more = generate(at("more"), { out: at("more/gen.ts"), onWarning }).code;
generate(at("loose"), { out: at("loose/gen.ts"), onWarning });
const named = { tags: "class-name", context: ["Speaker"], ignore: ["Sprite"] } as const;
generate(at("habits"), { out: at("habits.gen.ts"), ...named, onWarning });
const bare = generate(at("habits"), {
  out: at("bare.gen.ts"),
  ...named,
  constructors: false,
  onWarning() {},
}).code;

it("writes modules that compile under the strictest settings, with a typed lookup", () => {
  const modules = [
    "node_modules/web/index.d.ts",
    "sample.ts",
    "sealed.ts",
    "more/gen.ts",
    "loose/gen.ts",
    "habits.gen.ts",
    "bare.gen.ts",
  ].map(at);
  expect(typeErrors([out, ...modules, inPackage("examples/roguelike/schemas.gen.ts")])).toEqual([]);
});

it("warns of just the state that it will not restore", () => {
  expect(warnings).toEqual([
    expect.stringMatching(/versioned.ts:.* the migrations of Smith do not run for its subclasses/),
    expect.stringMatching(
      /versioned.ts:.* @migrations on Relic does nothing for Crown.* put the tag on Crown/,
    ),
    expect.stringMatching(/a field that holds Wizard.MERLIN loads a copy, since habit\d+.ts:6 may change it/),
  ]);
});

it("saves an accessor that @fields names, and keeps unknown tags when asked to", async () => {
  const { fortSchema } = await import(at("habits.gen.ts"));
  const text = '{"towers":[{"type":"Tesla","volts":9}],"nextId":12}';
  expect(stringify(fortSchema, parse(fortSchema, text))).toBe(text);
});

describe.each(["habits.gen.ts", "bare.gen.ts"])("%s restores", (module) => {
  it.each(Object.keys(habits).map((name, index) => [name, habitFiles[index]]))("%s", async (_, file) => {
    const { sample, context, facts, copied = [] } = await import(at(file));
    const { schemaOf } = await import(at(module));
    const value = sample();
    const [schema, options] = [schemaOf(value.constructor), { context, onLoss: "error" } as const];
    const copy = parse(schema, stringify(schema, value, options), options);
    expect(copy).toEqual(value);
    expect(facts?.(copy) ?? []).not.toContain(false);
    expect(verify(schema, value, options).map(({ path }) => path.join("."))).toEqual(copied);
  });
});

it("skips every constructor that it can when asked, and no other", () => {
  expect(bare).toMatch(/t.class\(Team, \{\s+construct: false/);
  expect(bare).not.toMatch(/t.class\(Vector3, \{\s+construct: false/);
});

it("says which object the context lacks", async () => {
  const { sample, context } = await import(
    at(habitFiles[Object.keys(habits).indexOf("services from the context")])
  );
  const { bardSchema } = await import(at("habits.gen.ts"));
  expect(() => stringify(bardSchema, sample())).toThrow(/home: .*not in the context/);
  const text = stringify(bardSchema, sample(), { context });
  expect(() => parse(bardSchema, text, { context: { ...context, speaker: undefined } })).toThrow(
    /context: \{ speaker \}/,
  );
});

it("gives a missing optional field its default, and checks an open tuple's positions", async () => {
  const { Hand } = await import(
    at(habitFiles[Object.keys(habits).indexOf("optional defaults and open tuples")])
  );
  const { handSchema } = await import(at("habits.gen.ts"));
  const { bet, note, ...rest } = encode(handSchema, new Hand()) as JsonObject;
  expect(decode(handSchema, rest)).toMatchObject({ bet: 5, note: "a", memo: null });
  expect(rest.roll).toEqual(["d", 1, 2]);
  expect(() => decode(handSchema, { ...rest, roll: [1, 2] })).toThrow("expected [string, ...number[]]");
});

it("saves null and undefined where a project without strict checks has them", async () => {
  const { sample } = await import(at("loose/rogue.ts"));
  const { rogueSchema } = await import(at("loose/gen.ts"));
  expect(verify(rogueSchema, sample())).toEqual([]);
  const { hp, ...rest } = encode(rogueSchema, sample()) as JsonObject;
  expect(() => decode(rogueSchema, rest)).toThrow(/missing field "hp"/);
});

it("migrates each level once, also in saves from before it was a branch", async () => {
  const { folkSchema } = await import(at("more/gen.ts"));
  const loaded = released.folk.map((json: JsonObject) => decode(folkSchema, json));
  const states = (all: object[]) => all.map((each) => [each.constructor.name, ...Object.values(each)].join());
  expect(states(loaded)).toEqual([
    "Fighter,1000",
    "Knight,1000",
    "Paladin,1000,1",
    "Smith,10",
    "Armourer,10",
  ]);
  expect(states(loaded.map((each: object) => decode(folkSchema, encode(folkSchema, each))))).toEqual(
    states(loaded),
  );
  expect(decode(folkSchema, { type: "fighter", hp: 1 })).toMatchObject({ hp: 1000 });
});

it("saves combined bit flags under @int, and a collection's subclass through its own methods", async () => {
  expect(more).toContain("t.map(canSchema, t.int)");
  const { duckSchema } = await import(at("more/gen.ts"));
  const text = '{"can":3,"could":[0,3],"will":3,"tries":[],"bag":["bread"]}';
  expect(stringify(duckSchema, parse(duckSchema, text))).toBe(text);
});

it("keeps the tags in the order of the classes, across branches", async () => {
  const { craftSchema } = await import(at("habits.gen.ts"));
  expect(craftSchema.tags).toEqual(["raft", "kite", "cart", "rocket", "glider"]);
});

it("splits a long registry, so that it compiles", () => {
  expect(more).toContain(";\n\nbSchemaStart\n  .register(100, M100)");
});

describe("a project that uses everything", () => {
  it("gets a readable module", async () => {
    await expect(code).toMatchFileSnapshot("__snapshots__/game.gen.ts.txt");
  });

  it("loads a save that the first release's schemas wrote", async () => {
    const { world, schema } = await import(at("sample.ts"));
    const { post, built, ...loaded } = parse<typeof world>(schema, JSON.stringify(released.world), {
      context: "noon",
    });
    expect({ ...world, ...loaded }).toStrictEqual({ ...world });
    expect([post.title, built.doubled.value]).toEqual(["Hello", 4]);
  });

  it("loads what it saved, with the same classes and sharing", async () => {
    const { world, schema } = await import(at("sample.ts"));
    const text = stringify(schema, world, { onLoss: "error" });
    const loaded: typeof world = parse(schema, text, { context: "noon" });
    expect(stringify(schema, loaded)).toBe(text);
    const comparable = ({ built: { emitter, ...built }, ...rest }: typeof world) => [
      built,
      rest,
      emitter.volume,
    ];
    expect(comparable(loaded)).toStrictEqual(comparable(world));
    expect([...loaded.river][0]).toBe(loaded.tiles[0][1]);
    expect(loaded.leader).toBe(loaded.army[1]);
    expect(loaded.built.link.next.next).toBe(loaded.built.link);
    expect(loaded.built.secretive.items).toEqual(["key"]);
    expect(loaded.post.id).toMatch(/^[\da-f-]{36}$/);
  });

  it("follows the doc tags", async () => {
    const { world, schema, riverSchema } = await import(at("sample.ts"));
    const {
      lives,
      rank,
      facing,
      scores,
      hidden,
      "world name": title,
      ...rest
    } = encode(schema, world) as JsonObject;
    expect(rest).not.toHaveProperty("sprite");
    expect(rest).toMatchObject({ home: "tagwire:home", spells: [{ $t: "fire" }, { $t: "ice bolt", n: 3 }] });
    expect(decode(schema, { ...rest, title })).toMatchObject({
      name: "Isle",
      lives: 3,
      rank: 5,
      facing: "UP",
      scores: new Map(),
      hidden: { on: true },
    });
    const stream = { type: "STREAM", x: 1, y: 0, depth: 1, flow: null };
    expect(decode(riverSchema, stream)).toMatchObject({ type: "RIVER" });
    expect(() => decode(riverSchema, { ...stream, x: 0.5 })).toThrow(/expected an integer/);
  });

  it("is the same on the next run, whatever the order of the files, and changes no model file", () => {
    expect(generate(Object.keys(game).map(at).reverse(), { out })).toEqual({ code, changed: false });
    for (const [name, text] of Object.entries(game)) expect(readFileSync(at(name), "utf8")).toBe(text);
  });
});
