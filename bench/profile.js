// Where tagwire's time goes on one row: node bench/profile.js WORKLOAD write|read [SIDE]
import { Session } from "node:inspector/promises";
import { basename } from "node:path";
import { loadSubject } from "./measure/subject.js";

const WARM_UP_MS = 2000;
const PROFILE_MS = 8000;
const SHOWN = 10;

const [rowName, operation, side] = process.argv.slice(2);
const { model, write, read, inputFrom } = await loadSubject("tagwire", rowName);
const value = model.createValue(side && Number(side));
const input = inputFrom(Buffer.from(write(value)));
const run = { write: () => write(value), read: () => read(input) }[operation];

/** Gives the count of calls. The clock is read rarely, so that it stays out of a small message's profile. */
function repeatFor(ms) {
  const batch = Math.ceil(1e6 / input.length);
  let calls = 0;
  for (const end = performance.now() + ms; performance.now() < end; calls += batch) {
    for (let call = 0; call < batch; call++) run();
  }
  return calls;
}

repeatFor(WARM_UP_MS);
const session = new Session();
session.connect();
await session.post("Profiler.enable");
await session.post("Profiler.start");
const faultsBefore = process.resourceUsage().minorPageFault;
const calls = repeatFor(PROFILE_MS);
const faults = process.resourceUsage().minorPageFault - faultsBefore;
const { profile } = await session.post("Profiler.stop");

const hitsByPlace = new Map();
for (const { callFrame, hitCount } of profile.nodes) {
  const place = callFrame.url ? basename(callFrame.url) : callFrame.functionName;
  hitsByPlace.set(place, (hitsByPlace.get(place) ?? 0) + hitCount);
}
const total = [...hitsByPlace.values()].reduce((sum, hits) => sum + hits);
for (const [place, hits] of [...hitsByPlace].sort((a, b) => b[1] - a[1]).slice(0, SHOWN)) {
  console.log(`${((100 * hits) / total).toFixed(0).padStart(3)}%  ${place}`);
}
console.log(`${Math.round(faults / calls)} page faults a call`);
