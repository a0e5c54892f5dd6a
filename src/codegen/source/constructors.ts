import type { Declaration, Type } from "../model/model.js";
import { ancestorsOf, argumentNames, isOnCycle, typesWithin } from "../model/types.js";
import { ConstructorPlan } from "./constructor-plan.js";
import type { Classes } from "./read-class.js";
import type { Reading } from "./reading.js";
import { placeOf } from "./symbols.js";

/** Decides, for each class, whether loading runs its constructor. */
export function settleConstructors(reading: Reading, classes: Classes): void {
  const { settings, problems } = reading;
  const plans = [...classes].flatMap(([declaration, facts]) =>
    facts.call && facts.members ? new ConstructorPlan(reading, declaration, facts, facts.members) : [],
  );
  const cyclic = (plan: ConstructorPlan): boolean =>
    isOnCycle(plan.declaration as Declaration, (each) => heldBy(each, true));
  // All are judged before any is changed, so that the order of the files does not matter.
  const skipped = plans.filter((plan) => {
    const { faults = [] } = plan.facts.call ?? {};
    const wish = plan.wish();
    if (wish === true || plan.obstacle) {
      const why = plan.obstacle && wish !== true ? `; ${plan.obstacle}` : "";
      for (const { reason, fix, node } of faults) problems.add(`${reason}${why}; ${fix}`, placeOf(node));
      if (wish === false) problems.add(`${plan.obstacle}; remove @construct false`, placeOf(plan.facts.node));
      return false;
    }
    if (wish === false || faults.length > 0 || (plan.lacksArgument() && plan.unset.length === 1)) return true;
    if (plan.unset.length > 0 || plan.isReshaped()) return false;
    return (
      settings.avoidsConstructors ||
      cyclic(plan) ||
      plan.changeToArgument() !== undefined ||
      (leadsBack(plan.declaration) && plan.readsInstances() && !plan.announcement())
    );
  });
  for (const plan of skipped) plan.skip();
  for (const plan of plans) {
    plan.warnOfCounters();
    if (!skipped.includes(plan)) plan.warnOfRunning(cyclic(plan));
  }
}

/** Inside a cycle, an argument may still lack the fields that the constructor reads. */
function leadsBack(declaration: Declaration): boolean {
  const reached = new Set(heldBy(declaration, true));
  for (const each of reached) for (const next of heldBy(each, false)) reached.add(next);
  return reached.has(declaration);
}

/** The declarations whose values this one holds or, with `onlyArguments`, needs before it can be made. */
function heldBy(declaration: Declaration, onlyArguments: boolean): Declaration[] {
  if (declaration.kind !== "class") return declaration.kind === "alias" ? targetsOf(declaration.type) : [];
  const names = argumentNames(declaration);
  return declaration.fields.flatMap(({ name, type }) =>
    !onlyArguments || names.includes(name) ? targetsOf(type) : [],
  );
}

function targetsOf(type: Type): Declaration[] {
  return typesWithin(type).flatMap((each) => {
    if (each.kind !== "named") return [];
    const { target } = each;
    const members = target.kind === "class" ? (target.hierarchy?.members ?? []) : [];
    return [target, ...members.filter((member) => ancestorsOf(member).some((above) => above === target))];
  });
}
