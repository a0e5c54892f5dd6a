import type { ts as TS } from "ts-morph";
import type { AliasDeclaration, Declaration, Type } from "../model/model.js";
import { mayLookLike } from "../model/overlap.js";
import { alike, dependenciesOf, mapType, named, typesOf, typesWithin } from "../model/types.js";
import type { Reading } from "./reading.js";

const MADE_BY_HELPERS = ["labelled", "context", "omitted", "explicit", "openTuple"];

/** Gives identity to plain data that two fields may both hold, and labels options that JSON cannot tell apart. */
export function refineTypes(reading: Reading, declarations: Declaration[]): void {
  const shared = withTheirCycles(heldTwice(reading), [...reading.sites.keys()]);
  const added: AliasDeclaration[] = [];
  // Two calls of a helper give two schemas, and one object cannot be saved under both.
  const once = (type: Type): Type => {
    const kinds = typesWithin(type).map(({ kind }) => kind);
    if (
      type.kind !== "shared" ||
      kinds.includes("parameter") ||
      !kinds.some((kind) => MADE_BY_HELPERS.includes(kind))
    )
      return type;
    const known = added.find((each) => alike(each.type, type));
    if (!known)
      added.push({ kind: "alias", name: `shared ${type.item.kind}`, parameters: [], isHidden: true, type });
    return named(known ?? added[added.length - 1]);
  };
  const refine = (type: Type): Type =>
    mapType(type, (each, original) => {
      if (each.kind === "union" && original.kind === "union")
        return { ...each, items: labelled(reading, each.items, original.items) };
      // `@shared` may have been there first.
      const inner = each.kind === "shared" ? each.item : undefined;
      if (
        inner?.kind === "shared" ||
        (inner?.kind === "named" && added.some((alias) => alias === inner.target))
      )
        return inner;
      return once(shared.has(original) ? { kind: "shared", item: each } : each);
    });
  for (const each of declarations) {
    if (each.kind === "alias") each.type = refine(each.type);
    if (each.kind === "class")
      each.fields = each.fields.map((field) => ({ ...field, type: refine(field.type) }));
  }
  declarations.push(...added);
}

function heldTwice({ sites, usage, statics, program }: Reading): Set<Type> {
  const holders = new Map<TS.Node, [Type, TS.Node][]>();
  const constants = new Set(statics.all.map(({ node }) => node));
  for (const [type, { node, depth }] of sites) {
    for (const origin of usage.originsOf(node, depth)) {
      if (
        origin.depth > 0 ||
        (constants.has(origin.node) &&
          !statics.all.some((each) => each.node === origin.node && statics.changeOf(each)))
      )
        continue;
      if (/^(null|undefined)$/.test(origin.node.getText()) || program.ts.isFunctionLike(origin.node))
        continue;
      holders.set(origin.node, [...(holders.get(origin.node) ?? []), [type, node]]);
    }
  }
  // A property and the one that overrides it are a single holder.
  const isOther = (a: TS.Node, b: TS.Node): boolean => !usage.isSame(a, b) || nameOf(a) !== nameOf(b);
  const shared = new Set<Type>();
  for (const all of holders.values()) {
    for (const [type, node] of all)
      if (all.some(([other, at]) => isOther(node, at) && alike(type, other))) shared.add(type);
  }
  return shared;
}

/** Plain types that lead to each other form a graph once one of them is shared, so all need identity. */
function withTheirCycles(shared: ReadonlySet<Type>, sites: readonly Type[]): Set<Type> {
  const aliasOf = (type: Type): Declaration[] => (type.kind === "named" ? [type.target] : []);
  const below = (start: Declaration): Set<Declaration> => {
    const next = (from: Declaration): Declaration[] =>
      dependenciesOf(from).filter(({ kind }) => kind === "alias");
    const reached = new Set(next(start));
    for (const each of reached) for (const further of next(each)) reached.add(further);
    return reached;
  };
  const starts = [...new Set([...shared].flatMap(aliasOf))];
  const linked = new Set(
    starts.flatMap((start) => [...below(start)].filter((each) => below(each).has(start))),
  );
  return new Set([...shared, ...sites.filter((type) => aliasOf(type).some((each) => linked.has(each)))]);
}

function nameOf(node: TS.Node): string | undefined {
  return (node as TS.NamedDeclaration).name?.getText();
}

/**
 * Puts a name before each option that has no tag, whether or not JSON could tell it apart today: saves
 * must still load when the game gains a class that looks the same. Declared options get one only under
 * `--tags class-name`, and still load without it where that leaves no doubt.
 */
function labelled(
  { found, settings }: Reading,
  options: readonly Type[],
  originals: readonly Type[],
): Type[] {
  const takesAnyJson = options.some(({ kind }) => kind === "json");
  const declared = options.filter((_, index) => !found.has(originals[index]));
  const rivals = declared.filter(isObjectOption);
  const isClear = (option: Type): boolean =>
    rivals.every(
      (other, at) =>
        other === option ||
        !(at < rivals.indexOf(option) ? mayLookLike(other, option) : mayLookLike(option, other)),
    );
  const needsLabel = (option: Type): boolean => {
    const target = option.kind === "named" && option.target.kind === "class" ? option.target : undefined;
    if (!declared.includes(option)) return takesAnyJson || !target?.hierarchy;
    if (!settings.usesClassNames || rivals.length < 2 || option.kind !== "named" || target?.hierarchy)
      return false;
    const hasOwnTag =
      !target || target.fields.some(({ type }) => type.kind === "literals" && type.values.length === 1);
    return rivals.includes(option) && (!hasOwnTag || !isClear(option));
  };
  const written = options.map((option): Type => {
    if (!needsLabel(option)) return option;
    const target = option.kind === "named" ? option.target : undefined;
    const aliases = (target?.kind === "class" && target.tagAliases) || [];
    return { kind: "labelled", item: option, names: [target?.name ?? option.kind, ...aliases] };
  });
  return [...written, ...rivals.filter((option) => needsLabel(option) && isClear(option))];
}

/** The classes that a union tells from its other options by nothing but the keys that they have. */
export function knownByKeys(declarations: readonly Declaration[]): Set<Declaration> {
  const options = declarations.flatMap(typesOf).flatMap((type) => {
    const rivals = type.kind === "union" ? type.items.filter(isObjectOption) : [];
    return rivals.length > 1 ? rivals : [];
  });
  const targets = options.flatMap((each) => (each.kind === "named" ? each.target : []));
  return new Set(targets.filter((each) => each.kind === "class" && !each.hierarchy));
}

function isObjectOption(type: Type): boolean {
  if (type.kind === "shared") return isObjectOption(type.item);
  if (type.kind === "union") return type.items.some(isObjectOption);
  if (type.kind !== "named") return /^(object|tagged|record)$/.test(type.kind);
  const { target } = type;
  return target.kind === "class" || (target.kind === "alias" && isObjectOption(target.type));
}
