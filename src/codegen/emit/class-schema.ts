import type { Argument, ClassDeclaration, Field, Hierarchy, Version } from "../model/model.js";
import { alike, hasField } from "../model/types.js";
import { type Code, list, render } from "../text/layout.js";
import { access, literal, propertyKey } from "../text/quote.js";
import { builder, fieldCode, optionsArgument, unknownFieldsOption } from "./schema-code.js";
import type { Scope } from "./scope.js";
import { literalCode, widest } from "./type-code.js";

export function classSchemaCode(declaration: ClassDeclaration, scope: Scope): Code {
  const options = classOptions(declaration, scope, undefined);
  return builder(scope, "class", [widest(declaration, scope, "value"), optionsArgument(options)]);
}

/** The call that starts a registry, and each member's `.register` on lines of its own. */
export function registryCode(
  hierarchy: Hierarchy,
  scope: Scope,
  margin: string,
): { start: Code; registrations: string[] } {
  const { base, tagKey, content, layout, shared, members } = hierarchy;
  const options = [
    `tag: ${literal(tagKey)}`,
    ...(content === undefined ? [] : [`content: ${literal(content)}`]),
    ...(layout ? [`layout: ${literal(layout)}`] : []),
    ...(hierarchy.keepsUnknownTags ? ['unknownTags: "keep"'] : []),
    ...unknownFieldsOption(scope.style.unknownFields),
    ...(base.isPartial ? ["partial: true"] : []),
    ...versionOptions(hierarchy.version, scope),
    ...argsOption(sharedArgs(hierarchy)),
    ...fieldOptions(shared, unshared(hierarchy), base, scope),
  ];
  const start = [
    `${scope.library("registry")}(${widest(base, scope, "value")}`,
    optionsArgument(options),
    ")",
  ];
  const registrations = members.map((member) => {
    const { tag, tagAliases = [] } = member;
    const aliases = tagAliases.length > 0 ? [["aliases: ", list("[]", tagAliases.map(literal))]] : [];
    const own = optionsArgument([...aliases, ...classOptions(member, scope, hierarchy)]);
    const call = `.register(${tag && literalCode(tag, scope, "value")}, ${widest(member, scope, "value")}`;
    return render([call, own, ")"], `${margin}  `);
  });
  return { start, registrations };
}

/** The base's properties that the registry does not save, though a member may. */
function unshared({ base, shared }: Hierarchy): string[] {
  const listed = base.fields.filter((field) => !field.isPrivate).map((field) => field.name);
  return [...listed, ...base.ignored].filter((name) => !hasField(shared, name));
}

function classOptions(declaration: ClassDeclaration, scope: Scope, hierarchy: Hierarchy | undefined): Code[] {
  const version = versionOptions(declaration.version, scope);
  if (declaration.construction.by === "fromJSON") return version;
  const fields = declaration.fields.filter(({ name }) => !hasField(hierarchy?.shared ?? [], name));
  const ignored = declaration.ignored.filter((name) => !hierarchy || !unshared(hierarchy).includes(name));
  const inheritsArgs = hierarchy && sharedArgs(hierarchy).length > 0;
  return [
    ...(declaration.isPartial ? ["partial: true"] : []),
    ...unknownFieldsOption(declaration.isOpaque ? "keep" : hierarchy ? undefined : scope.style.unknownFields),
    ...version,
    ...(inheritsArgs ? [] : constructionOptions(declaration, scope)),
    ...fieldOptions(fields, ignored, declaration, scope),
  ];
}

function fieldOptions(
  fields: readonly Field[],
  ignored: readonly string[],
  owner: ClassDeclaration,
  scope: Scope,
): Code[] {
  const entries = (isPrivate: boolean): Code[] =>
    fields
      .filter((field) => Boolean(field.isPrivate) === isPrivate)
      .map((field) => fieldCode(field, scope, owner));
  const option = (name: string, items: Code[]): Code[] =>
    items.length > 0 ? [[name, list("{}", items)]] : [];
  const skipped = ignored.map((name) => `${propertyKey(name)}: ${scope.library("t")}.ignore`);
  return [
    ...option("fields: ", [...entries(false), ...skipped]),
    ...option("privateFields: ", entries(true)),
  ];
}

function versionOptions(version: Version | undefined, scope: Scope): Code[] {
  if (!version || version.current === 1) return [];
  const { current, migrations } = version;
  const unchanged = Array.from({ length: current - 1 }, (_, index) => `${index + 1}: (old) => old`);
  const steps = migrations ? scope.imported(migrations, "value") : list("{}", unchanged);
  return [`version: ${current}`, ["migrations: ", steps]];
}

function argsOption(names: readonly string[]): Code[] {
  return names.length > 0 ? [["args: ", list("[]", names.map(literal))]] : [];
}

/** The fields that go to the constructor, when a plain `args` says it all. */
function positionalArgs({ construction }: ClassDeclaration): string[] | undefined {
  if (construction.by !== "constructor" || construction.restored.length > 0) return undefined;
  const names = construction.args.filter((arg) => typeof arg === "string");
  return names.length === construction.args.length ? names : undefined;
}

function sharedArgs({ members, shared }: Hierarchy): string[] {
  const [first, ...rest] = members.map(positionalArgs);
  const isShared = first?.every((name) => hasField(shared, name)) && rest.every((args) => alike(args, first));
  return first && isShared ? first : [];
}

function constructionOptions(declaration: ClassDeclaration, scope: Scope): Code[] {
  const { construction, fields } = declaration;
  const positional = positionalArgs(declaration);
  if (positional || construction.by === "fromJSON") return argsOption(positional ?? []);
  const name = scope.nameOf(declaration, "value");
  if (construction.by === "factory") {
    const factory = name + access(construction.method);
    return construction.takesContext
      ? [`create: (fields, context) => ${factory}(fields, context as Parameters<typeof ${factory}>[1])`]
      : [`create: (fields) => ${factory}(fields)`];
  }

  const { args, restored } = construction;
  const taken = [
    ...new Set(args.flatMap((arg) => (typeof arg === "object" ? [...arg.values()] : (arg ?? [])))),
  ];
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
