// The schemas here have the form that 0.2.0 gave them.
import { fileURLToPath } from "node:url";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import { auto, stringify } from "tagwire";
import { expect, it, vi } from "vitest";

const REFUSAL = expect.objectContaining({
  code: "invalid_definition",
  message: expect.stringContaining("update the older copy"),
});

it("refuses an older copy's auto, and runs none of it", () => {
  const plan = vi.fn();
  expect(() => stringify({ "~def": { kind: "custom", plan } }, 1)).toThrow(REFUSAL);
  expect(plan).not.toHaveBeenCalled();
});

it("gives no auto to an older copy's planner", () => {
  for (const schema of [auto({}), auto({}).of(class {})])
    expect(() => schema["~def"].plan({ plan() {} })).toThrow(REFUSAL);
});

it("refuses an older copy's schema in a bundle that has no code for it", () => {
  const { outputFiles } = buildSync({
    stdin: {
      contents: 'export { stringify } from "tagwire";',
      resolveDir: fileURLToPath(new URL(".", import.meta.url)),
    },
    bundle: true,
    globalName: "game",
    write: false,
  });
  const game = runInNewContext(`${outputFiles[0].text}; game`, { TextEncoder, TextDecoder });
  expect(() => game.stringify({ "~def": { kind: "int" } }, 1)).toThrow(REFUSAL);
});
