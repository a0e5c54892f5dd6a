import { findProperty } from "../../../schema/struct.js";
import type { Plan, StructPlan } from "../../plan/plan.js";
import { literal, Source } from "../source.js";
import { Unit } from "../unit.js";

/** A hash of a few of an object's fields. Objects that differ in it are certainly different objects. */
export type Fingerprint = (value: unknown) => number;

const FIELDS_USED = 4;

/** One for each class, whichever schema saves it, or an object could be taken for two. */
const byPrototype = new WeakMap<object, Unit<Fingerprint>>();

const CONSTANT = new Unit<Fingerprint>(() => () => 0);

export function fingerprintOf({ def, fields }: StructPlan, value: unknown): Unit<Fingerprint> {
  if (!def.ctor) return CONSTANT;
  const prototype: object = Object.getPrototypeOf(value);
  let unit = byPrototype.get(prototype);
  if (!unit) {
    const accessors = new Set(
      fields.map(({ name }) => name).filter((name) => findProperty(value as object, name)?.get),
    );
    unit = new Unit(() => {
      const source = new Source();
      const used = fields
        .filter(({ plan, name }) => isScalar(plan) && !accessors.has(name))
        .slice(0, FIELDS_USED);
      const [first = "0", ...rest] = used.map(
        ({ name }) => `${source.use(wordOf, "wordOf")}(value[${literal(name)}])`,
      );
      const hash = ["first >> 3", ...rest].reduce(
        (inner, word) => `${source.use(mix, "mix")}(${inner}, ${word})`,
        "0",
      );
      // Eight objects in a row, by x or by id, get slots in one cache line.
      return source.compile("fingerprint(value)", [
        `const first = ${first};`,
        `return ${hash} ^ (first & 7);`,
      ]);
    });
    byPrototype.set(prototype, unit);
  }
  return unit;
}

function isScalar(plan: Plan): boolean {
  return plan.kind === "leaf" && ["int", "number", "string"].includes(plan.def.kind);
}

function wordOf(part: unknown): number {
  if (typeof part === "number") return (part | 0) === part ? part | 0 : (part * 0x100001) | 0;
  if (typeof part !== "string" || part === "") return 0;
  const last = part.length - 1;
  return (
    last ^ (part.charCodeAt(0) << 6) ^ (part.charCodeAt(last >> 1) << 14) ^ (part.charCodeAt(last) << 22)
  );
}

function mix(hash: number, word: number): number {
  const mixed = Math.imul(hash ^ word, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}
