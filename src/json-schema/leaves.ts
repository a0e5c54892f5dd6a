import { ISO_DATE } from "../engine/leaves/date.js";
import { INTEGER_KEY } from "../engine/plan/object-map.js";
import type { LeafPlan } from "../engine/plan/plan.js";
import type { JsonObject } from "../json/value.js";
import { type Def, peel } from "../schema/def.js";
import { ID } from "../schema/wire.js";
import { among, anyOf } from "./keywords.js";

type WithParts = { inner: Def } | { kind: "tuple" | "union" | "struct" | "variants" | "custom" | "lazy" };

/** A new kind of leaf does not compile until it is described here. */
export function describeLeaf(plan: LeafPlan): JsonObject {
  const def = plan.def as Exclude<Def, WithParts>;
  switch (def.kind) {
    case "int":
      return { type: "integer", minimum: Number.MIN_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER };
    case "number":
      return anyOf([{ type: "number" }, among(["NaN", "Infinity", "-Infinity"])]);
    case "bigint":
      return anyOf([{ type: "string", pattern: "^-?[0-9]+$" }, { type: "integer" }]);
    case "int64":
      return { type: "integer" };
    case "constant":
      return among([...def.byName.keys()]);
    case "date":
      // The format "date-time" would refuse a date without a time, and years past 9999.
      return { type: "string", pattern: ISO_DATE.source };
    case "typedArray":
      return { type: "string", contentEncoding: "base64", pattern: "^[A-Za-z0-9+/]*={0,2}$" };
    case "enum":
      return among(def.wires);
    case "string":
    case "boolean":
      return { type: def.kind };
    case "json":
      return {};
  }
}

/** The keys of a `Map` that is written as an object. */
export function describeKeys(keys: Def, extras: readonly string[]): JsonObject {
  const { core } = peel(keys, false);
  if (core.kind === "string") return {};
  const names =
    core.kind === "enum" ? core.wires.map(String) : core.kind === "constant" && [...core.byName.keys()];
  const own = names ? among(names) : { type: "string", pattern: INTEGER_KEY.source };
  return { propertyNames: extras.includes(ID) ? anyOf([own, { const: ID }]) : own };
}
