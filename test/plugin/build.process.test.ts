import tagwire from "tagwire/plugin";
import { afterEach, expect, it, vi } from "vitest";
import { bundle, project, run } from "./games.js";

afterEach(() => vi.restoreAllMocks());

it("fails on two classes of one name, until either fix is made", async () => {
  const root = project({
    "src/model/button.js": "export class Button {}",
    "src/ui/button.ts": "export default class Button {}",
    "src/ui/button.test.ts": "class Button {}",
    "main.js": `import "./src/model/button"; import "./src/ui/button"; import { discovered } from "tagwire/discovered";
      console.log(discovered().tags.join());`,
  });
  await expect(bundle(root)).rejects.toThrow(
    /Button in src\/model\/button.js and src\/ui\/button.ts\. Rename.*prefix: \{ "src\/ui\/button.ts": "other." \}.*exclude/,
  );
  expect(await run(await bundle(root, { prefix: { "src/ui/button.ts": "other." } }))).toEqual([
    "Button,other.Button",
  ]);
  expect(await run(await bundle(root, { exclude: "src/ui" }))).toEqual(["Button"]);
  expect(await run(await bundle(root, { include: ["./src/**/*.{js,ts}", "!**/ui/**"] }))).toEqual(["Button"]);
});

it.each([
  "{ class Boss {} } { class Boss {} }",
  "const Game = { Boss: class {} }; Game.Boss = class extends Game.Boss {};",
  "(() => { class Boss {} })(); (() => { class Boss {} })();",
  "class Boss {} if (globalThis.hard) { class Boss {} }",
])("fails on two classes of one name in one file, and suggests no prefix: %s", async (text) => {
  const root = project({ "src/a.js": text, "main.js": `import "./src/a";` });
  await expect(bundle(root)).rejects.toThrow(/Boss in src\/a.js\. Rename the one that no save holds yet$/);
});

it("lists, once, the variables and static fields that the game reassigns", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const root = project({
    "src/a.ts": `export let score = 0, fixed = 1, shadowed = 2, setOnce, a, b; setOnce = 1;
      for (var i = 0; i < 3; i++) {}
      const table = { n: 0 };
      export class Unit { static count = 0; static #next = 0; static MAX = 3; static last; hp = 1;
        id = Unit.#next++;
        static reset() { this.count = 0; } heal() { this.hp++; } }
      Unit.MAX = 4;
      export function play(shadowed) { score += 1; shadowed = 3; table.n++; [a, { b }] = [1, { b: 2 }]; { let fixed; fixed = 2; } }`,
    "src/b.js": `import { Unit } from "./a"; export const pick = (unit) => { Unit.last = unit; unit.hp = 0; };`,
    "main.js": `import "./src/b";`,
  });
  await bundle(root, { quiet: true });
  expect(warn).not.toHaveBeenCalled();
  await bundle(root, { quiet: false });
  await bundle(root, { quiet: false });
  expect(warn.mock.calls.map(([message]) => message.split("\n").slice(1))).toEqual([
    ["  src/a.ts: score, a, b, Unit.#next, Unit.count", "  src/b.js: Unit.last"],
  ]);
});

it("shows the set-up when discovered runs without the plugin", async () => {
  const root = project({ "main.js": `import { discovered } from "tagwire/discovered"; discovered();` });
  await expect(run(await bundle(root, null))).rejects.toThrow("plugins: [tagwire.vite({ include:");
});

it("refuses options that could only be mistakes", async () => {
  expect(() => tagwire.vite({ inclde: "src" })).toThrow(/no option "inclde".*"include"/);
  expect(() => tagwire.vite({ include: /src/ })).toThrow("include takes patterns");
  expect(() => tagwire.vite("src")).toThrow("takes options");
  expect(() => tagwire.vite({ prefix: "ui." })).toThrow("prefix gives a text");
  const root = project({ "src/a.js": "", "main.js": "" });
  await expect(bundle(root, { include: "scr/**" })).rejects.toThrow('include has "scr/**"');
});

it("leaves a syntax error for the bundler to show", async () => {
  vi.spyOn(console, "warn").mockImplementation(() => {});
  const root = project({ "src/a.js": "class {", "main.js": `import "./src/a";` });
  await expect(bundle(root)).rejects.toThrow(/src\/a.js:1:6: ERROR/);
});
