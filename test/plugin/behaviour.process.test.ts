import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";
import { settingsOf } from "../../src/plugin/options.js";
import { Project } from "../../src/plugin/project.js";
import { bundle, project, run, write } from "./games.js";

const transformed = (root: string, name: string) => {
  const file = join(root, name);
  return new Project(settingsOf(), root).transform(file, readFileSync(file, "utf8"))?.code as string;
};

/** Node runs these as they are, so that no bundler hides a difference. */
const scripts: Record<string, Record<string, string>> = {
  "keys, JSON and names": {
    "src/main.mjs": `
      class A { x = 1; #p = 2; f = () => this.#p; g = function () {}; K = class {}; #q = () => 1; y; ["c" + 1] = () => 2
        static n = 0; get q() { return this.#q.name } }
      const a = new A();
      console.log(Reflect.ownKeys(a), JSON.stringify(a), a.f.name, a.g.name, a.K.name, a.q, a.f(), Reflect.ownKeys(a.f));
      console.log(Reflect.ownKeys(A), Reflect.ownKeys(A.prototype), A.name, A.length, String(a.f));`,
  },
  "code with no semicolons": {
    "src/main.mjs": `#!/usr/bin/env node
      class A {
        f = () => {}
        *items() { yield 1 }
        g = () => {}
        ["h"] = 2
        #z = [1]
      }
      class B extends A { #b
        constructor(n) { let m = n
          m++
          if (m) m *= 2
          else m = 0
          super(m)
          ;[this.#b] = [m]
          console.log(this.#b) } }
      const make = () => new B(1) // a comment
      console.log([...make().items()], make().h) // the last line`,
  },
  "the order of modules in a circle, with default exports": {
    "src/main.mjs": `import f from "./a.mjs"; import C from "./c.mjs"; import g from "./g.mjs"; import o from "./o.mjs";
      import s from "./s.mjs"; console.log(f.name, C.name, g.name, o, s.name, new C().v);`,
    "src/a.mjs": `import "./b.mjs"; console.log("a");
      export default /* function */ function () { return new (class { #x = 1; f = () => this.#x })().f() }`,
    "src/b.mjs": `import f from "./a.mjs"; console.log("b", f());`,
    "src/c.mjs": "export default class extends Array { #v = 3; get v() { return this.#v } }",
    "src/g.mjs": "export default\n(a) => a",
    "src/s.mjs": "export default async function*() {}",
    "src/o.mjs": "export default { a: 1, f() {} }",
  },
  "sloppy and strict CommonJS": {
    "src/main.mjs": `import a from "./a.cjs"; import { B } from "./b.cjs"; console.log(a.isSloppy(), new B().isStrict());`,
    "src/a.cjs":
      "exports.isSloppy = function () { return this !== undefined && 010 === 8 }; with ({}) {} return;",
    "src/b.cjs": `'use strict'
      function B() {} B.prototype.isStrict = function () { return (function () { return !this })() }
      module.exports = { B }`,
  },
  "a game's own Symbol, Object and WeakMap": {
    "src/main.mjs": `class Symbol { #s = 1; f = () => this.#s } class WeakMap {} class Object {} class Reflect {}
      export default () => 1; console.log(new Symbol().f(), "é😀", new Object());`,
  },
  "files with a byte order mark and Windows line ends": {
    "src/main.mjs":
      '\uFEFFimport f from "./f.mjs"\r\nclass A {\r\n  #a = 1\r\n  g = () => f(this.#a)\r\n}\r\nconsole.log(new A().g())',
    "src/f.mjs": "\uFEFFexport\r\ndefault (n) => n // \r\n",
  },
  "constructors of every form": {
    "src/main.mjs": `
      class Base { constructor(...all) { this.all = all } }
      class A extends Base { #a; constructor(x) { if (x) super(1); else super(2) } }
      class B extends Base { #b; constructor(x) { super(x), this.b = 1 } }
      class C extends Base { #c; constructor({ a, b: [c] = [5] }, ...rest) { const { d } = { d: a }; function e() {} super(d, c, ...rest, new.target.name, typeof e) } }
      class D { #d; constructor() { "use strict"; return { other: true } } }
      class E { #e; constructor() {} }
      console.log(new A(0), new B(1), new C({ a: 1 }, 7), new D(), new E());`,
  },
  "tables whose parts are replaced": {
    "src/main.mjs": `var Game = { Map: null }; var Game = Game || { Map: { Cave: class {} } };
      const T = { a: { b() {} }, ...{ a: undefined }, get c() { console.log("read"); } };
      console.log(Game, Object.keys(T));`,
  },
};

