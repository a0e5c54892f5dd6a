import { isObject } from "../../../json/value.js";
import type { Variants } from "../../../schema/def.js";
import { HOIST_DEPTH } from "../../../schema/wire.js";
import { NO_OWNER } from "../../graph/cycles.js";
import { checkReference } from "../../plan/compatible.js";
import { structFor } from "../../plan/members.js";
import type { SharedPlan, StructPlan, VariantsPlan } from "../../plan/plan.js";
import { keptBesideTag } from "../../reference/kept.js";
import { CLOSE_OBJECT, COLON, COMMA, OPEN_OBJECT } from "../bytes/codes.js";
import { writeQuoted } from "../bytes/write-string.js";
import { decline } from "../decline.js";
import { Unit } from "../unit.js";
import { reordersKeys } from "./emit-struct.js";
import { fingerprintOf } from "./fingerprint.js";
import type { Write } from "./save.js";
import type { Origin } from "./seen.js";
import { writeJson } from "./values.js";

const NO_CLASS = Symbol();

/** How the values of one class, or one variant, are written. */
interface Choice extends Origin {
  readonly writer: Unit<Write>;
}

/** Checks a value's class or tag, and gives what writes it. `shared` is the plan around, if it has identity. */
export function selector(
  plan: StructPlan | VariantsPlan,
  bodyOf: (member: StructPlan) => Unit<Write>,
  shared?: SharedPlan,
): (value: unknown) => Choice {
  const variants = plan.kind === "variants" ? plan.variants : undefined;
  const byClass = new Map<unknown, Choice>();
  const byMember = new Map<StructPlan, Choice>();
  let revision = variants?.revision;
  let lastClass: unknown = NO_CLASS;
  let lastChoice: Choice;

  const find = (value: unknown): Choice => {
    const member = structFor(plan, value);
    const fingerprint = fingerprintOf(member, value);
    let choice = byMember.get(member);
    if (choice?.fingerprint !== fingerprint) {
      const body = bodyOf(member);
      const writer =
        !variants || variants.layout === "internal" ? body : new Unit(() => wrap(variants, member, body));
      choice = { plan: shared as SharedPlan, fingerprint, writer };
      byMember.set(member, choice);
    }
    // Generated code checks the prototype, and the tag that an instance holds. Any other case comes here each time.
    const { ctor = Object, methods } = member.def;
    const isDecided = !methods && (!variants || variants.byPrototype.get(ctor.prototype)?.length === 1);
    if (isDecided && Object.getPrototypeOf(value) === ctor.prototype) byClass.set(ctor, choice);
    return choice;
  };
  return (value) => {
    if (variants && revision !== variants.revision) {
      revision = variants.revision;
      byClass.clear();
      lastClass = NO_CLASS;
    }
    // Where classes vary, `getPrototypeOf` is a slow call into the runtime.
    const ctor = (value as object).constructor;
    if (ctor === lastClass) return lastChoice;
    const choice = byClass.get(ctor);
    if (!choice) return find(value);
    lastClass = ctor;
    lastChoice = choice;
    return choice;
  };
}

/** The outer object of the adjacent and external layouts. */
function wrap(variants: Variants, member: StructPlan, body: Unit<Write>): Write {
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

export function sharedWriter(plan: SharedPlan, select: (value: unknown) => Choice): Write {
  return (out, value, p, depth, owner) => {
    if (!isObject(value)) decline();
    const choice = select(value);
    const known = out.seen.meet(value, choice);
    if (known >= 0) {
      checkReference(plan, out.seen.origin(known).plan, value);
      return out.refer(known, p, owner);
    }
    const number = out.record(p, owner);
    if (depth < HOIST_DEPTH) return choice.writer.run(out, value, p, depth, number);
    out.moved.push([choice.writer, number]);
    return out.refer(number, p, NO_OWNER);
  };
}
