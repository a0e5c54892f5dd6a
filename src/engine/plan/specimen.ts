import { resolveLimits } from "../../json/limits.js";
import type { Rules } from "../leaves/leaf.js";

const specimens: object[] = [];

/**
 * Keeps one idle instance of a class of per-call state. With none alive, a full collection in V8 frees the
 * class's shape and discards all code that was optimised for it, so every autosave would run cold.
 */
export function keepSpecimen(make: (rules: Rules) => object): void {
  specimens.push(make({ limits: resolveLimits(), lenient: false, context: undefined }));
}
