import { quote } from "../../errors/error.js";
import { fail, within } from "../../errors/fault.js";
import { Losses } from "../../errors/losses.js";
import { type Bag, setOwn } from "../../json/value.js";
import { type Def, peel } from "../../schema/def.js";
import type { Settings } from "../leaves/leaf.js";
import { COLLECTIONS } from "./collections.js";
import type { ConvertPlan, LeafPlan, Plan } from "./plan.js";

/** One spelling for each integer, so that two keys cannot load as one. */
export const INTEGER_KEY: RegExp = /^(0|-?[1-9][0-9]*)$/;

/** A `Map` that is written as an object: a record of its values, under its keys as text. */
export function planObjectMap(keys: Def, keyPlan: Plan, value: Plan): ConvertPlan {
  const { core } = peel(keys, false);
  const checks: ((key: unknown) => void)[] = [];
  let at = keyPlan;
  for (; at.kind === "refine"; at = at.inner) checks.unshift(at.check);
  const { leaf } = at as LeafPlan;
  const wires = new Map((core.kind === "enum" ? core.wires : []).map((wire) => [String(wire), wire]));

  const textOf = (key: unknown, settings: Settings): string => {
    const text = String(leaf.encode(key, settings));
    for (const check of checks) check(key);
    return text;
  };
  const keyOf = (text: string, settings: Settings): unknown => {
    if (core.kind === "enum") return leaf.decode(wires.has(text) ? wires.get(text) : text, settings);
    if (core.kind === "string" || core.kind === "constant") return leaf.decode(text, settings);
    if (!INTEGER_KEY.test(text)) fail("invalid_value", `expected an integer as the key, got ${quote(text)}`);
    return leaf.decode(text, { ...settings, lenient: true });
  };

  const plan: ConvertPlan = {
    kind: "convert",
    inner: { kind: "record", inner: value },
    keys,
    encode(map, settings) {
      const record: Bag = {};
      const order = (COLLECTIONS.map.items(map) as [unknown, unknown][]).map(([key, item]) => {
        const text = textOf(key, settings);
        setOwn(record, text, item);
        return text;
      });
      if (Object.keys(record).some((text, index) => text !== order[index])) noticeOrder(plan, settings);
      return record;
    },
    steps: {
      reuse: COLLECTIONS.map.steps.reuse,
      make: () => new Map(),
      finish(made, [record], { settings }) {
        const map = made as Map<unknown, unknown>;
        for (const [text, item] of Object.entries(record as Bag)) {
          under(text, () => {
            const key = keyOf(text, settings);
            for (const check of checks) check(key);
            if (map.has(key)) fail("invalid_value", "another key means the same; remove one");
            map.set(key, item);
          });
        }
      },
    },
  };
  return plan;
}

function under<T>(key: string, run: () => T): T {
  try {
    return run();
  } catch (thrown) {
    throw within(thrown, key);
  }
}

function noticeOrder(plan: ConvertPlan, { onLoss }: Settings): void {
  const losses = new Losses(onLoss);
  const reason =
    'a Map with layout: "object" loads with its integer keys in ascending order; to keep its own order, drop the layout';
  losses.add({ about: plan, topic: "order", reason, isNotice: true, path: () => [] });
  losses.report();
}
