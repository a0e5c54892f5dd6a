import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, it } from "vitest";

const root = new URL("../../src/", import.meta.url);

/** Each may import from those before it. */
const LAYERS = [
  "errors",
  "json",
  "schema",
  "engine/leaves",
  "engine/graph",
  "engine/plan",
  "engine/reference",
  "engine/compiled",
  "mapper",
  "builders",
  "auto",
  "discovered",
  "json-schema",
  "storage",
  "testing",
  "plugin",
  "codegen",
  "cli",
];
const layerOf = (path) => LAYERS.findIndex((layer) => path.startsWith(`${layer}/`));

const imports = readdirSync(root, { recursive: true })
  .map((file) => file.replaceAll("\\", "/"))
  .filter((file) => file.endsWith(".ts") && file.includes("/"))
  .flatMap((file) =>
    [
      ...readFileSync(new URL(file, root), "utf8").matchAll(
        /^(?:import|export) (type )?[^"`(]*from "([^"]+)";$/gm,
      ),
    ].map(([, isType, target]) => ({ file, target, isType })),
  );

it("has imports that point one way", () => {
  const upward = imports.filter(
    ({ file, target }) =>
      target.startsWith(".") && layerOf(posix.join(posix.dirname(file), target)) > layerOf(file),
  );
  expect(upward).toEqual([]);
});

it("uses Node modules and other packages only for files, code generation and the command", () => {
  const outside = imports.filter(({ target }) => !target.startsWith("."));
  expect(outside.length).toBeGreaterThan(0);
  expect(
    outside.filter(
      ({ file }) => !/^(storage\/node\/|testing\/[\w-]*lock|plugin\/|codegen\/|cli\/)/.test(file),
    ),
  ).toEqual([]);
});

it("has no circle of imports at run time, but where the generator reads recursive types", () => {
  const edges = imports
    .filter(({ target, isType }) => target.startsWith(".") && !isType)
    .map(({ file, target }) => [file, posix.join(posix.dirname(file), target).replace(/js$/, "ts")]);
  const reaches = (start) => {
    const found = new Set([start]);
    for (const file of found) for (const [from, to] of edges) if (from === file) found.add(to);
    return edges.some(([from, to]) => to === start && found.has(from));
  };
  const inCircles = [...new Set(edges.map(([file]) => file))].filter(reaches);
  expect([...new Set(inCircles.map((file) => file.replace(/-.*/, "")))]).toEqual(["codegen/source/read"]);
});
