import { readdirSync, readFileSync } from "node:fs";
import { createMapper, t } from "tagwire";
import { afterEach, describe, expect, it, vi } from "vitest";
import { isCompiledRun } from "../../support/engine.js";
import { SMALL_WORLD, smallWorld, world } from "../../support/tiles.js";

function generatedDuring(run) {
  const sources = [];
  const construct = (target, args) => {
    if (!args[1].endsWith("return true;")) sources.push(args[1].replace(/^.*\n/, ""));
    return new target(...args);
  };
  vi.stubGlobal("Function", new Proxy(Function, { construct }));
  run();
  return sources;
}

afterEach(vi.unstubAllGlobals);

describe.runIf(isCompiledRun)("generated code", () => {
  it("for writing a world", async () => {
    const sources = generatedDuring(() => createMapper().stringify(world, smallWorld()));
    await expect(sources.join("\n\n")).toMatchFileSnapshot("__snapshots__/write-world.txt");
  });

  it("for reading a world", async () => {
    const sources = generatedDuring(() => createMapper().parse(world, SMALL_WORLD));
    await expect(sources.join("\n\n")).toMatchFileSnapshot("__snapshots__/read-world.txt");
  });

  it("is made on demand, and once", () => {
    const mapper = createMapper();
    const schema = t.object({ unused: world.optional() });
    expect(generatedDuring(() => mapper.stringify(schema, {}))).toHaveLength(1);
    expect(generatedDuring(() => mapper.stringify(schema, {}))).toHaveLength(0);
  });

  it("has one call site", () => {
    const root = new URL("../../../src/", import.meta.url);
    const files = readdirSync(root, { recursive: true }).filter((name) => name.endsWith(".ts"));
    const sites = files.flatMap(
      (name) => readFileSync(new URL(name, root), "utf8").match(/\b(Function|eval)\(/g) ?? [],
    );
    expect(sites).toHaveLength(1);
  });
});
