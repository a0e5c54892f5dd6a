import { innerPlans, type Plan } from "../../plan/plan.js";
import { compiledOnce } from "../module.js";

/**
 * Whether a registry anywhere in a schema has retired tags. Their objects are among the JSON that the scan
 * leaves to the reference engine, which needs the whole document to leave them out.
 */
export const hasRetiredTags: (plan: Plan) => boolean = compiledOnce<boolean>((module, root) => {
  const plans = new Set([root]);
  for (const given of plans) {
    const plan = module.resolve(given);
    if (plan.kind === "variants" ? plan.variants.retired : plan.kind === "custom" && plan.retires)
      return "true";
    const inner =
      plan.kind === "struct"
        ? plan.fields.map((field) => field.plan)
        : plan.kind === "variants"
          ? module.membersOf(plan)
          : innerPlans(plan);
    for (const each of inner) plans.add(each);
  }
  return "false";
});
