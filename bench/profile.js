// Where the time goes: node bench/profile.js ROW write|read first|repeated [CONTENDER]
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { Session } from "node:inspector/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { setUp } from "./measure/job.js";
import { callFresh } from "./measure/race.js";
import { startNode } from "./runtimes/node.js";
import { setHost } from "./runtimes/node-host.js";

const [row, operation, call, contender = "tagwire"] = process.argv.slice(2);
const build = fileURLToPath(new URL("..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "tagwire-bench-"));
const { open } = startNode(process.execPath, { buildOf: () => build, scratch });
const { bytes } = await callFresh(open, contender, "writeDocument", row, contender);
writeFileSync(join(scratch, `${row}-${contender}`), bytes);
setHost(build, scratch);
const { define, run } = await setUp(row, contender, operation);
rmSync(scratch, { recursive: true });

let codec;
function runFor(ms) {
  codec ??= define();
  const end = performance.now() + ms;
  do run(codec);
  while (performance.now() < end);
}

if (call !== "first") runFor(1500);
const session = new Session();
session.connect();
await session.post("Profiler.enable");
await session.post("Profiler.setSamplingInterval", { interval: 100 });
await session.post("Profiler.start");
runFor(call === "first" ? 0 : 3000);
const { profile } = await session.post("Profiler.stop");

const hits = new Map();
for (const { callFrame, hitCount } of profile.nodes) {
  const place = `${callFrame.functionName} ${basename(callFrame.url)}`;
  if (!callFrame.url.startsWith("node:inspector")) hits.set(place, (hits.get(place) ?? 0) + hitCount);
}
const total = [...hits.values()].reduce((sum, count) => sum + count);
for (const [place, count] of [...hits].sort((a, b) => b[1] - a[1]).slice(0, 20)) {
  console.log(`${((100 * count) / total).toFixed(0).padStart(3)}%  ${place}`);
}
