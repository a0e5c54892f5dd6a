import { admits } from "../../engine/plan/members.js";
import { type Field, innerPlans, type Plan, type StructPlan, unwrapLazy } from "../../engine/plan/plan.js";
import { membersOf } from "../../schema/variants.js";

/** Whether constructor arguments alone can lead from this field back to its class. No such cycle can be built. */
export function forbidsCycles(owner: StructPlan, field: Field): boolean {
  if (!owner.def.ctor || !field.isArg) return false;
  const reached = new Set<Plan>([field.plan]);
  for (const each of reached) {
    const plan = unwrapLazy(each);
    if (plan.kind === "struct" && plan.def.ctor === owner.def.ctor) return true;
    for (const next of neededBy(plan)) reached.add(next);
    // A `t.lazy` that makes new schemas without end is refused where the lock describes it.
    if (reached.size > 100_000) break;
  }
  return false;
}

function neededBy(plan: Plan): readonly Plan[] {
  if (plan.kind === "struct")
    return plan.fields.flatMap((field) => (field.isArg || !plan.def.ctor ? field.plan : []));
  if (plan.kind !== "variants") return innerPlans(plan);
  return membersOf(plan.variants).flatMap((member) => (admits(plan, member) ? plan.member(member) : []));
}
