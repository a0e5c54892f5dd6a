import { readFileSync, writeFileSync } from "node:fs";
import { generate } from "tagwire/codegen";
import { describe, expect, it } from "vitest";
import { faultsOf, project, smallProject } from "../support.js";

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

  it("reports faults of tsconfig.json beside those of the model", () => {
    const at = smallProject(
      { "a.ts": "/** @serializable */ export class A { s!: symbol }" },
      { target: "ES2099", newSetting: true },
    );
    const warnings: string[] = [];
    const faults = faultsOf(() =>
      generate(at("a.ts"), { out: at("gen.ts"), onWarning: (each) => warnings.push(each) }),
    );
    expect(faults.map(({ message }) => message)).toEqual([
      expect.stringMatching(/tsconfig.json: .*--target.*update it/),
      expect.stringContaining("holds symbol"),
    ]);
    expect(warnings).toEqual([expect.stringContaining("newSetting")]);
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

it("imports files that import each other from the end at which they load", () => {
  const at = smallProject({
    "a.ts":
      'import { B } from "./b.js"; /** @serializable */ export class A { twin(): A { return new B() } }',
    "b.ts": 'import { A } from "./a.js"; export class B extends A {}',
  });
  const { code } = generate(at(), { out: at("gen.ts"), tags: "class-name" });
  expect(code.match(/^import .*/gm)?.[0]).toBe('import "./b.js";');
});

it("saves the properties of a library's class that only its constructor can give", () => {
  const at = smallProject({
    "node_modules/engine/index.d.ts":
      "export class Sprite { constructor(x: number); x: number; y: number; z: number }",
    "a.ts": `import { Sprite } from "engine";
      /** @serializable */ export class Ship extends Sprite {}
      /** @serializable @fields y */ export class Buoy extends Sprite { home: number; constructor(x: number) { super(x); this.home = x } }`,
  });
  const warnings: string[] = [];
  const { code } = generate(at("a.ts"), { out: at("gen.ts"), onWarning: (each) => warnings.push(each) });
  expect(code.match(/fields: .*/g)).toEqual([
    "fields: { x: t.number },",
    "fields: { y: t.number, home: t.number },",
  ]);
  expect(warnings).toEqual([expect.stringMatching(/Ship has from Sprite.*@fields/)]);
});

it("checks without writing, and replaces only its own output", () => {
  const at = smallProject({ "a.ts": model, "mine.ts": "// mine" });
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
    ["a #private property", marked("#u = 1"), /add a getter/],
    ["a getter that nothing fills", marked("#u = 1; get u() { return this.#u }"), /has no setter/],
    [
      "a parameter without a field",
      marked("f = () => 1; constructor(db: string) {}"),
      /needs db.*the function f.*@create/,
    ],
    ["a private constructor", marked("#m() {} private constructor() {}"), /not public/],
    ["a class that is not exported", "/** @serializable */ class X {}", /export it/],
    ["an abstract class alone", base, /no subclasses.*@concrete/],
    ["a subclass without a tag", `${base} export class YX extends X {}`, /has no tag; give it/],
    [
      "two possible tags",
      `${base} export class YX extends X { readonly a = "a"; readonly b = "b" }`,
      /@discriminator/,
    ],
    ["a default of another type", marked('/** @default "a" */ n = 1'), /does not fit/],
    ["code as a default", marked("/** @default 1); throw (2 */ n = 1"), /does not fit/],
    [
      "a reassigned function",
      `export function YX() {} export function ZX() {} ${marked("f = YX; go() { this.f = ZX }")}`,
      /reassigns.*@constants YX\d+, ZX/,
    ],
    ["a reassigned method", marked("m() {} die() { this.m = () => {} }"), /reassigns/],
    [
      "a closure over an argument",
      marked("f: () => number; constructor(n = 1) { this.f = () => n }"),
      /not plain data/,
    ],
    ["a hook that is no method", `/** @afterLoad nope */ ${marked("")}`, /@afterLoad needs a method/],
    [
      "a constructor that cannot be skipped",
      `/** @construct false */ ${marked("#m() {}")}`,
      /#private members; remove @construct/,
    ],
    [
      "a type that is data",
      `${base} /** @tag y */ export class YX extends X { constructor(public type: string) { super() } }`,
      /holds data.*--tags class-name/,
    ],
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
  ];

  const several: [string, string, ...RegExp[]][] = [
    [
      "two getters without setters",
      marked("#a = 1; #b = 1; get a() { return this.#a } get b() { return this.#b }"),
      /a has no setter/,
      /b has no setter/,
    ],
    ["a map with two faults", marked("m!: Map<symbol, Promise<1>>"), /holds symbol/, /holds Promise/],
    [
      "a field and a parameter",
      marked("s!: symbol; #m() {} constructor(db: string) {}"),
      /holds symbol/,
      /needs db/,
    ],
    [
      "the fields of a class that is not exported",
      `class YX { s!: symbol } ${marked("y!: YX")}`,
      /export it/,
      /holds symbol/,
    ],
  ];
  const warned: [string, string, RegExp][] = [
    [
      "an ignored argument",
      marked("#m() {} constructor(/** @ignore */ readonly s: symbol) {}"),
      /gets undefined/,
    ],
    [
      "a singleton",
      marked("static now: X; private constructor() { X.now = this }"),
      /would register the instance/,
    ],
    ["a counter of ids", marked("static next = 0; id = X.next++"), /constructors change next/],
    [
      "a closure with state",
      `function YX() { let n = 0; return () => n++ } ${marked("roll = YX()")}`,
      /state that its closure holds/,
    ],
    [
      "a cycle that stays",
      marked("f = () => 1; constructor(public x: X | null) {}"),
      /saving fails when the arguments/,
    ],
    [
      "what a skipped constructor sets",
      marked("/** @ignore */ s: string; constructor(s: string) { this.s = s }"),
      /would set s/,
    ],
    [
      "a constant made by chance",
      marked("static readonly A = new X(Math.random()); x?: X; constructor(readonly n: number) {}"),
      /loads a copy/,
    ],
    [
      "an instance that cannot be imported",
      `class YX { a = 1 } ${marked("y: { a: number } = new YX()")}`,
      /holds an instance of YX/,
    ],
  ];

  // One run, with a line for each case: all problems are reported together.
  const refused = [...unreadable, ...inconsistent, ...several];
  const text = [...refused, ...warned]
    .map(([, code], index) => code.replace(/\b([YZ]?X)\b/g, `$1${index}`))
    .join("\n");
  const at = smallProject({ "a.ts": text }, { lib: ["ES2015"] });
  const warnings: string[] = [];
  const errors = faultsOf(() =>
    generate(at("a.ts"), { out: at("gen.ts"), onWarning: (each) => warnings.push(each) }),
  );

  it.each(refused.map(([name, , ...messages], index) => [name, messages, index + 1] as const))(
    "refuses %s",
    (_, messages, line) => {
      const here = errors.filter((error) => error.line === line).map((error) => error.message);
      expect(here).toEqual(messages.map((message) => expect.stringMatching(message)));
      expect(here[0]).toContain(`a.ts:${line}:`);
    },
  );

  it.each(warned.map(([name, , message], index) => [name, message, refused.length + index + 1] as const))(
    "warns of %s",
    (_, message, line) => {
      expect(warnings.filter((each) => each.split(": ")[0].includes(`a.ts:${line}:`))).toEqual([
        expect.stringMatching(message),
      ]);
      expect(errors.filter((error) => error.line === line)).toEqual([]);
    },
  );

  it("says where a syntax error is, and when nothing is marked", () => {
    const at = smallProject({ "a.ts": "\nexport class {{", "b.ts": "export class B {}" });
    expect(() => generate(at("a.ts"), { out: at("gen.ts") })).toThrow(/a.ts:2:\d+: syntax error/);
    expect(() => generate(at("b.ts"), { out: at("gen.ts") })).toThrow(/put \/\*\* @serializable/);
  });
});
