import type { Plan } from "./plan.js";

// Most values are scalars that are their own JSON. Passing them without a call to their leaf is what
// makes the reference engine quick. Any value that fails this test still goes to the leaf.

const INT = 1;
const NUMBER = 2;
const STRING = 4;
const BOOLEAN = 8;
const NULL = 16;

export const ANY_SCALAR: number = NUMBER | STRING | BOOLEAN | NULL;

const BY_KIND: Partial<Record<string, number>> = {
  int: INT,
  number: NUMBER,
  string: STRING,
  boolean: BOOLEAN,
};

export function asIsKinds(plan: Plan): number {
  if (plan.kind === "nullable") return asIsKinds(plan.inner) | (plan.empty === null ? NULL : 0);
  return (plan.kind === "leaf" && BY_KIND[plan.def.kind]) || 0;
}

export function isAsIs(kinds: number, value: unknown): boolean {
  if (typeof value === "number") {
    const fits = kinds & INT ? (value | 0) === value : (kinds & NUMBER) !== 0 && value - value === 0;
    return fits && (value !== 0 || 1 / value > 0);
  }
  if (typeof value === "string") return (kinds & STRING) !== 0;
  return (kinds & (value === null ? NULL : typeof value === "boolean" ? BOOLEAN : 0)) !== 0;
}
