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
        /^(?:import|export|\}) [^"`(]*from "([^"]+)";$/gm,
      ),
    ].map(([, target]) => ({ file, target })),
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
