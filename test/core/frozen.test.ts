import { readdirSync, readFileSync } from "node:fs";
import { stringify } from "tagwire";
import { loadFile } from "tagwire/node";
import { beforeEach, describe, expect, it } from "vitest";
import { allowFallback } from "../support/engine.js";
import { frozenModels } from "../support/frozen-models.js";
import { shapeOf } from "../support/helpers.js";

// These files stand for what players have on disk. If one fails to load, mend the code; never write it anew.
const folder = new URL("../frozen/v1/", import.meta.url);

beforeEach(allowFallback);

describe.each(Object.entries(frozenModels))("the frozen save %s", (name, [schema, value]) => {
  it("loads whole", async () => {
    const files = readdirSync(folder).filter((file) => file.startsWith(`${name}.json`));
    expect(files).not.toHaveLength(0);
    for (const file of files)
      expect(shapeOf(await loadFile(new URL(file, folder), schema))).toEqual(shapeOf(value));
  });

  it("is still what gets written", () => {
    expect(stringify(schema, value)).toBe(readFileSync(new URL(`${name}.json`, folder), "utf8"));
  });
});
