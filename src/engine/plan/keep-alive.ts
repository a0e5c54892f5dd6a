import { resolveLimits } from "../../json/limits.js";
import type { Settings } from "../leaves/leaf.js";

const idle: object[] = [];

/**
 * Keeps one idle instance of a class of per-call state. With none alive, a full collection in V8 frees the
 * class's shape and discards all code that was optimised for it, so every autosave would run cold.
 */
export function keepAlive(make: (settings: Settings) => object): void {
  const limits = resolveLimits();
  idle.push(
    make({ limits, context: undefined, onLoss: "ignore", lenient: false, strict: false, isText: true }),
  );
}
