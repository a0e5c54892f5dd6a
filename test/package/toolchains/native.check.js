import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { buildWithMetro } from "./metro.js";

const root = dirname(fileURLToPath(import.meta.url));
const bundle = join(root, "bundle.js");
await buildWithMetro(root, "native/game.js", bundle);

const WORLD = `3 true true ${encodeURI("é🌄")};1,2;1,2,65535;86400000;1,2`;
const WAYS = ["text", "bytes", "generated code", "clone", "formatted", "into", "export", "slot"];

function assertResults(program, args, [underAuto, withoutConstructor]) {
  const lines = execFileSync(program, args, { encoding: "utf8" }).trimEnd().split("\n");
  assert.deepEqual(Object.fromEntries(lines.map((line) => JSON.parse(line))), {
    ...Object.fromEntries(
      ["schema", "auto"].flatMap((route) => WAYS.map((way) => [`${route}: ${way}`, WORLD])),
    ),
    "cut off": "truncated",
    "a built-in": "unregistered_class",
    create: 4,
    "#private under auto": underAuto,
    "#private without the constructor": withoutConstructor,
  });
}

test("Metro's bundle runs with the language alone and timers, and no Array.prototype.at", () => {
  const script = `vm.runInNewContext("delete Array.prototype.at;" + fs.readFileSync(process.argv[1]), { print: console.log, setTimeout, clearTimeout })`;
  assertResults(process.execPath, ["-e", script, bundle], ["invalid_value", "invalid_definition"]);
});

const folder = { "linux x64": "linux64-bin", "darwin x64": "osx-bin", "win32 x64": "win64-bin" }[
  `${process.platform} ${process.arch}`
];

test("it runs on Hermes", { skip: !folder && "Hermes is published for x64 only" }, () => {
  // With no source to read, #private state shows only as the hidden properties that Babel made of it.
  const hermes = join(root, "node_modules/hermes-engine-cli", folder, "hermes");
  assertResults(hermes, ["-w", bundle], ["data_loss", "data_loss"]);
});
