import { describe } from "vitest";
// Here, so that its folder is removed after the last suite and not after the first.
import "./support.js";

// One process for all of them: loading and warming the compiler takes longer than most of the tests.
// To run one, name it: vitest run test/codegen/commands -t roguelike
describe("generate", async () => void (await import("./commands/generate.js")));
describe("refusals", async () => void (await import("./commands/refusals.js")));
describe("advice", async () => void (await import("./commands/advice.js")));
describe("metadata", async () => void (await import("./commands/metadata.js")));
describe("cli", async () => void (await import("./commands/cli.js")));
describe("roguelike", async () => void (await import("./commands/roguelike.js")));
