import { className, describe } from "../errors/describe.js";
import { invalidDefinition, quote } from "../errors/error.js";
import { suggest } from "../errors/suggest.js";
import { hasPrivateMembers, usesThis } from "./class-source.js";
import { type Ctor, defOf, describeField, type FieldDef, peel, type StructDef } from "./def.js";
import { LinkedList } from "./linked-list.js";
import { mergeStyle, migrationSteps, type StructOptions, unknownOptions } from "./options.js";
import { BASE_VERSION, VERSION } from "./wire.js";

/** Marks a property that is deliberately not saved. It is known by its shape, in any copy of the library. */
export interface Ignored {
  readonly ignored: true;
}

export function checkClass(ctor: unknown): Ctor {
  if (typeof ctor === "function" && ctor.prototype) return ctor as Ctor;
  return invalidDefinition(`expected a class, got ${describe(ctor)}; check for a circular import`);
}

/**
 * One level of options on top of those that it inherits: a registry, a branch, a class or a `t.object`.
 * `known` names the options that this level takes.
 */
export function defineLevel(
  label: string,
  options: StructOptions,
  known: readonly string[],
  versionKey: string,
  parent?: StructDef,
): StructDef {
  const fields: FieldDef[] = [...(parent?.fields ?? [])];
  const ignored = [...(parent?.ignored ?? [])];
  for (const [name, schema] of Object.entries({ ...options.fields, ...options.privateFields })) {
    const role = { name, declaredIn: label };
    if ((schema as Ignored | undefined)?.ignored === true) ignored.push(name);
    else if (name === "__proto__") {
      invalidDefinition(`${describeField(role)} would replace the prototype; rename it and use .key`);
    } else fields.push({ name, def: defOf(schema, role), declaredIn: label });
  }
  const version = {
    key: versionKey,
    label: versionKey === BASE_VERSION ? `the registry of ${label}` : label,
    steps: migrationSteps(label, options),
  };
  const { args, create, construct } = construction(label, options, parent);
  return {
    label,
    tagKey: parent?.tagKey,
    fields,
    ignored,
    partial: Boolean(options.partial ?? parent?.partial),
    args,
    create,
    construct,
    afterLoad: [...(parent?.afterLoad ?? []), ...(options.afterLoad ? [options.afterLoad] : [])],
    versions: [...(parent?.versions ?? []), version],
    style: mergeStyle(parent?.style, options),
    warnings: [...(parent?.warnings ?? []), ...unknownOptions(label, options, known)],
  };
}

/** A level that says how instances are built takes nothing of that from the level above. */
function construction(
  label: string,
  { args, create, construct }: StructOptions,
  parent: StructDef | undefined,
): Pick<StructDef, "args" | "create" | "construct"> {
  if (construct === false && (create || args?.length)) {
    invalidDefinition(`${label} has construct: false, so ${create ? "create" : "args"} would never be used`);
  }
  if (!parent || args || create || construct === false) {
    return { args: args ?? [], create, construct: construct !== false };
  }
  return { args: parent.args, create: parent.create, construct: construct ?? parent.construct };
}

/** A class on its own, or as a member below `parent` in the registry of `baseClass`. */
export function defineClass(
  ctor: Ctor,
  options: StructOptions,
  known: readonly string[],
  parent?: StructDef,
  baseClass?: Ctor,
): StructDef {
  const level = defineLevel(className(checkClass(ctor)), options, known, VERSION, parent);
  const listsFields = options.fields || options.privateFields || options.args || options.create;
  const methods = listsFields || !level.construct ? undefined : jsonMethods(ctor, baseClass);
  if (methods) return { ...level, ctor, methods, fields: [], args: [] };

  const names = level.fields.map((field) => field.name);
  const takesAll = level.create && level.args.length === 0 && !options.args;
  const struct: StructDef = { ...level, ctor, args: takesAll ? names : level.args };
  checkProperties(struct, ctor, names);
  checkContent(struct, ctor, names);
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
    if (first < index) {
      const other = fields[first].declaredIn;
      invalidDefinition(`${describeField(field)} is already a field of ${other}; list it once`);
    }
    if (name === tagKey)
      invalidDefinition(`${describeField(field)} clashes with the tag ${quote(tagKey)}; leave it out`);
    if (
      name in ctor.prototype &&
      isGetterOnly(ctor.prototype, name) &&
      !args.includes(name) &&
      isScalar(field)
    ) {
      invalidDefinition(`${describeField(field)} has no setter; add one, put it in args, or use t.ignore`);
    }
  });
}

/** What a getter gives can be filled in place, if it is an object. */
function isScalar({ def }: FieldDef): boolean {
  const { kind } = peel(def, false).core;
  return ["string", "boolean", "int", "number", "bigint", "int64", "enum", "constant"].includes(kind);
}

/** The built-in class that this prototype belongs to or extends, if what it holds is in no property. */
export function containerOf(prototype: object): { readonly prototype: object } | undefined {
  const TypedArray: Ctor = Object.getPrototypeOf(Uint8Array);
  return [Array, Map, Set, WeakMap, WeakSet, Date, RegExp, TypedArray, LinkedList].find(
    (builtIn) => prototype === builtIn.prototype || prototype instanceof builtIn,
  );
}

/** Only the constructor can make hidden state, and only a getter of the user's can bring it into a field. */
function checkContent({ label, construct }: StructDef, { prototype }: Ctor, names: string[]): void {
  const container = containerOf(prototype);
  if (!construct && (container || hasPrivateMembers(prototype))) {
    const what = container ? `its ${className(container)} content` : "its #private members";
    invalidDefinition(
      `${label} needs its constructor to make ${what}; give it args, create or construct: true`,
    );
  }
  if (!container) return;
  if (names.some((name) => !(name in container.prototype) && findProperty(prototype, name)?.get)) return;
  const fix = "list a getter and setter for it, write toJSON and fromJSON, or use t.convert";
  invalidDefinition(`the ${className(container)} content of ${label} would be lost; ${fix}`);
}

export function findProperty(object: object | null, name: string): PropertyDescriptor | undefined {
  if (!object) return undefined;
  return Object.getOwnPropertyDescriptor(object, name) ?? findProperty(Object.getPrototypeOf(object), name);
}

export function isGetterOnly(object: object, name: string): boolean {
  const property = findProperty(object, name);
  return property?.get !== undefined && !property.set;
}

function jsonMethods(ctor: Ctor, baseClass: Ctor | undefined): StructDef["methods"] {
  const to = ["toJSON", "toJson"].find((name) => name in ctor.prototype);
  const from = ["fromJSON", "fromJson"].find((name) => name in ctor);
  if (!to || !from) return undefined;
  // An inherited one builds its own class, unless it asks `this` or is the hierarchy's switch.
  const method = Reflect.get(ctor, from);
  const isSwitch = method === (baseClass && Reflect.get(baseClass, from));
  if (!Object.hasOwn(ctor, from) && !isSwitch && !usesThis(method)) {
    invalidDefinition(
      `${className(ctor)} inherits ${from}, which builds another class; give it its own, or list its fields`,
    );
  }
  return [to, from];
}
