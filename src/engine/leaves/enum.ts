import { describe } from "../../errors/describe.js";
import { quote } from "../../errors/error.js";
import { fail, wrongType } from "../../errors/fault.js";
import { lenientMatch, suggest } from "../../errors/suggest.js";
import type { Primitive } from "../../schema/def.js";
import type { Leaf } from "./leaf.js";

export function enumLeaf(values: readonly Primitive[], wires: readonly Primitive[]): Leaf {
  const toWire = new Map<unknown, Primitive>(values.map((value) => [value, wires[values.indexOf(value)]]));
  const toValue = new Map<unknown, Primitive>(wires.map((wire, index) => [wire, values[index]]));
  const look = (table: Map<unknown, Primitive>, given: unknown): Primitive => {
    const found = table.get(given);
    if (found !== undefined) return found;
    return fail("invalid_value", `${describe(given)} is not allowed here${suggest(given, table.keys())}`);
  };
  return {
    expected: wires.length > 4 ? "a member of the enum" : wires.map(quote).join(" or "),
    mayFit: (given) => toWire.has(given) || toValue.has(given),
    encode: (value) => look(toWire, value),
    decode: (json, { lenient }) =>
      look(toValue, lenient && !toValue.has(json) ? (lenientMatch(json, toValue.keys()) ?? json) : json),
  };
}

export function constantLeaf(byName: ReadonlyMap<string, unknown>): Leaf {
  const names = new Map([...byName].reverse().map(([name, value]) => [value, name]));
  const current = [...names.values()].reverse();
  return {
    expected: "a constant",
    mayFit: (given) => typeof given === "string" || names.has(given),
    encode: (value) =>
      names.get(value) ??
      fail(
        "invalid_value",
        `${describe(value)} is none of the constants${suggest(null, current)}; list it in t.constant`,
      ),
    decode(json, { lenient }) {
      if (typeof json !== "string") return wrongType("the name of a constant", json);
      const name = lenient && !byName.has(json) ? (lenientMatch(json, byName.keys()) ?? json) : json;
      if (byName.has(name)) return byName.get(name);
      const fix = suggest(json, current, "; if it was renamed, add the old name to aliases");
      return fail("invalid_value", `unknown constant ${quote(json)}${fix}`);
    },
  };
}