it.each(Object.entries(scripts))("leaves %s as they were", async (_, files) => {
  const root = project(files);
  const changed = Object.keys(files).map((name) => [name, transformed(root, name) ?? files[name]]);
  expect(changed.some(([name, text]) => text !== files[name])).toBe(true);
  const after = await run(join(project(Object.fromEntries(changed)), "src/main.mjs"));
  expect(after).toEqual(await run(join(root, "src/main.mjs")));
});

const TYPED = `
type Handler = (amount: number) => void;
const tagged = <T,>(value: T): T => value;
abstract class Base<T> {
  abstract kind: string;
  declare later: number;
  readonly #id: number;
  protected items: T[] = [];
  constructor(public name: string, readonly level = 1) { this.#id = level; }
  get id() { return this.#id; }
}
@tagged
export class Hero extends Base<number> {
  readonly kind = "hero";
  hp: number;
  accessor mana = 5;
  #mode: "a" | "b" = "a";
  hit: Handler = (amount) => { this.hp -= amount; };
  loop = (n: number) => n > 0 && this.items.push(n);
  again = () => { if (this.hp < 0) this.again(); };
  constructor(name: string);
  constructor(name: string, { hp }: { hp: number } = { hp: 9 }) {
    const upper = name.toUpperCase();
    super(upper, hp + 1);
    this.hp = hp;
    this.rest = this.rest.bind(this);
  }
  rest(hours: number) { return hours; }
  get mode() { return this.#mode; }
}
export namespace Game.Map { export class Cave { private static Exit = class {}; depth = [1]; static exit() { return Cave.Exit; } } }
export default class<T> { #t?: T; has = () => this.#t; }
const hero = new Hero("a");
hero.hit(2);
const kind: "hero" = hero.kind;
console.log(JSON.stringify([hero, Object.keys(hero), kind, hero.id, hero.mode, hero.mana, new Game.Map.Cave()]));
`;

it.each([
  { useDefineForClassFields: true, experimentalDecorators: false, target: ts.ScriptTarget.ES2022 },
  { useDefineForClassFields: false, experimentalDecorators: true, target: ts.ScriptTarget.ES2022 },
])("keeps TypeScript well typed, as ts-loader needs: %o", async (options) => {
  const root = project({ "src/before.mts": TYPED });
  write(root, { "src/after.mts": transformed(root, "src/before.mts") });
  const strict = { strict: true, noUnusedLocals: true, noImplicitReturns: true, allowUnreachableCode: false };
  const program = ts.createProgram([join(root, "src/before.mts"), join(root, "src/after.mts")], {
    ...options,
    ...strict,
    module: ts.ModuleKind.NodeNext,
    declaration: true,
    skipLibCheck: true,
    types: [],
  });
  expect(ts.getPreEmitDiagnostics(program).map((each) => each.messageText)).toEqual([]);
  program.emit();
  expect(await run(join(root, "src/after.mjs"))).toEqual(await run(join(root, "src/before.mjs")));
});

it("adds no types to a TypeScript file that another plugin has compiled", async () => {
  const root = project({ "src/a.ts": "class A { #n: number = 1; f = () => this.#n }" });
  const compiled = "class A { #n = 1; f = () => this.#n } console.log(new A().f());";
  const { code } = new Project(settingsOf(), root).transform(join(root, "src/a.ts"), compiled);
  expect(await run(join(write(root, { "a.mjs": code }), "a.mjs"))).toEqual(["1"]);
});

it("keeps the places in a stack trace", async () => {
  const root = project({
    "src/a.ts": `export class A { #n: number = [1].length; f = (): void => { throw new Error(String(this.#n)); } }`,
    "main.js": `import { A } from "./src/a"; try { new A().f(); } catch (error) { console.log(error.stack); }`,
  });
  const [, place] = await run(await bundle(root, {}, { sourcemap: true }));
  expect(place).toContain(`${join(root, "src/a.ts")}:1:67`);
});

it("leaves three.js, built from its sources, computing the same", async () => {
  const source = new URL("../../node_modules/three/src", import.meta.url).pathname;
  const root = project({
    "main.js": `import * as THREE from ${JSON.stringify(`${source}/Three.js`)};
      let seed = 1; Math.random = () => (seed = (seed * 16807) % 2147483647) / 2147483647;
      performance.now = () => 1;
      for (const [name, Class] of Object.entries(THREE)) {
        try { const made = new Class(); console.log(name, Object.keys(made).join(), JSON.stringify(made).length); }
        catch (error) { console.log(name, error.name); }
      }`,
  });
  const before = await run(await bundle(root, null));
  expect(before.length).toBeGreaterThan(400);
  expect(await run(await bundle(root, { include: source }))).toEqual(before);
});
