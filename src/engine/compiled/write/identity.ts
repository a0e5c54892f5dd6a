import { isObject } from "../../../json/value.js";
import { HOIST_DEPTH } from "../../../schema/wire.js";
import { mayReferTo } from "../../plan/compatible.js";
import { checkSharedValue, checkStructValue, memberFor } from "../../plan/members.js";
import type { SharedPlan, StructPlan, VariantsPlan } from "../../plan/plan.js";
import { keptBesideTag } from "../../reference/kept.js";
import { CLOSE_OBJECT, COLON, COMMA, OPEN_OBJECT } from "../bytes/codes.js";
import { writeQuoted } from "../bytes/write-string.js";
import { decline } from "../decline.js";
import { Unit } from "../unit.js";
import { reordersKeys } from "./emit-struct.js";
import type { Save, Write } from "./save.js";
import { writeJson } from "./values.js";

/** Checks a value's class or tag, and gives what writes it. */
export type Select = (value: unknown) => Unit<Write>;

export function structSelector(plan: StructPlan, body: Unit<Write>): Select {
  const prototype = plan.def.ctor?.prototype;
  return (value) => {
    if (Object.getPrototypeOf(value) !== prototype) checkStructValue(plan, value);
    return body;
  };
}

export function memberSelector(plan: VariantsPlan, bodyOf: (member: StructPlan) => Unit<Write>): Select {
  const { variants } = plan;
  const byMember = new Map<StructPlan, Unit<Write>>();
  const byPrototype = new Map<unknown, Unit<Write>>();
  let revision = variants.revision;

  const find = (value: unknown): Unit<Write> => {
    const member = memberFor(plan, value);
    const body = bodyOf(member);
    const unit =
      byMember.get(member) ??
      (variants.layout === "internal" ? body : new Unit(() => wrap(plan, member, body)));
    byMember.set(member, unit);
    // Generated code checks the tag that an instance holds; in every other case `memberFor` has to.
    const prototype: object = Object.getPrototypeOf(value);
    if (variants.byPrototype.get(prototype)?.length === 1 && !member.def.methods)
      byPrototype.set(prototype, unit);
    return unit;
  };
  return (value) => {
    if (revision !== variants.revision) {
      revision = variants.revision;
      byPrototype.clear();
    }
    return byPrototype.get(Object.getPrototypeOf(value)) ?? find(value);
  };
}

/** The outer object of the adjacent and external layouts. */
function wrap({ variants }: VariantsPlan, member: StructPlan, body: Unit<Write>): Write {
  const { tagKey, contentKey } = variants;
  const { tag } = member.def;
  const key = contentKey ?? String(tag);
  if (reordersKeys([tagKey, key])) return decline;
  return (out, value, start, depth, owner) => {
    let p = out.byte(start, OPEN_OBJECT);
    if (contentKey !== undefined) {
      if (keptBesideTag.has(value as object)) decline();
      p = out.byte(writeJson(out, tag, out.byte(writeQuoted(out, tagKey, p), COLON), depth), COMMA);
    }
    p = body.run(out, value, out.byte(writeQuoted(out, key, p), COLON), depth + 1, owner);
    return out.byte(p, CLOSE_OBJECT);
  };
}

export function sharedWriter(plan: SharedPlan, select: Select): Write {
  const { isClass } = plan;
  return (out, value, p, depth, owner) => {
    if (!isObject(value)) decline();
    const unit = select(value);
    const number = out.meet(value, p, owner);
    if (number < 0) return referAgain(out, plan, value, p);
    if (!isClass) out.plainPlans.set(value, plan);
    if (depth < HOIST_DEPTH) return unit.run(out, value, p, depth, number);
    out.moved.push([unit, value, number]);
    return out.refer(value, p);
  };
}

function referAgain(out: Save, plan: SharedPlan, value: unknown, p: number): number {
  checkSharedValue(plan, value);
  if (!plan.isClass && !mayReferTo(plan, out.plainPlans.get(value) ?? decline(), value)) decline();
  return out.refer(value, p);
}
