import type { Bag } from "../../json/value.js";
import type { StructDef } from "../../schema/def.js";
import type { BuildSteps, LoadState } from "../graph/pending.js";
import type { Field } from "./plan.js";
import { reuseStruct } from "./reuse-struct.js";

export function warn(def: StructDef, value: unknown, load: LoadState): void {
  for (const { topic, reason } of def.warnings) load.lose(def.ctor ?? def, topic, reason, value);
}

/** How a `t.object` comes back. */
export function objectSteps(def: StructDef, fields: readonly Field[]): BuildSteps {
  const { tag, tagKey } = def;
  return {
    keyOf: (index) => fields[index].key,
    reuse: (live, parts) => reuseStruct(def, fields, live, parts),
    make(parts, load, inCycle) {
      const object: Bag = {};
      if (tagKey !== undefined) object[tagKey] = tag;
      // Inside a cycle the parts arrive in any order, but the keys keep the declared one.
      if (inCycle?.missing)
        for (const [index, { name }] of fields.entries())
          if (parts[index] !== undefined) object[name] = undefined;
      if (def.warnings.length > 0) warn(def, object, load);
      return object;
    },
    put(object, index, part) {
      if (part !== undefined) (object as Bag)[fields[index].name] = part;
    },
  };
}
