import { resolveLimits } from "../../json/limits.js";
import type { Settings } from "../leaves/leaf.js";

const idle = new Map<unknown, object | undefined>();

/**
 * Keeps one idle instance of a class of per-call state. With none alive, a full collection in V8 frees the
 * class's shape and discards all code that was optimised for it, so every autosave would run cold.
 * Each class calls this when it is used, always with the same function.
 */
export function keepAlive(make: (settings: Settings) => object): void {
  if (idle.has(make)) return;
  idle.set(make, undefined);
  const limits = resolveLimits();
  idle.set(
    make,
    make({ limits, context: undefined, onLoss: "ignore", lenient: false, strict: false, isText: true }),
  );
}
