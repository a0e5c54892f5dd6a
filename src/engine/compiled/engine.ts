import type { Settings } from "../leaves/leaf.js";
import type { Plan } from "../plan/plan.js";
import { complete } from "../reference/engine.js";
import { DECLINED, unlessDeclined } from "./decline.js";
import { mayGenerateCode } from "./instantiate.js";
import { scanDocument } from "./read/document.js";
import { writeDocument } from "./write/document.js";

function isAvailable(): boolean {
  return typeof TextEncoder !== "undefined" && typeof TextDecoder !== "undefined" && mayGenerateCode();
}

/** The document, or `DECLINED` if the reference engine has to write it or say what is wrong. */
export function writeCompiled(
  plan: Plan,
  value: unknown,
  settings: Settings,
  asBytes: boolean,
): string | Uint8Array | typeof DECLINED {
  return isAvailable() ? unlessDeclined(() => writeDocument(plan, value, settings, asBytes)) : DECLINED;
}

/** The value, or `DECLINED` if no user code has run and the reference engine has to read the document. */
export function readCompiled(plan: Plan, document: string | Uint8Array, settings: Settings): unknown {
  const build = isAvailable() ? unlessDeclined(() => scanDocument(plan, document, settings)) : DECLINED;
  if (build === DECLINED) return DECLINED;
  const [reader, root] = build();
  return complete(reader, plan, root);
}
