import type { Rules } from "../leaves/leaf.js";
import type { Plan } from "../plan/plan.js";
import { complete } from "../reference/engine.js";
import { DECLINED } from "./decline.js";
import { mayGenerateCode } from "./instantiate.js";
import { scanDocument } from "./read/document.js";
import { draftPlanOf } from "./read/drafts.js";
import { Builder } from "./read/scan.js";
import { writeDocument } from "./write/document.js";

/** The document, or nothing if the reference engine has to write it or say what is wrong. */
export function writeCompiled(
  plan: Plan,
  value: unknown,
  rules: Rules,
  asBytes: boolean,
): string | Uint8Array | undefined {
  try {
    return mayGenerateCode() ? writeDocument(plan, value, rules, asBytes) : undefined;
  } catch {
    return undefined;
  }
}

/** The value, or `DECLINED` if no user code has run and the reference engine has to read the document. */
export function readCompiled(plan: Plan, document: string | Uint8Array, rules: Rules): unknown {
  if (!mayGenerateCode()) return DECLINED;
  let scanned: ReturnType<typeof scanDocument>;
  try {
    scanned = scanDocument(plan, document, rules);
  } catch {
    return DECLINED;
  }
  const [draft, scanner] = scanned;
  const builder = new Builder(scanner);
  const root = builder.read(draftPlanOf(plan), draft);
  scanner.release();
  return complete(builder, plan, root);
}
