import { fileURLToPath } from "node:url";
import { generate } from "tagwire/codegen";
import { expect, it } from "vitest";
import { smallProject } from "../support.js";

const inExample = (path: string) =>
  fileURLToPath(new URL(`../../../examples/roguelike/${path}`, import.meta.url));

it("has the schemas that generate writes from the one mark", () => {
  const warnings: string[] = [];
  const { changed } = generate(inExample("model"), {
    out: inExample("schemas.gen.ts"),
    tsconfig: smallProject({}, { lib: ["ES2023"], noUncheckedIndexedAccess: false })("tsconfig.json"),
    tags: "class-name",
    context: ["Display"],
    check: true,
    onWarning: (message) => warnings.push(message),
  });
  expect({ changed, warnings }).toEqual({ changed: false, warnings: [] });
});
