// A process runs just one of these, because its peak never falls.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { loadSubject } from "./subject.js";
import { verify } from "./verify.js";

const STATUS = "/proc/self/status";

function peakBytes() {
  // On Linux `maxRSS` starts from the parent's figure, so the kernel's own mark is read instead.
  const mark = existsSync(STATUS) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8")) : null;
  return 1024 * Number(mark?.[1] ?? process.resourceUsage().maxRSS);
}

/** Leaves the row's input at `path`, for `peakOfRead`. */
export async function peakOfWrite(contender, rowName, path, size) {
  const { model, write, inputFrom } = await loadSubject(contender, rowName);
  const bytes = write(model.createValue(size));
  const peak = peakBytes();
  writeFileSync(path, inputFrom(Buffer.from(bytes)));
  return peak;
}

export async function peakOfRead(contender, rowName, path, size) {
  const { model, read } = await loadSubject(contender, rowName);
  const restored = read(readFileSync(path));
  const peak = peakBytes();
  verify(restored, model.createValue(size));
  return peak;
}

async function liveBytes() {
  // Weak references last until the task ends, and buffers are freed after the collection that finds them.
  for (let pass = 0; pass < 3; pass++) {
    await setTimeout(20);
    globalThis.gc();
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

export async function heldAfterWrite(contender, rowName, size) {
  const { model, write, read } = await loadSubject(contender, rowName);
  const value = model.createValue(size);
  // In a function of its own, so that no register of this one keeps the output alive.
  const writeAndDrop = () => write(value).length;
  const before = await liveBytes();
  const outputBytes = writeAndDrop();
  const heldBytes = Math.max(0, (await liveBytes()) - before);
  verify(read(write(value)), value);
  return { heldBytes, outputBytes };
}
