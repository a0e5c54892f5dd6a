// Compiles the back ends of docs/devices.md, and runs each through a store. Usage: node check.js PAGE
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { t } from "tagwire";
import { createStore } from "tagwire/store";
import "./platform.js";

const blocks = [...readFileSync(process.argv[2], "utf8").matchAll(/^```typescript file=(\S+)\n(.*?)^```/gms)];
const files = blocks.map(([, file]) => file);
assert.deepEqual(files, ["async-storage.ts", "capacitor.ts", "tauri.ts"]);
for (const [, file, code] of blocks) writeFileSync(file, code);

const settings = ["--strict", "--noEmit", "--skipLibCheck", "--target", "ES2022", "--module", "Preserve"];
execFileSync("node_modules/.bin/tsc", [...settings, ...files], { stdio: "inherit" });
buildSync({ entryPoints: files, bundle: true, format: "esm", outdir: "out" });

const game = t.object({ name: t.string, day: t.int });
const on = (day) => ({ name: "Zoë 🐉", day });

for (const file of files) {
  const { backend } = await import(`./out/${file.replace(".ts", ".js")}`);
  for (const gzip of [false, true]) {
    const saves = createStore(game, backend, { gzip, backups: 1, onLoss: "error" });
    assert.deepEqual([await saves.list(), await saves.has("Slot 1")], [[], false]);
    await saves.delete("Slot 1");
    for (const day of [1, 2]) await saves.set("Slot 1", on(day), { label: `Day ${day}` });
    assert.deepEqual([await saves.get("Slot 1"), await saves.has("Slot 1")], [on(2), true]);
    assert.deepEqual(
      (await saves.list()).map(({ name, label }) => [name, label]),
      [["Slot 1", "Day 2"]],
    );
    await backend.setItemRaw("_53lot_201.json", '{"day":');
    assert.deepEqual(await saves.get("Slot 1", { recover() {} }), on(1));
    await saves.delete("Slot 1");
    assert.deepEqual(await saves.list(), []);
  }
  console.log(`${file}: ok`);
}
