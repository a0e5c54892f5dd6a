import { copyFileSync, mkdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import * as tagwire from "tagwire";
import { lockOf } from "tagwire/testing";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { released, samples, withSamples } from "./lock-frozen-models.js";
import { lockFile } from "./lock-support.js";

function copyOf(name) {
  const file = lockFile();
  mkdirSync(dirname(file.path));
  copyFileSync(new URL(`../frozen/${name}`, import.meta.url), file.path);
  return file;
}

describe("a lock file of 0.2.0", () => {
  const name = "v1-additions-2/lock-0.2.0.json";
  const schema = (more) => released(tagwire, { key: "health", ...more });

  it("passes under CI as it is", () => {
    const file = copyOf(name);
    vi.stubEnv("CI", "true");
    expect(file.failure(schema())).toBe("");
    expect(file.text()).toBe(readFileSync(new URL(`../frozen/${name}`, import.meta.url), "utf8"));
    expect(file.failure(schema(), { samples: samples("health") })).toMatch(/out of date/);
  });

  it("takes samples and the paths of functions, and keeps its history", () => {
    const file = copyOf(name);
    file.check(schema(), { samples: samples("health") });
    const moved = schema({ mixins: {} });
    expect(file.failure(moved, { samples: samples("health") })).toMatch(/"MIXINS.bird.move" is gone/);
    const noAlias = tagwire.t.object({ health: tagwire.t.int });
    expect(file.failure(noAlias)).toMatch(/"hp".* is gone/);
  });
});

it("reads a frozen lock with samples, and writes the same", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const file = copyOf("v1-additions-2/lock-samples.json");
  vi.stubEnv("CI", "true");
  expect(lockOf(...withSamples(tagwire))).toEqual(JSON.parse(file.text()));
  expect(file.failure(...withSamples(tagwire))).toBe("");
  expect(file.failure(...withSamples(tagwire, { hero: { mana: 1 } }))).toMatch(/"mana" of Hero is new/);
  expect(file.failure(...withSamples(tagwire, { defaultTag: "axe" }))).toMatch(/keep defaultTag: "bow"/);
});
