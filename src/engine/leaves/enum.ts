import { describe } from "../../errors/describe.js";
import { quote } from "../../errors/error.js";
import { fail, wrongType } from "../../errors/fault.js";
import { lenientMatch, suggest } from "../../errors/suggest.js";
import { LongNumber } from "../../json/long-number.js";
import type { Primitive } from "../../schema/def.js";
import type { Leaf } from "./leaf.js";

/** A flag such as 2 ** 63 is exact in a number, though JavaScript spells it with other digits. */
function rounded(json: unknown): unknown {
  const isLong = typeof json === "object" && json instanceof LongNumber && Number.isFinite(json.rounded);
  return isLong && String(BigInt(json.rounded)) === json.digits ? json.rounded : json;
}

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
    mayFit: (given) => toWire.has(given) || toValue.has(rounded(given)),
    encode: (value) => look(toWire, value),
    decode(json, { lenient }) {
      if (toValue.has(rounded(json))) return toValue.get(rounded(json));
      return look(toValue, (lenient ? lenientMatch(json, toValue.keys()) : undefined) ?? json);
    },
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
