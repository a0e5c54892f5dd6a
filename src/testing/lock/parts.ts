// The parts of a lock that refer to no other type.
import type { Catalog, Member } from "../../auto/catalog.js";
import { enumSources } from "../../builders/enum-names.js";
import type { Settings } from "../../engine/leaves/leaf.js";
import type { Field, Plan, StructPlan } from "../../engine/plan/plan.js";
import { defaultOf, isOmitted } from "../../engine/reference/defaults.js";
import { encode } from "../../engine/reference/encode.js";
import { stringifyExactly } from "../../engine/reference/text.js";
import { within } from "../../errors/fault.js";
import { setupOf } from "../../mapper/mapper.js";
import type { Def, Primitive, StructDef, Tag, Variants } from "../../schema/def.js";
import { membersOf } from "../../schema/variants.js";
import { VERSION } from "../../schema/wire.js";
import { forbidsCycles } from "./cycles.js";
import { type EnumMember, keyOfTag, type Shape, type Table } from "./shape.js";

/** The fields that every member inherits and writes in the same way. */
export function commonFields([first, ...others]: readonly StructPlan[]): Field[] {
  if (others.length === 0) return [];
  const writing = (member: StructPlan, at: number): string => {
    const field = member.fields[at];
    return JSON.stringify([field.key, field.fallback?.isOmitted, forbidsCycles(member, field)]);
  };
  return first.fields.filter((_, at) => {
    if (others.some(({ def }) => def.fields[at] !== first.def.fields[at])) return false;
    const usual = writing(first, at);
    return others.every((member) => writing(member, at) === usual);
  });
}

export function isRefusedByAuto({ schema, create, hiddenState }: Member): boolean {
  return !schema && !create && hiddenState() !== undefined;
}

export function sortedMembers(variants: Variants): [key: string, member: StructDef][] {
  return Object.entries(table(membersOf(variants).map((member) => [keyOfTag(member.tag as Tag), member])));
}

export function aliasesOf({ byTag }: Variants, member: StructDef): string[] {
  return [...byTag]
    .flatMap(([tag, other]) => (other === member && tag !== member.tag ? keyOfTag(tag) : []))
    .sort();
}

/** Whether a save that has this name under `$constant` loads. */
export function hasConstant({ constants, discovery }: Catalog, name: string): boolean {
  return constants.values.has(name) || Boolean(constants.functionAt(name) ?? discovery?.functionNamed(name));
}

export function retiredOf({ retired }: Variants): string[] {
  return [...(retired ?? [])].map(keyOfTag).sort();
}

/** The keys of a `Map` that is written as an object. A mapper's converters leave them alone. */
export function planOfKeys(keys: Def = { kind: "string" }): Plan {
  return setupOf(undefined).plan({ "~def": keys });
}

export function unknownTagsOf({ unknownTags }: Variants): "keep" | "replace" | undefined {
  return unknownTags === "error" ? undefined : unknownTags === "keep" ? "keep" : "replace";
}

/** A class with a version of its own lists its branches at version 1 too, to show whose counter that is. */
export function versionsOf({ versions }: StructDef): Table<number> {
  const hasOwn = versions.some(({ key, steps }) => key === VERSION && steps.length > 0);
  const listed = versions.filter(({ key, steps }) => steps.length > 0 || (hasOwn && key.startsWith(VERSION)));
  return table(listed.map(({ key, steps }) => [key, steps.length + 1]));
}

export function omittedText(field: Field, settings: Settings): string | undefined {
  if (!field.fallback?.isOmitted) return undefined;
  try {
    const value = defaultOf(field, settings);
    if (!isOmitted(field, value, settings)) return undefined;
    return stringifyExactly(encode(field.plan, value, settings).json);
  } catch (thrown) {
    throw within(thrown, field.key);
  }
}

export function enumMembersOf(def: Def & { kind: "enum" }): (EnumMember & { value: Primitive })[] {
  const named = Object.entries(enumSources.get(def) ?? {});
  const used = new Set<string>();
  return def.values.map((value, at) => {
    const [name] = named.find(([each, other]) => other === value && !used.has(each)) ?? [];
    if (name !== undefined) used.add(name);
    return { wire: def.wires[at], value, name };
  });
}

export function leafShape(def: Def): Shape {
  if (def.kind === "typedArray") return new def.ctor(new ArrayBuffer(0))[Symbol.toStringTag as never];
  if (def.kind === "constant") {
    const written = new Set(
      new Map([...def.byName].reverse().map(([name, value]) => [value, name])).values(),
    );
    const aliases = [...def.byName.keys()].filter((name) => !written.has(name));
    return sparse({ constant: [...written].sort(), aliases: aliases.sort() }, "constant");
  }
  if (def.kind !== "enum") return def.kind;
  const members = enumMembersOf(def)
    .sort((a, b) => compare(a.wire, b.wire))
    .map(({ wire, value, name }) =>
      sparse({ wire, value: value === wire ? undefined : value, name: name === value ? undefined : name }),
    );
  return { enum: members.map((member) => (Object.keys(member).length === 1 ? member.wire : member)) };
}

/** By code unit, since `localeCompare` differs between machines. */
function compare(a: Primitive, b: Primitive): number {
  if (typeof a === "number" && typeof b === "number") return a - b;
  const [ours, theirs] = [`${typeof a} ${a}`, `${typeof b} ${b}`];
  return Number(ours > theirs) - Number(ours < theirs);
}

export function table<T>(entries: readonly (readonly [string, T])[]): Table<T> {
  return Object.fromEntries([...entries].sort(([a], [b]) => compare(a, b)));
}

/** Without the parts that are undefined or empty, apart from `kept` when that is empty. */
export function sparse<const T extends object>(shape: T, kept?: keyof T): T {
  const isEmpty = (part: unknown): boolean =>
    typeof part === "object" && part !== null && Object.keys(part).length === 0;
  return Object.fromEntries(
    Object.entries(shape).filter(([key, part]) => part !== undefined && (key === kept || !isEmpty(part))),
  ) as T;
}
