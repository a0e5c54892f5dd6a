import { readFileSync, writeFileSync } from "node:fs";
import { decode, encode, type JsonObject, parse, stringify, type TagwireError } from "tagwire";
import { generate } from "tagwire/codegen";
import { beforeAll, describe, expect, it } from "vitest";
import { game, sample } from "./game-project.js";
import { compilerOptions, project, typeErrors } from "./support.js";

describe("a project that uses everything", () => {
  const lib = ["ES2023", "DOM"];
  const at = project({
    ...game,
    "sample.ts": sample,
    "tsconfig.json": JSON.stringify({ compilerOptions: { ...compilerOptions, lib } }),
  });
  const out = at("src/tagwire.gen.ts");
  let code: string;
  beforeAll(() => {
    code = generate(at("src"), { out }).code;
  });

  it("gets a readable module", async () => {
    await expect(code).toMatchFileSnapshot("__snapshots__/game.gen.ts.txt");
  });

  it("compiles, with a typed lookup", () => {
    expect(typeErrors([out, at("sample.ts")], { lib })).toEqual([]);
  });

  it("loads what it saved, with the same classes and sharing", async () => {
    const { world, schema } = await import(at("sample.ts"));
    const text = stringify(schema, world);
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

const model = "/** @serializable */ export class A { x = 1 }";

describe("the project's settings", () => {
  const importIn = (options: object) => {
    const at = project({
      "tsconfig.json": JSON.stringify({ compilerOptions: { lib: ["ES5"], ...options } }),
      "a.ts": model,
    });
    return generate([], { out: at("out/gen.ts"), tsconfig: at("tsconfig.json") }).code.match(
      /import \{ A \} from "(.*)"/,
    )?.[1];
  };
  it.each([
    [{ module: "NodeNext" }, "../a.js"],
    [{ module: "NodeNext", rewriteRelativeImportExtensions: true }, "../a.ts"],
    [{ module: "ESNext", moduleResolution: "Bundler" }, "../a"],
  ])("%j imports %s", (options, specifier) => {
    expect(importIn(options)).toBe(specifier);
  });

  it("follows references, extends and paths, and keeps null without strict", () => {
    const at = project({
      "tsconfig.json": '{ "files": [], /* as Vite has it */ "references": [{ "path": "./app.json" }] }',
      "base.json": JSON.stringify({
        compilerOptions: { strict: false, lib: ["ES5"], module: "Preserve", paths: { "~/*": ["./lib/*"] } },
      }),
      "app.json": '{ "extends": "./base.json", "include": ["src"] }',
      "lib/b.ts": "export class A { y: string | null = null }",
      "src/a.ts":
        'import { A as Other } from "~/b";\n/** @serializable */ export class A { other = new Other() }',
    });
    const { code } = generate(at("src"), { out: at("src/gen.ts") });
    expect(code).toContain('import { A as AModel } from "../lib/b";');
    expect(code).toContain("y: t.string.nullable()");
  });
});

it("saves combined bit flags under @int, and a collection's subclass through its own methods", async () => {
  const at = project({
    "flags.ts": `export enum Can { Swim = 1 << 0, Fly = 1 << 1 }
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
      }`,
  });
  expect(generate(at("flags.ts"), { out: at("gen.ts") }).code).toContain("t.map(canSchema, t.int)");
  expect(typeErrors([at("gen.ts")])).toEqual([]);
  const { duckSchema } = await import(at("gen.ts"));
  const text = '{"can":3,"could":[0,3],"will":3,"tries":[],"bag":["bread"]}';
  expect(stringify(duckSchema, parse(duckSchema, text))).toBe(text);
});

it("splits a long registry, so that it compiles", () => {
  const members = Array.from(
    { length: 110 },
    (_, n) => `export class M${n} extends B { readonly type = ${n} }`,
  );
  const at = project({ "a.ts": `/** @serializable */ export abstract class B {}\n${members.join("\n")}` });
  expect(generate(at("a.ts"), { out: at("gen.ts") }).code).toContain(";\nbSchema\n  .register(100, M100)");
  expect(typeErrors([at("gen.ts")])).toEqual([]);
});

it("checks without writing, and replaces only its own output", () => {
  const at = project({ "a.ts": model, "mine.ts": "// mine" });
  const [source, out] = [at("a.ts"), at("gen.ts")];
  expect(generate(source, { out, check: true }).changed).toBe(true);
  const { code, changed } = generate(source, { out });
  expect(changed).toBe(true);
  writeFileSync(out, code.replaceAll("\n", "\r\n"));
  expect(generate(source, { out, check: true }).changed).toBe(false);
  expect(() => generate(source, { out: at("mine.ts") })).toThrow(/pass --overwrite/);
  expect(() => generate(source, { out: source, overwrite: true })).toThrow(/never changed/);
  generate(source, { out: at("mine.ts"), overwrite: true });
  expect(readFileSync(at("mine.ts"), "utf8")).toBe(code);
});

describe("what it cannot handle", () => {
  const marked = (body: string, name = "X") => `/** @serializable */ export class ${name} { ${body} }`;
  const base = "/** @serializable */ export abstract class X { }";
  const unreadable: [string, string, RegExp][] = [
    ["a callback", marked("f!: () => void"), /is not plain data; add @converter/],
    ["a built-in class", marked("p!: Promise<number>"), /holds Promise<number>/],
    ["a symbol", marked("s!: symbol"), /cannot be saved/],
    ["an unknown name", marked("u!: Missing"), /cannot be resolved/],
    ["an unknown base", marked("", "X extends Missing"), /base class of X\d+ cannot be resolved/],
    [
      "a subclass of Array",
      marked("n = 1", "X extends Array<string>"),
      /extends Array, whose content would be lost/,
    ],
    ["a subclass of Date", marked("", "X extends Date"), /keep the Date in a property/],
    ["a subclass of a typed array", marked("", "X extends Uint8Array"), /extends Uint8Array/],
    [
      "a Map two classes up",
      `class YX<T> extends Map<string, T> {} ${marked("", "X extends YX<number>")}`,
      /extends Map/,
    ],
    ["a bare empty array", marked("u = []"), /declare its type/],
    ["no type", marked("u;"), /has no type/],
    ["an open tuple", marked("u!: [number, ...string[]]"), /no fixed length/],
    ["a #private property", marked("#u = 1"), /add a getter/],
    ["a getter that nothing fills", marked("#u = 1; get u() { return this.#u }"), /has no setter/],
    ["a parameter without a field", marked("constructor(db: string) {}"), /needs db.*@create/],
    ["a private constructor", marked("private constructor() {}"), /not public/],
    ["a class that is not exported", "/** @serializable */ class X {}", /export it/],
    ["an abstract class alone", base, /no subclasses.*@concrete/],
    ["a subclass without a tag", `${base} export class YX extends X {}`, /has no tag; give it/],
    [
      "two possible tags",
      `${base} export class YX extends X { readonly a = "a"; readonly b = "b" }`,
      /@discriminator/,
    ],
    [
      "a generic subclass",
      `${base} export class YX<T> extends X { readonly type = "y"; v!: T }`,
      /type parameters/,
    ],
    ["a default of another type", marked('/** @default "a" */ n = 1'), /does not fit/],
    ["code as a default", marked("/** @default 1); throw (2 */ n = 1"), /does not fit/],
    ["a default that hides undefined", marked("/** @default 1 */ n?: number"), /remove one of the two/],
    ["an unknown converter", marked("/** @converter nope */ n = 1"), /no source file exports/],
    ["@int on a string", marked('/** @int */ n = ""'), /holds no number/],
    ["@key without a value", marked("/** @key */ n = 1"), /needs a value/],
    ["a method to write", "/** @concrete */ export interface X { run(): void }", /run needs code/],
  ];
  const inconsistent: [string, string, RegExp][] = [
    ["one key twice", marked("/** @key b */ a = 1; b = 1"), /"b" is used by both/],
    ["a reserved key", marked("$ref = 1"), /the wire format/],
    [
      "one tag twice",
      `${base} export class YX extends X { readonly type = "a" } export class ZX extends YX {}`,
      /as Y\w+ does/,
    ],
    ["a date or a string", marked("u!: Date | string"), /cannot tell string from date/],
    [
      "twin classes",
      `${marked("u!: YX | ZX")} export class YX { a = 1 } export class ZX { a = 2 }`,
      /cannot tell/,
    ],
    ["private recursion", `interface YX { y: YX[] } ${marked("y!: YX")}`, /export Y/],
  ];

  // One run for each list, with a line for each case: all problems are reported together.
  describe.each([[unreadable], [inconsistent]])("in one run", (cases) => {
    let errors: TagwireError[] = [];
    beforeAll(() => {
      const text = cases.map(([, code], index) => code.replace(/\b([YZ]?X)\b/g, `$1${index}`)).join("\n");
      const at = project({ "a.ts": text });
      try {
        generate(at("a.ts"), { out: at("gen.ts") });
      } catch (error) {
        errors = ((error as Error).cause as AggregateError).errors;
      }
    });
    it.each(cases.map(([name, , message], index) => [name, message, index + 1] as const))(
      "refuses %s",
      (_, message, line) => {
        const here = errors.filter((error) => error.line === line).map((error) => error.message);
        expect(here).toEqual([expect.stringMatching(message)]);
        expect(here[0]).toContain(`a.ts:${line}:`);
      },
    );
  });

  it("says where a syntax error is, and when nothing is marked", () => {
    const at = project({ "a.ts": "\nexport class {{", "b.ts": "export class B {}" });
    expect(() => generate(at("a.ts"), { out: at("gen.ts") })).toThrow(/a.ts:2:\d+: syntax error/);
    expect(() => generate(at("b.ts"), { out: at("gen.ts") })).toThrow(/put \/\*\* @serializable/);
  });
});
