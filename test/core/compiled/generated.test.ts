import { readdirSync, readFileSync } from "node:fs";
import { createMapper } from "tagwire";
import { afterEach, describe, expect, it, vi } from "vitest";
import { isCompiledRun } from "../../support/engine.js";
import { GrassTile, MapTile, SMALL_WORLD, smallWorld, tileRegistry, world } from "../../support/tiles.js";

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

  it("is made once for a schema, and again when its registry grows", () => {
    const mapper = createMapper();
    const tiles = tileRegistry();
    const save = () => mapper.stringify(tiles, new GrassTile(0, 0));
    expect([generatedDuring(save).length, generatedDuring(save).length]).toEqual([1, 0]);
    tiles.register("SAND", class extends MapTile {});
    expect(generatedDuring(save)).toHaveLength(1);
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
