import { within } from "../../../errors/fault.js";
import { type ListPlan, type Plan, type SharedPlan, unwrapLazy } from "../../plan/plan.js";
import type { Drafted } from "../../reference/reader.js";
import { perObject } from "../unit.js";
import type { Builder } from "./scan.js";

/** Whether the draft is the finished value. Lazy plans are followed only so far, as they may never end. */
export function isFinal(plan: Plan, lazyTurns = 1): boolean {
  switch (plan.kind) {
    case "leaf":
    case "json":
      return true;
    case "nullable":
      return plan.empty === null && isFinal(plan.inner, lazyTurns);
    case "list":
      return plan.collection === "array" && isFinal(plan.inner, lazyTurns);
    case "record":
      return isFinal(plan.inner, lazyTurns);
    case "tuple":
      return plan.items.every((item) => isFinal(item, lazyTurns));
    case "lazy":
      return lazyTurns > 0 && isFinal(unwrapLazy(plan), lazyTurns - 1);
    default:
      return false;
  }
}

function drafted(build: (reader: Builder, draft: never) => unknown): Plan {
  const plan: Drafted = { kind: "drafted", build: build as Drafted["build"] };
  return plan as unknown as Plan;
}

const AS_IT_IS = drafted((_, draft) => draft);
const FROM_TAPE = drafted((reader, position) => reader.record(position));

/** The plan by which the reference engine's reader builds a value from its draft. */
export const draftPlanOf: (plan: Plan) => Plan = perObject((plan): Plan => {
  if (isFinal(plan)) return AS_IT_IS;
  switch (plan.kind) {
    case "struct":
    case "variants":
      return FROM_TAPE;
    case "shared":
      return plan.isKeyed ? sharedDraft(plan) : plan;
    case "list":
      return listDraft(plan, draftPlanOf(plan.inner));
    case "tuple":
      return { ...plan, items: plan.items.map(draftPlanOf) };
    case "lazy":
      return { kind: "lazy", resolve: () => draftPlanOf(plan.resolve()) };
    default:
      return "inner" in plan ? { ...plan, inner: draftPlanOf(plan.inner) } : plan;
  }
});

/** The array of drafts is the scanner's own, so its items are built in place. */
function listDraft({ recipe }: ListPlan, item: Plan | Drafted): Plan {
  return drafted((reader, items: unknown[]) => {
    const before = reader.load.waiting;
    let index = 0;
    try {
      for (; index < items.length; index++) {
        items[index] =
          item.kind === "drafted" ? item.build(reader, items[index]) : reader.read(item, items[index]);
      }
    } catch (thrown) {
      throw within(thrown, index);
    }
    return reader.load.build(recipe, items, before);
  });
}

function sharedDraft(plan: SharedPlan): Plan {
  return drafted((reader, draft: unknown) => {
    const { load } = reader;
    if (typeof draft !== "number")
      return typeof draft === "string" ? load.refer(draft, plan) : reader.read(plan, draft);
    const id = reader.idAt(draft);
    if (id === undefined) return reader.record(draft);
    const slot = load.open(id, plan);
    return slot ? load.close(slot, reader.record(draft)) : load.refer(id, plan);
  });
}
