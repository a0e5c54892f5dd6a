import { within } from "../../../errors/fault.js";
import { type ListPlan, type Plan, type SharedPlan, unwrapLazy } from "../../plan/plan.js";
import type { Drafted } from "../../reference/reader.js";
import { Source } from "../source.js";
import { perObject } from "../unit.js";
import { type Builder, PIECE_BITS, PIECE_MASK } from "./scan.js";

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
      return listDraft(plan);
    case "tuple":
      return { ...plan, items: plan.items.map(draftPlanOf) };
    case "lazy":
      return { kind: "lazy", resolve: () => draftPlanOf(plan.resolve()) };
    default:
      return "inner" in plan ? { ...plan, inner: draftPlanOf(plan.inner) } : plan;
  }
});

/** An expression that builds the draft in a variable. The commonest drafts do without the reader. */
export function emitBuild(source: Source, plan: Plan, name: string): string {
  if (isFinal(plan)) return name;
  const draftPlan = draftPlanOf(plan) as Plan | Drafted;
  const via = source.use(draftPlan, "draft");
  const general =
    draftPlan.kind === "drafted" ? `${via}.build(reader, ${name})` : `reader.read(${via}, ${name})`;
  if (plan.kind !== "shared" || !plan.isKeyed) return general;
  const record = `(piece = reader.pieces[${name} >> ${PIECE_BITS}])[${name} & ${PIECE_MASK}]`;
  return `typeof ${name} === "number" && ${name} >= 0 ? ${record}.run(reader, piece, ${name} & ${PIECE_MASK}) : ${general}`;
}

/** The array of drafts is the scanner's own, so its items are built in place. */
function listDraft({ recipe, inner, collection }: ListPlan): Plan {
  const plan = drafted((reader, items: unknown[]) => {
    const source = new Source();
    const finish = `reader.load.build(${source.use(recipe, "recipe")}, items, before)`;
    const build = source.compile<Drafted["build"]>("build(reader, items)", [
      "const before = reader.load.waiting; let index = 0, piece;",
      `try { for (; index < items.length; index++) { const item = items[index]; items[index] = ${emitBuild(source, inner, "item")}; } }`,
      `catch (error) { throw ${source.use(within, "within")}(error, index); }`,
      `return ${collection === "array" ? `reader.load.waiting === before ? items : ${finish}` : finish};`,
    ]);
    Object.assign(plan, { build });
    return build(reader, items);
  });
  return plan;
}

function sharedDraft(plan: SharedPlan): Plan {
  return drafted((reader, draft: unknown) => {
    const { load } = reader;
    if (typeof draft !== "number")
      return typeof draft === "string" ? load.refer(draft, plan) : reader.read(plan, draft);
    if (draft >= 0) return reader.record(draft);
    const id = reader.identified[~draft] as string;
    const slot = load.open(id, plan);
    return slot
      ? load.close(slot, reader.record(reader.identified[~draft + 1] as number))
      : load.refer(id, plan);
  });
}
