import { isPlain } from "../../json/value.js";
import { containerOf } from "../leaves/containers.js";
import { innerPlans, type Plan } from "./plan.js";

/** A generic recursive schema may never repeat. */
const MOST_PLANS = 20_000;

/** The constants of a schema, and what those that are tables hold. A table may hold `state` too, which stays out. */
export function constantsOf(root: Plan, state: object): Set<unknown> {
  const constants = new Set<unknown>();
  const plans = new Set([root]);
  for (const plan of plans) {
    if (plans.size > MOST_PLANS) break;
    const own = plan.kind === "leaf" && plan.def.kind === "constant" ? plan.def.byName : undefined;
    for (const value of (plan.kind === "custom" ? plan.constants : own)?.values() ?? []) constants.add(value);
    for (const inner of plansBelow(plan)) plans.add(inner);
  }
  for (const table of constants) {
    const container = containerOf(table);
    const content = container && container.holds !== "numbers" ? container.contentOf(table as never) : table;
    if (!isPlain(content) && !Array.isArray(content)) continue;
    for (const { value } of Object.values(Object.getOwnPropertyDescriptors(content)))
      if (Object(value) === value && value !== state) constants.add(value);
  }
  return constants;
}

function plansBelow(plan: Plan): readonly Plan[] {
  if (plan.kind === "lazy") return [plan.resolve()];
  if (plan.kind === "struct") return plan.fields.map((field) => field.plan);
  if (plan.kind === "custom") return plan.schemas?.() ?? [];
  return plan.kind === "variants" ? [...plan.variants.byTag.values()].map(plan.member) : innerPlans(plan);
}
