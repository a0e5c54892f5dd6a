import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";

const root = fileURLToPath(new URL("../../", import.meta.url));

/** Runs a script on the built package in a fresh process, and gives the JSON that it prints. */
function run(flags, script) {
  const source = `import { createMapper, parse, registry, stringify, t, toBytes } from "tagwire";\n${script}`;
  return JSON.parse(
    execFileSync(process.execPath, [...flags, "--input-type=module", "-e", source], {
      cwd: root,
      encoding: "utf8",
    }),
  );
}

const COUNT_ATTEMPTS = `
  let attempts = 0;
  globalThis.Function = new Proxy(Function, { construct: (target, args) => (attempts++, new target(...args)) });
  const point = t.object({ x: t.int });
  // Saved ten times, this is enough work to be given generated code by default.
  const line = t.array(point);
  const points = Array.from({ length: 20_000 }, (_, x) => ({ x }));`;

it("falls back by itself where code generation is forbidden, after one attempt", () => {
  const script = `${COUNT_ATTEMPTS}
    for (let save = 0; save < 10; save++) parse(line, toBytes(line, points));
    const byDefault = attempts;
    const asked = { compile: true };
    console.log(JSON.stringify([parse(point, toBytes(point, { x: 1 }, asked), asked), stringify(point, { x: 2 }), byDefault, attempts]));`;
  expect(run(["--disallow-code-generation-from-strings"], script)).toEqual([{ x: 1 }, '{"x":2}', 1, 1]);
});

it("never attempts it with compile: false", () => {
  const script = `${COUNT_ATTEMPTS}
    const mapper = createMapper({ compile: false });
    for (let save = 0; save < 10; save++) mapper.parse(line, mapper.toBytes(line, points));
    console.log(JSON.stringify([parse(point, mapper.toBytes(point, { x: 1 }), { compile: false }), mapper.parse(point, '{"x":2}'), attempts]));`;
  expect(run([], script)).toEqual([{ x: 1 }, { x: 2 }, 0]);
});

it.each([true, false])("holds nothing of a large document but what was kept (compile: %s)", (compile) => {
  const script = `
    const schema = t.object({ name: t.string, extra: t.json, bulk: t.array(t.string) });
    const held = async () => {
      for (let turn = 0; turn < 3; turn++) { gc(); await new Promise((done) => setTimeout(done, 10)); }
      const { heapUsed, external } = process.memoryUsage();
      return heapUsed + external;
    };
    const keepLittle = () => {
      const name = "a name that is long enough to be a slice of something";
      const value = { name, extra: { name }, bulk: Array(400_000).fill("x".repeat(100)) };
      const loaded = parse(schema, stringify(schema, value, { compile: ${compile} }), { compile: ${compile} });
      return [loaded.name, loaded.extra.name];
    };
    const before = await held();
    const kept = keepLittle();
    console.log(JSON.stringify([(await held()) - before, kept.length]));`;
  expect(run(["--expose-gc"], script)[0]).toBeLessThan(4e6);
});

it("saves and loads a 2048x2048 world within the default limits", () => {
  const script = `
    class Tile { constructor(x, y) { this.x = x; this.y = y; } }
    const grid = t.grid(registry(Tile, { args: ["x", "y"], fields: { x: t.int, y: t.int } }).register("GRASS", Tile));
    const world = Array.from({ length: 2048 }, (_, y) => Array.from({ length: 2048 }, (_, x) => new Tile(x, y)));
    const copy = parse(grid, toBytes(grid, world));
    console.log(copy.reduce((sum, row, y) => sum + row.filter((tile, x) => tile.x === x && tile.y === y).length, 0));`;
  expect(run([], script)).toBe(2048 * 2048);
});
