import type { ClassDeclaration, Hierarchy } from "../model/model.js";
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

/** A registry or branch that the module has defined. */
interface Level {
  /** The name under which its type has only the members that are registered so far. */
  readonly schema: string;
  readonly inherited: Inherited;
}

/** The statements that define a registry, which `start` declares, with its branches and members. */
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
    // The user's own properties do not have the placeholder in their types, so the schema must not either.
    ...(hierarchy.keepsUnknownTags ? [`unknownTags: "keep"${base.source ? ' as "error"' : ""}`] : []),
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

  const statements: string[] = [];
  const levels = new Map<ClassDeclaration, Level>();

  /** Starts a level, with `first` in the same chain of calls. */
  const open = (level: ClassDeclaration, first: readonly ClassDeclaration[]): Level => {
    const parent = level === base ? undefined : (ancestorsOf(level).findLast(isBranch) ?? base);
    const above = parent && (levels.get(parent) ?? open(parent, []));
    const given = above?.inherited ?? {
      ...NOTHING_INHERITED,
      isMember: true,
      isBuilt: areBare || args.length > 0,
    };
    const common = above
      ? commonFields([level, ...built.filter((member) => ancestorsOf(member).includes(level))])
      : shared;
    const added = common.filter((field) => !hasField(given.fields, field.name));
    const fields = [...given.fields, ...added];
    // What this level does not save, one below it still may.
    const ignored = [
      ...level.fields.filter((field) => !field.isPrivate).map((field) => field.name),
      ...level.ignored,
    ].filter((each) => !hasField(fields, each) && !given.ignored.includes(each));
    const inherited = { ...given, fields, ignored: [...given.ignored, ...ignored] };
    const schema = above ? scope.branchOf(level) : name;

    const later = members.filter(
      (member) => !first.includes(member) && [...ancestorsOf(member), member].includes(level),
    );
    const head = above ? `export const ${schema} = ` : start;
    const chain = later.length > 0 && !margin && base.source ? scope.claim(`${schema}Start`) : undefined;
    const opened = { schema: chain ?? schema, inherited };
    levels.set(level, opened);
    const call = [
      chain ? `const ${chain} = ` : head,
      above ? `${above.schema}.branch(` : `${scope.library("registry")}(`,
      widest(level, scope, "value"),
      optionsArgument([
        ...(above ? branchOptions(level, scope) : options),
        ...fieldOptions(added, ignored, [], level, scope),
      ]),
      ")",
    ];
    statements.push(`${render(call, margin)}${links(first, opened)};`);
    if (chain) statements.push(render([head, withMembers(chain, later, scope), ";"]));
    return opened;
  };
  const links = (run: readonly ClassDeclaration[], { inherited }: Level): string =>
    run.map((member) => `\n${render(registration(member, inherited, scope), `${margin}  `)}`).join("");

  // Members are registered in the model's order, whatever their level, as that is the order of `.tags`.
  const runs: [ClassDeclaration, ClassDeclaration[]][] = [[base, []]];
  for (const member of members) {
    const [level, run] = runs[runs.length - 1];
    if (level === levelOf(member) && (margin || run.length < LONGEST_CHAIN)) run.push(member);
    else runs.push([levelOf(member), [member]]);
  }
  for (const [level, run] of runs) {
    const opened = levels.get(level);
    if (opened) statements.push(`${opened.schema}${links(run, opened)};`);
    else open(level, run);
  }
  return statements.join("\n\n");
}

function branchOptions(branch: ClassDeclaration, scope: Scope): Code[] {
  return [
    ...(branch.isPartial ? ["partial: true"] : []),
    ...(branch.version?.shared ? versionOptions(branch.version, branch, scope) : []),
  ];
}

/** The type of `.seal()` lists one chain of calls, so it has to be told of the members that follow. */
function withMembers(chain: string, later: readonly ClassDeclaration[], scope: Scope): Code {
  const [helper, registry] = [scope.claimOnce("WithMembers"), scope.registryType()];
  scope.helpers.add(`/** A registry's type, with the classes that later statements register. */
type ${helper}<R, Later extends [string | number, unknown][]> =
  R extends ${registry}<infer T, infer I, infer Members, infer Tags>
    ? ${registry}<T, I, Members | Later[number][1], Tags | Later[number][0]>
    : never;`);
  const pairs = later.map(
    (member) => `[${member.tag && literalCode(member.tag, scope, "type")}, ${widest(member, scope, "type")}]`,
  );
  return [`${chain} as unknown as ${helper}<typeof ${chain}, `, list("[]", pairs), ">"];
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
