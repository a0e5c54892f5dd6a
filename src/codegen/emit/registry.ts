import type { ClassDeclaration, Field, Hierarchy } from "../model/model.js";
import { alike, ancestorsOf, commonFields, hasField, schemaParameters } from "../model/types.js";
import { type Code, list, render } from "../text/layout.js";
import { literal } from "../text/quote.js";
import {
  argsOption,
  classOptions,
  fieldOptions,
  type Inherited,
  isBare,
  NOTHING_INHERITED,
  positionalArgs,
  versionOptions,
} from "./class-schema.js";
import { optionsArgument, unknownFieldsOption } from "./schema-code.js";
import type { Scope } from "./scope.js";
import { literalCode, widest } from "./type-code.js";

/** Much longer chains of calls overflow the compiler's stack. */
const LONGEST_CHAIN = 100;

/** The statement that starts a registry with `start`, and one for each of its branches. */
export function registryStatements(
  start: string,
  name: string,
  hierarchy: Hierarchy,
  scope: Scope,
  margin: string,
): string {
  const { base, tagKey, content, layout, shared, members } = hierarchy;
  const built = members.filter(({ construction }) => construction.by !== "fromJSON");
  const args = sharedArgs(hierarchy);
  const areBare = built.length === members.length && built.length > 0 && built.every(isBare);
  const options = [
    `tag: ${literal(tagKey)}`,
    ...(content === undefined ? [] : [`content: ${literal(content)}`]),
    ...(layout ? [`layout: ${literal(layout)}`] : []),
    ...(hierarchy.keepsUnknownTags ? ['unknownTags: "keep"'] : []),
    ...unknownFieldsOption(scope.style.unknownFields),
    ...(base.isPartial ? ["partial: true"] : []),
    ...versionOptions(hierarchy.version, base, scope),
    ...(areBare ? ["construct: false"] : argsOption(args)),
  ];
  // Classes that tagwire writes list their fields themselves, and a function returns one expression.
  const hasBranches = base.source !== undefined && schemaParameters(base).length === 0;
  const isBranch = (each: ClassDeclaration): boolean =>
    hasBranches &&
    (each.version?.shared !== undefined || members.some((member) => ancestorsOf(member).includes(each)));
  const levelOf = (member: ClassDeclaration): ClassDeclaration =>
    [...ancestorsOf(member), member].findLast(isBranch) ?? base;

  const statements = (
    level: ClassDeclaration,
    fields: readonly Field[],
    above: Inherited,
    head: Code[],
    own: Code[],
    self: string,
  ): string[] => {
    // What this level does not save, one below it still may.
    const ignored = [
      ...level.fields.filter((field) => !field.isPrivate).map((field) => field.name),
      ...level.ignored,
    ].filter((each) => !hasField(fields, each) && !above.ignored.includes(each));
    const added = fields.filter((field) => !hasField(above.fields, field.name));
    const inherited = { ...above, fields, ignored: [...above.ignored, ...ignored] };
    const call = [
      ...head,
      widest(level, scope, "value"),
      optionsArgument([...own, ...fieldOptions(added, ignored, [], level, scope)]),
      ")",
    ];
    const links = members
      .filter((member) => levelOf(member) === level)
      .map((member, index) => {
        const line = render(registration(member, inherited, scope), `${margin}  `);
        return !margin && index > 0 && index % LONGEST_CHAIN === 0 ? `;\n${self}\n${line}` : `\n${line}`;
      });
    const branches = [...new Set(members.flatMap((member) => [...ancestorsOf(member), member]))].filter(
      (each) => each.parent === level && isBranch(each),
    );
    return [
      `${render(call, margin)}${links.join("")};`,
      ...branches.flatMap((branch) => {
        const below = commonFields([
          branch,
          ...built.filter((member) => ancestorsOf(member).includes(branch)),
        ]);
        const settings = [
          ...(branch.isPartial ? ["partial: true"] : []),
          ...(branch.version?.shared ? versionOptions(branch.version, branch, scope) : []),
        ];
        const schema = scope.branchOf(branch);
        const all = [...fields, ...below.filter((field) => !hasField(fields, field.name))];
        return statements(
          branch,
          all,
          inherited,
          [`export const ${schema} = ${self}.branch(`],
          settings,
          schema,
        );
      }),
    ];
  };
  const top = { ...NOTHING_INHERITED, isMember: true, isBuilt: areBare || args.length > 0 };
  return statements(base, shared, top, [start, `${scope.library("registry")}(`], options, name).join("\n\n");
}

function registration(member: ClassDeclaration, inherited: Inherited, scope: Scope): Code {
  const { tag, tagAliases = [] } = member;
  const aliases = tagAliases.length > 0 ? [["aliases: ", list("[]", tagAliases.map(literal))]] : [];
  const own = optionsArgument([...aliases, ...classOptions(member, inherited, scope)]);
  return [
    `.register(${tag && literalCode(tag, scope, "value")}, ${widest(member, scope, "value")}`,
    own,
    ")",
  ];
}

function sharedArgs({ members, shared }: Hierarchy): string[] {
  const [first, ...rest] = members.map(positionalArgs);
  const isShared = first?.every((name) => hasField(shared, name)) && rest.every((args) => alike(args, first));
  return first && isShared ? first : [];
}
