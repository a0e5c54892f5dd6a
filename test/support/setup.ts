import fc from "fast-check";
import { afterEach, beforeEach, expect, vi } from "vitest";
import { isCompiledRun, served } from "./engine.js";

fc.configureGlobal({
  seed: Number(process.env.TAGWIRE_SEED ?? 20261220),
  numRuns: Number(process.env.TAGWIRE_RUNS ?? 300),
});

const { watch, attempt } = vi.hoisted(() => {
  const attempt = { outcome: undefined };
  const watch =
    (operation, served) =>
    (...args) => {
      const outer = attempt.outcome;
      attempt.outcome = undefined;
      try {
        const result = operation(...args);
        if (attempt.outcome) served[attempt.outcome]++;
        return result;
      } finally {
        attempt.outcome = outer;
      }
    };
  return { watch, attempt };
});

// The compiled run generates code at once, however small the document.
vi.mock("../../src/mapper/choice.js", async (original) => {
  const actual = await original();
  class Workload extends actual.Workload {
    compiles(plan, choice, size) {
      return super.compiles(plan, choice ?? true, size);
    }
  }
  return { ...actual, Workload };
});

// The reference run is a runtime that forbids code generation.
vi.mock("../../src/engine/compiled/instantiate.js", async (original) => {
  const actual = await original();
  return process.env.TAGWIRE_TEST_ENGINE === "compiled"
    ? actual
    : { ...actual, mayGenerateCode: () => false };
});

vi.mock("../../src/engine/compiled/engine.js", async (original) => {
  const actual = await original();
  const { DECLINED } = await import("../../src/engine/compiled/decline.js");
  const noting =
    (run, declined) =>
    (...args) => {
      const result = run(...args);
      attempt.outcome = result === declined ? "reference" : "compiled";
      return result;
    };
  return {
    readCompiled: noting(actual.readCompiled, DECLINED),
    writeCompiled: noting(actual.writeCompiled, DECLINED),
  };
});

vi.mock("../../src/mapper/read.js", async (original) => {
  const [actual, { served }] = [await original(), await import("./engine.js")];
  return { ...actual, readInput: watch(actual.readInput, served) };
});

vi.mock("../../src/mapper/write.js", async (original) => {
  const [actual, { served }] = [await original(), await import("./engine.js")];
  return { ...actual, writeDocument: watch(actual.writeDocument, served) };
});

beforeEach(() => {
  Object.assign(served, { compiled: 0, reference: 0, mayFallBack: false });
});

afterEach(() => {
  if (!isCompiledRun) expect(served.compiled, "operations served by the compiled engine").toBe(0);
  else if (!served.mayFallBack && expect.getState().testPath.includes("/core/")) {
    expect(served.reference, "operations that the compiled engine declined").toBe(0);
  }
});
