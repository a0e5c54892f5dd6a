import { date } from "../../engine/leaves/date.js";
import { bigint, int64 } from "../../engine/leaves/integers.js";
import type { Leaf, Settings } from "../../engine/leaves/leaf.js";
import { int, number, string } from "../../engine/leaves/scalars.js";
import type { Plan } from "../../engine/plan/plan.js";
import { faultOf } from "../../engine/reference/union.js";
import { describe } from "../../errors/describe.js";
import { getOwn } from "../../json/value.js";
import { type Form, kindOfPlan, type Literal, type Option } from "./forms.js";
import { enumMembersOf } from "./parts.js";

/** The kinds that hold every value of another. `t.bigint` reads bare digits too. */
const WIDER: Record<string, readonly string[]> = {
  int: ["number", "int64", "bigint", "json"],
  int64: ["bigint"],
  string: ["json"],
};

const LEAVES: Record<string, Leaf> = { string, int, number, bigint, int64, date };

/** For each two kinds that can read the same JSON, one that they both read. */
const SAMPLES = [1, "", "NaN", "1", "2000-01-01", "1".repeat(32)];

const REFUSED = Symbol("refused");

export function isAsWide(kind: string, plan: Plan): boolean {
  const now = kindOfPlan(plan);
  return now === kind || Boolean(getOwn(WIDER, kind)?.includes(now));
}

function decoded(leaf: Leaf, json: unknown, settings: Settings): unknown {
  let value: unknown = REFUSED;
  faultOf(() => {
    value = leaf.decode(json, settings);
  });
  return value;
}

function loaded(plan: Plan, json: unknown, settings: Settings): unknown {
  return plan.kind === "json" ? json : plan.kind === "leaf" ? decoded(plan.leaf, json, settings) : REFUSED;
}

export function reads(plan: Plan, json: unknown, settings: Settings): boolean {
  return loaded(plan, json, settings) !== REFUSED;
}

/** Two of the literals that these options load as one value, as a Set or a Map cannot hold them. */
export function mergedPair(
  forms: readonly Form[],
  options: readonly Option[],
  settings: Settings,
): Form[] | undefined {
  const byValue = new Map<unknown, Form>();
  for (const form of forms) {
    const { literal, isConverted } = form;
    const option = literal && !isConverted && options.find(({ plan }) => reads(plan, literal.wire, settings));
    if (!option || option.isConverted) continue;
    const value = loaded(option.plan, literal.wire, settings);
    const other = byValue.get(value);
    if (other && other.literal?.wire !== literal.wire && other.literal?.value !== literal.value)
      return [other, form];
    byValue.set(value, form);
  }
  return undefined;
}

/** What a literal that the plan reads would load as, unless that is what it stood for. */
export function misreading(literal: Literal, plan: Plan, settings: Settings): string | undefined {
  const { wire, value } = literal;
  const now = loaded(plan, wire, settings);
  const def = plan.kind === "leaf" ? plan.def : undefined;
  if (def?.kind === "constant") return undefined;
  if (def?.kind !== "enum" || value === undefined || now === undefined) {
    const isSame =
      typeof now === "bigint" ? typeof value === "number" && Number(now) === value : now === value;
    return isSame && !literal.isConstant ? undefined : describe(now);
  }
  const members = enumMembersOf(def);
  const wanted = literal.name ?? value;
  // The name says what was meant. Only a list of values has none.
  const byName = literal.name !== undefined && members.some(({ name }) => name !== undefined);
  const meant =
    members.find(({ name }) => name === wanted) ??
    (byName ? undefined : members.find((member) => member.value === value));
  // A word that now stands for a new member was kept on purpose. A number may have been reused by chance.
  if (meant ? meant.value === now : typeof wire === "string") return undefined;
  return members.find((member) => member.value === now)?.name ?? describe(now);
}

/** Whether the plan reads some JSON of this scalar kind: at all, or else as another value. */
export function mayTake(kind: string, plan: Plan, settings: Settings, atAll: boolean): boolean {
  if (kind === kindOfPlan(plan)) return atAll;
  const def = plan.kind === "leaf" ? plan.def : undefined;
  const own = def?.kind === "enum" ? def.wires : def?.kind === "constant" ? [...def.byName.keys()] : [];
  const leaf = getOwn(LEAVES, kind);
  const strict = { ...settings, strict: true };
  return [...SAMPLES, ...own].some((json) => {
    // What has no leaf here is a typed array, which is base64 and equals no other value.
    const meant = leaf ? decoded(leaf, json, strict) : typeof json === "string" ? {} : REFUSED;
    const now = loaded(plan, json, strict);
    return meant !== REFUSED && now !== REFUSED && (atAll || !Object.is(meant, now));
  });
}
