import type { Argument, ClassDeclaration, Field, Version } from "../model/model.js";
import { argumentNames, hasField } from "../model/types.js";
import { type Code, list } from "../text/layout.js";
import { access, literal, propertyKey } from "../text/quote.js";
import { helperCall } from "./helpers.js";
import { builder, fieldCode, optionsArgument, unknownFieldsOption } from "./schema-code.js";
import type { Scope } from "./scope.js";
import { widest } from "./type-code.js";

/** What the levels of a registry say for a class already. */
export interface Inherited {
  readonly fields: readonly Field[];
  readonly ignored: readonly string[];
  readonly isMember: boolean;
  /** They say how it is built. */
  readonly isBuilt: boolean;
}

export const NOTHING_INHERITED: Inherited = { fields: [], ignored: [], isMember: false, isBuilt: false };

export function classSchemaCode(declaration: ClassDeclaration, scope: Scope): Code {
  const options = classOptions(declaration, NOTHING_INHERITED, scope);
  return builder(scope, "class", [widest(declaration, scope, "value"), optionsArgument(options)]);
}

export function classOptions(declaration: ClassDeclaration, inherited: Inherited, scope: Scope): Code[] {
  const version = declaration.version?.shared ? [] : versionOptions(declaration.version, declaration, scope);
  if (declaration.construction.by === "fromJSON") return [...version, ...hookOption(declaration, scope)];
  const fields = declaration.fields.filter(({ name }) => !hasField(inherited.fields, name));
  const ignored = declaration.ignored.filter((name) => !inherited.ignored.includes(name));
  const listed = fieldOptions(fields, ignored, declaration.ignoredPrivate ?? [], declaration, scope);
  return [
    ...(declaration.isPartial ? ["partial: true"] : []),
    ...unknownFieldsOption(
      declaration.isOpaque ? "keep" : inherited.isMember ? undefined : scope.style.unknownFields,
    ),
    ...version,
    ...(inherited.isBuilt ? [] : constructionOptions(declaration, scope)),
    ...(listed.length === 0 && declaration.overridesJson ? ["fields: {}"] : listed),
    ...hookOption(declaration, scope),
  ];
}

export function fieldOptions(
  fields: readonly Field[],
  ignored: readonly string[],
  ignoredPrivate: readonly string[],
  owner: ClassDeclaration,
  scope: Scope,
): Code[] {
  const option = (name: string, isPrivate: boolean, skipped: readonly string[]): Code[] => {
    const items = [
      ...fields
        .filter((field) => Boolean(field.isPrivate) === isPrivate)
        .map((field) => fieldCode(field, scope, owner)),
      ...skipped.map((each) => `${propertyKey(each)}: ${scope.library("t")}.ignore`),
    ];
    return items.length > 0 ? [[name, list("{}", items)]] : [];
  };
  return [...option("fields: ", false, ignored), ...option("privateFields: ", true, ignoredPrivate)];
}

export function versionOptions(version: Version | undefined, owner: ClassDeclaration, scope: Scope): Code[] {
  if (!version || version.current === 1) return [];
  const { current, migrations, shared } = version;
  const unchanged = Array.from({ length: current - 1 }, (_, index) => `${index + 1}: (old) => old`);
  const steps = migrations ? scope.imported(migrations, "value") : list("{}", unchanged);
  if (!shared) return [`version: ${current}`, ["migrations: ", steps]];
  const { tag, hierarchy } = owner;
  const isOwn = tag
    ? `(old) => old[${literal(hierarchy?.tagKey ?? "")}] === ${literal(tag.value)}`
    : "() => false";
  const all =
    shared.from > 1 ? helperCall(scope, "subclassesFrom", String(shared.from), isOwn, steps) : steps;
  return [`name: ${literal(shared.name)}`, `version: ${current}`, ["migrations: ", all]];
}

function hookOption(declaration: ClassDeclaration, scope: Scope): Code[] {
  const { hooks = [] } = declaration;
  if (hooks.length === 0) return [];
  // Brackets reach a private method.
  const calls = hooks.map(({ method, isPrivate, takesContext }) => {
    const type = `Parameters<${widest(declaration, scope, "type")}[${literal(method)}]>[0]`;
    return `instance${isPrivate ? `[${literal(method)}]` : access(method)}(${takesContext ? `context as ${type}` : ""});`;
  });
  const parameters = hooks.some(({ takesContext }) => takesContext) ? "instance, context" : "instance";
  return [`afterLoad: (${parameters}) => { ${calls.join(" ")} }`];
}

export function argsOption(names: readonly string[]): Code[] {
  return names.length > 0 ? [["args: ", list("[]", names.map(literal))]] : [];
}

/** The fields that go to the constructor, when a plain `args` says it all. */
export function positionalArgs({ construction }: ClassDeclaration): string[] | undefined {
  if (construction.by !== "constructor" || construction.restored.length > 0) return undefined;
  const names = construction.args.filter((arg) => typeof arg === "string");
  return names.length === construction.args.length ? names : undefined;
}

/** Whether `construct: false` says it all. It restores the tag by itself. */
export function isBare({ construction, hierarchy }: ClassDeclaration): boolean {
  return (
    construction.by === "prototype" &&
    [...construction.presets.keys()].every((name) => name === hierarchy?.tagKey)
  );
}

function constructionOptions(declaration: ClassDeclaration, scope: Scope): Code[] {
  const { construction, fields } = declaration;
  const positional = positionalArgs(declaration);
  if (positional || construction.by === "fromJSON") return argsOption(positional ?? []);
  if (isBare(declaration)) return ["construct: false"];
  const name = scope.nameOf(declaration, "value");
  if (construction.by === "prototype") {
    const presets = [...construction.presets].map(([key, value]) => `${propertyKey(key)}: ${value}`);
    return [
      "args: []",
      ["create: () => Object.assign", list("()", [`Object.create(${name}.prototype)`, list("{}", presets)])],
    ];
  }
  const taken = argumentNames(declaration);
  if (construction.by === "factory") {
    const factory = name + access(construction.method);
    const cast = construction.isInherited ? ` as ${widest(declaration, scope, "type")}` : "";
    const create = construction.takesContext
      ? `(fields, context) => ${factory}(fields, context as Parameters<typeof ${factory}>[1])`
      : `(fields) => ${factory}(fields)`;
    return [...argsOption(construction.args ? taken : []), `create: ${create}${cast}`];
  }

  const { args, restored } = construction;
  const call = [
    `new ${name}`,
    list(
      "()",
      args.map((arg) => argumentCode(arg, taken)),
    ),
  ];
  const restoring = picked(new Map(restored.map((field) => [field, field])));
  const made = restored.length > 0 ? ["Object.assign", list("()", [call, restoring])] : call;
  const takesAll = taken.length === fields.length && taken.every((each) => hasField(fields, each));
  return [
    ...(takesAll ? [] : [["args: ", list("[]", taken.map(literal))]]),
    [taken.length > 0 ? "create: (fields) => " : "create: () => ", made],
  ];
}

function argumentCode(arg: Argument, taken: readonly string[]): Code {
  if (arg === false) return "undefined as never";
  if (typeof arg !== "object") return arg === undefined ? "undefined" : `fields${access(arg)}`;
  const isWhole =
    arg.size > 0 && arg.size === taken.length && [...arg].every(([key, field]) => key === field);
  return isWhole ? "fields" : picked(arg);
}

function picked(fieldByKey: ReadonlyMap<string, string>): Code {
  return list(
    "{}",
    [...fieldByKey].map(([key, field]) => `${propertyKey(key)}: fields${access(field)}`),
  );
}
