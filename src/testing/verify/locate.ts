import { isKeptPlaceholder, memberFor } from "../../engine/plan/members.js";
import { type Plan, unwrapLazy } from "../../engine/plan/plan.js";
import type { PathKey } from "../../errors/error.js";
import { isObject } from "../../json/value.js";
import { OBJECTS, ROOT, VALUE, VALUES } from "../../schema/wire.js";
import { isMap, itemsOf, read, stepsToValue } from "./reflect.js";

/** A place in the original, and the object whose property it is. */
export interface Place {
  readonly path: PathKey[];
  readonly owner: unknown;
}

/** Turns a path of the document, as errors give it, into property names and indexes. */
export function locate(rootPlan: Plan, root: unknown, wirePath: readonly PathKey[]): Place {
  const path: PathKey[] = [];
  let [plan, value, owner]: [Plan | undefined, unknown, unknown] = [rootPlan, root, undefined];
  if (wirePath[0] === OBJECTS) return { path, owner };

  for (let at = wirePath[0] === ROOT ? 1 : 0; at < wirePath.length && isObject(value); at++) {
    const key = wirePath[at];
    plan = plan && coreOf(plan, value);
    if (plan?.kind === "variants") {
      const isAround = plan.variants.layout !== "internal";
      plan = memberOf(plan, value);
      if (isAround) continue;
    }
    const index = plan?.kind === "struct" ? plan.indexByKey.get(String(key)) : undefined;
    const field = plan?.kind === "struct" && index !== undefined ? plan.fields[index] : undefined;
    const items = typeof key === "number" ? itemsOf(value) : undefined;
    const name = field?.name ?? key;
    // A key that names nothing in the value is a wrapper of the format's, or a converter's.
    if (!field && !items && !(name in value)) {
      if (key !== VALUE && key !== VALUES) plan = undefined;
      continue;
    }
    owner = value;
    plan = field?.plan ?? innerAt(plan, key);
    if (items && isMap(value)) {
      const [entry, side] = [items[key as number] as unknown[] | undefined, wirePath[++at] ?? 1];
      path.push(...(side === 1 ? stepsToValue(entry?.[0], key as number) : [key, side]));
      [plan, value] = [innerAt(plan, side), entry?.[side as number]];
    } else {
      path.push(name);
      value = read(items ?? value, name);
    }
  }
  return { path, owner };
}

/** Gives nothing where the plan does not say how the value's keys are written. */
function coreOf(given: Plan, value: object): Plan | undefined {
  const plan = unwrapLazy(given);
  if (plan.kind === "shared" || plan.kind === "nullable" || plan.kind === "refine")
    return coreOf(plan.inner, value);
  if (plan.kind !== "union") return plan;
  return plan.options.map((option) => coreOf(option, value)).find((core) => mayDescribe(core, value));
}

function mayDescribe(plan: Plan | undefined, value: object): boolean {
  if (plan?.kind === "variants") return memberOf(plan, value) !== undefined;
  if (plan?.kind !== "struct") return plan?.kind === "list" && itemsOf(value) !== undefined;
  const { def, fields } = plan;
  return def.ctor
    ? value instanceof def.ctor
    : fields.every(({ name, optional }) => optional || name in value);
}

function memberOf(plan: Plan & { kind: "variants" }, value: object): Plan | undefined {
  try {
    return isKeptPlaceholder(plan, value) ? undefined : memberFor(plan, value);
  } catch {
    // That the value is no member is the very failure that is being located.
    return undefined;
  }
}

function innerAt(plan: Plan | undefined, key: PathKey): Plan | undefined {
  if (plan?.kind === "tuple") return plan.items[key as number];
  return plan?.kind === "list" || plan?.kind === "record" ? plan.inner : undefined;
}
