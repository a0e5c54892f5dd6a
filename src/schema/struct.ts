import { className, describe } from "../errors/describe.js";
import { invalidDefinition, quote } from "../errors/error.js";
import { suggest } from "../errors/suggest.js";
import type { Bag } from "../json/value.js";
import {
  type Ctor,
  defOf,
  describeField,
  type FieldDef,
  type FieldStyle,
  type Migration,
  type StructDef,
  type VersionDef,
} from "./def.js";
import { LinkedList } from "./linked-list.js";

/** Marks a property that is deliberately not saved. */
export interface Ignored {
  readonly ignored: true;
}
export const IGNORE: Ignored = { ignored: true };

/** The options of a class, registry or `t.object`, with their types erased. */
export interface StructOptions extends FieldStyle {
  readonly fields?: Bag;
  readonly privateFields?: Bag;
  readonly args?: readonly string[];
  readonly create?: StructDef["create"];
  readonly afterLoad?: StructDef["afterLoad"][number];
  readonly version?: number;
  readonly migrations?: Readonly<Record<number, Migration>>;
}

export function checkOption(name: string, value: unknown, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value as string)) {
    invalidDefinition(`${name} cannot be ${quote(value)}${suggest(value, choices)}`);
  }
}

export function checkClass(ctor: unknown): Ctor {
  if (typeof ctor === "function" && ctor.prototype) return ctor as Ctor;
  return invalidDefinition(`expected a class, got ${describe(ctor)}; check for a circular import`);
}

/** `own` on top of `inherited`; an option left undefined does not override. */
export function mergeStyle(inherited: FieldStyle | undefined, own: FieldStyle): FieldStyle {
  checkOption("unknownFields", own.unknownFields, ["error", "ignore", "keep"]);
  return {
    naming: own.naming ?? inherited?.naming,
    unknownFields: own.unknownFields ?? inherited?.unknownFields,
    omitNull: own.omitNull ?? inherited?.omitNull,
    omitDefaults: own.omitDefaults ?? inherited?.omitDefaults,
  };
}

/** What the options say by themselves: all of a `t.object`, or the part that a registry's members share. */
export function defineStruct(
  label: string,
  options: StructOptions,
  versionKey: VersionDef["key"],
): StructDef {
  const fields: FieldDef[] = [];
  for (const [name, schema] of Object.entries({ ...options.fields, ...options.privateFields })) {
    if (schema === IGNORE) continue;
    const role = { name, owner: label };
    if (name === "__proto__")
      invalidDefinition(`${describeField(role)} would replace the prototype; rename it and use .key`);
    fields.push({ name, def: defOf(schema, role), owner: label });
  }
  return {
    label,
    fields,
    args: options.args ?? [],
    create: options.create,
    afterLoad: options.afterLoad ? [options.afterLoad] : [],
    versions: [{ key: versionKey, steps: migrationSteps(label, options) }],
    style: mergeStyle(undefined, options),
  };
}

/** A class on its own, or as a member of the registry whose shared part is `base`. */
export function defineClass(
  ctor: Ctor,
  options: StructOptions,
  base?: StructDef,
  baseClass?: Ctor,
): StructDef {
  const own = defineStruct(className(checkClass(ctor)), options, "$version");
  const listsFields = options.fields || options.privateFields || options.args || options.create;
  const methods = listsFields ? undefined : jsonMethods(ctor, baseClass);
  const fields = methods ? [] : [...(base?.fields ?? []), ...own.fields];
  // A member that says how it is built takes neither `args` nor `create` from its registry.
  const { create, args } = !base || options.args || options.create ? own : base;
  const names = fields.map((field) => field.name);
  const struct: StructDef = {
    ...base,
    label: own.label,
    ctor,
    fields,
    methods,
    create,
    args: methods ? [] : create && args.length === 0 && !options.args ? names : args,
    afterLoad: [...(base?.afterLoad ?? []), ...own.afterLoad],
    versions: [...(base?.versions ?? []), ...own.versions],
    style: mergeStyle(base?.style, options),
  };
  checkProperties(struct, ctor, names);
  if (!methods) checkContent(own.label, ctor, names);
  return struct;
}

function checkProperties({ label, fields, args, tagKey }: StructDef, ctor: Ctor, names: string[]): void {
  for (const arg of args) {
    if (arg !== tagKey && !names.includes(arg)) {
      invalidDefinition(`args of ${label} names ${quote(arg)}, which is not a field${suggest(arg, names)}`);
    }
  }
  fields.forEach((field, index) => {
    const { name } = field;
    const first = names.indexOf(name);
    if (first < index)
      invalidDefinition(`${describeField(field)} is already a field of ${fields[first].owner}; list it once`);
    if (name === tagKey)
      invalidDefinition(`${describeField(field)} clashes with the tag ${quote(tagKey)}; leave it out`);
    const accessor = findProperty(ctor.prototype, name);
    if (accessor?.get && !accessor.set && !args.includes(name)) {
      invalidDefinition(`${describeField(field)} has no setter; add one, put it in args, or use t.ignore`);
    }
  });
}

/** What these hold is in no property, so only a getter of the user's could bring it into a field. */
function checkContent(label: string, { prototype }: Ctor, names: string[]): void {
  const TypedArray: Ctor = Object.getPrototypeOf(Uint8Array);
  const container = [Array, Map, Set, WeakMap, WeakSet, Date, RegExp, TypedArray, LinkedList].find(
    (builtIn) => prototype === builtIn.prototype || prototype instanceof builtIn,
  );
  if (!container) return;
  if (names.some((name) => !(name in container.prototype) && findProperty(prototype, name)?.get)) return;
  const mend = "list a getter and setter for it, write toJSON and fromJSON, or use t.convert";
  invalidDefinition(`the ${className(container)} content of ${label} would be lost; ${mend}`);
}

export function findProperty(object: object | null, name: string): PropertyDescriptor | undefined {
  if (!object) return undefined;
  return Object.getOwnPropertyDescriptor(object, name) ?? findProperty(Object.getPrototypeOf(object), name);
}

function jsonMethods(ctor: Ctor, baseClass: Ctor | undefined): StructDef["methods"] {
  const to = ["toJSON", "toJson"].find((name) => name in ctor.prototype);
  const from = ["fromJSON", "fromJson"].find((name) => name in ctor);
  if (!to || !from) return undefined;
  // An inherited one builds its own class, unless it asks `this` or is the hierarchy's switch.
  const method = Reflect.get(ctor, from);
  if (
    !Object.hasOwn(ctor, from) &&
    method !== (baseClass && Reflect.get(baseClass, from)) &&
    !/\bthis\b/.test(String(method))
  ) {
    invalidDefinition(
      `${className(ctor)} inherits ${from}, which builds another class; give it its own, or list its fields`,
    );
  }
  return [to, from];
}

function migrationSteps(label: string, { version = 1, migrations = {} }: StructOptions): Migration[] {
  if (!Number.isSafeInteger(version) || version < 1) {
    invalidDefinition(`the version of ${label} must be a whole number from 1, got ${quote(version)}`);
  }
  const steps: Migration[] = [];
  for (let from = 1; from < version; from++) {
    if (typeof migrations[from] !== "function") {
      invalidDefinition(`${label} is at version ${version} but has no migration from ${from} to ${from + 1}`);
    }
    steps.push(migrations[from]);
  }
  const unused = Object.keys(migrations).find((from) => !(Number(from) - 1 in steps));
  if (unused) invalidDefinition(`${label} is at version ${version}, so migration ${unused} would never run`);
  return steps;
}
