import { describe } from "../errors/describe.js";
import { invalidDefinition, quote } from "../errors/error.js";
import { suggest } from "../errors/suggest.js";
import { getOwn, isObject } from "../json/value.js";
import { type Def, type Primitive, peel } from "./def.js";
import { checkOption } from "./options.js";

type Members = readonly Primitive[] | Readonly<Record<string, Primitive>>;
type Spelling = "value" | "name" | "index" | Readonly<Record<string, Primitive>>;

export function defineEnum(members: Members, spelling: Spelling = "value"): Def {
  if (!isObject(members)) invalidDefinition(`t.enum takes a list or an enum, got ${describe(members)}`);
  if (typeof spelling !== "object") checkOption("wire", spelling, ["value", "name", "index"]);
  const entries = entriesOf(members);
  const owners = new Map<Primitive, [string, Primitive]>();
  const wires = entries.map(([name, value], index): Primitive => {
    const wire = typeof spelling === "object" ? getOwn(spelling, name) : { value, name, index }[spelling];
    if (wire !== null && typeof wire !== "string" && typeof wire !== "boolean" && !Number.isFinite(wire)) {
      invalidDefinition(`${quote(name)} needs a wire value that JSON can hold, got ${describe(wire)}`);
    }
    const other = owners.get(wire as Primitive);
    if (other && other[1] !== value) {
      invalidDefinition(`wire value ${quote(wire)} is used by both ${quote(other[0])} and ${quote(name)}`);
    }
    owners.set(wire as Primitive, [name, value]);
    return wire === 0 ? 0 : (wire as Primitive);
  });
  return { kind: "enum", values: entries.map(([, value]) => value), wires };
}

function entriesOf(members: Members): [string, Primitive][] {
  if (Array.isArray(members)) return members.map((value) => [String(value), value]);
  const table = members as Record<string, Primitive>;
  // A numeric TypeScript enum also maps each number back to its name.
  const isReverse = (key: string, name: Primitive): boolean =>
    typeof name === "string" && typeof table[name] === "number" && String(table[name]) === key;
  return Object.entries(table).filter(([key, value]) => !isReverse(key, value));
}

/** The first name of a value is the one that is written. */
export function defineConstant(values: unknown, aliases: Readonly<Record<string, string>> = {}): Def {
  if (!isObject(values) || Array.isArray(values)) {
    invalidDefinition(`t.constant takes an object of names and values, got ${describe(values)}`);
  }
  const byName = new Map(Object.entries(values));
  for (const [name, value] of byName) {
    if (value === undefined)
      invalidDefinition(`constant ${quote(name)} is undefined; check for a circular import`);
  }
  const names = [...byName.keys()];
  for (const [earlier, name] of Object.entries(aliases)) {
    if (byName.has(earlier)) invalidDefinition(`${quote(earlier)} is both a constant and an alias; drop one`);
    if (!names.includes(name)) {
      invalidDefinition(
        `alias ${quote(earlier)} leads to ${quote(name)}, which is no constant${suggest(name, names)}`,
      );
    }
    byName.set(earlier, byName.get(name));
  }
  return { kind: "constant", byName };
}

/** Refuses a map's key that the text of an object's key could not stand for. */
export function checkObjectKey(key: Def): void {
  const { modifiers, core } = peel(key, false);
  const wires = new Set(core.kind === "enum" ? core.wires : []);
  const fits =
    ["string", "int", "int64", "bigint", "enum", "constant"].includes(core.kind) &&
    !modifiers.some(({ kind }) => kind === "nullable" || kind === "optional") &&
    new Set([...wires].map(String)).size === wires.size;
  if (fits) return;
  invalidDefinition(
    'with layout: "object", the keys of t.map are strings, integers, constants or an enum whose members differ as text; drop the layout',
  );
}
