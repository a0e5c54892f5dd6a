import type { ts as TS } from "ts-morph";
import type { Type } from "../model/model.js";
import { isPlainData, unionOf } from "../model/types.js";
import { loosened } from "./absence.js";
import { DocTags } from "./doc-tags.js";
import { codeRunFrom } from "./effects.js";
import { constantsIn } from "./read-constants.js";
import { declaredImplementers, instancesIn, isWrittenPlain, literalsIn } from "./read-instances.js";
import { readDeclared, readType } from "./read-type.js";
import type { Use } from "./reading.js";
import {
  classOf,
  exportOf,
  isCode,
  isCollection,
  isFromLibrary,
  isFunction,
  typeArgumentsOf,
  withoutReadonly,
} from "./symbols.js";

/** The type of a container's items. */
export function readItem(type: TS.Type, outer: Use): Type {
  const use = { ...outer, depth: outer.depth + 1 };
  return loosened(readType(type, use), use);
}

/** A declared type, with the constants and instances that the game keeps under it. */
export function readHeld(declared: TS.Type, use: Use): Type {
  const { program, settings, sites, found } = use.reading;
  const { TypeFlags } = program.ts;
  // Without strict null checks, the project's compiler takes a bare `[]` or `null` for `any`.
  const isBare =
    declared.flags & (TypeFlags.Never | TypeFlags.Null | TypeFlags.Undefined) &&
    !(use.node as TS.PropertyDeclaration).type;
  const type = program.isLoose && isBare ? program.checker.getAnyType() : withoutReadonly(declared);
  if (!type.isUnion() && settings.context.hasType(type)) {
    use.outcome.needsCast = true;
    return { kind: "context" };
  }
  const isOpen =
    type === program.checker.getAnyType() || type.flags & (TypeFlags.Unknown | TypeFlags.NonPrimitive);
  if (!isOpen && !(type.flags & (TypeFlags.Object | TypeFlags.Intersection))) return readDeclared(type, use);

  const constants = constantsIn([type], use);
  const instances = instancesIn(type, use);
  for (const each of instances) found.add(each);
  use.outcome.needsCast ||= instances.length > 0;
  const others = [...constants, ...instances];
  if (others.length > 0 && !hasSchema(type, use)) return unionOf(others);
  const own = readDeclared(type, use);
  if (isPlainData(own)) sites.set(own, use);
  return unionOf([...others, own, ...literalsIn(type, use)]);
}

/** Whether there is something to save of a value that is not one of the constants or instances. */
function hasSchema(type: TS.Type, use: Use): boolean {
  const { program, catalog, usage, statics } = use.reading;
  const { ts, checker } = program;
  const symbol = classOf(program, type);
  if (isCode(type) || type.flags & ts.TypeFlags.NonPrimitive) return false;
  if (type.symbol && isFromLibrary(type.symbol)) return !symbol && isCollection(type);
  if (declaredImplementers(type, use).length > 0) return true;
  if (type.symbol && catalog.implementersOf(type.symbol).length > 0) return false;
  const holdsCode = (held: TS.Type, levels: number): boolean => {
    const parts = held.isUnion() ? held.types : typeArgumentsOf(program, held);
    const isPlain =
      held.flags & ts.TypeFlags.Object &&
      !classOf(program, held) &&
      !(held.symbol && isFromLibrary(held.symbol));
    const inner = [...parts, ...(isPlain ? savedParts(held) : [])];
    return isCode(held) || (levels > 0 && inner.some((each) => holdsCode(each, levels - 1)));
  };
  const savedParts = (owner: TS.Type): TS.Type[] =>
    owner.getProperties().flatMap((property) => {
      const [tags, node] = [new DocTags(property.declarations ?? []), property.valueDeclaration];
      const held = checker.getTypeOfSymbol(property);
      const isMethod =
        node &&
        ts.isClassLike(node.parent) &&
        isFunction(program, held) &&
        (ts.isFunctionLike(node) || (node as TS.PropertyDeclaration).initializer);
      return isMethod || ["ignore", "converter", "constants"].some((tag) => tags.has(tag)) ? [] : held;
    });
  if (!symbol) return !savedParts(type).some((each) => holdsCode(each, 3)) || isWrittenPlain(type, use);
  const family = [symbol, ...catalog.descendantsOf(symbol)];
  const own = statics.all.filter((each) => family.includes(classOf(program, each.type) as TS.Symbol));
  const making = codeRunFrom(
    usage,
    own.map(({ node }) => node),
  );
  const isClosed = family.every((each) => usage.instancesOf(each).every((call) => making.has(call)));
  const isOutOfReach = family.some((each) => !exportOf(program, each));
  const hasMethods = checker
    .getTypeOfSymbol(symbol)
    .getProperties()
    .some(({ name }) => /^fromJSON$/i.test(name));
  const hasSecrets =
    type.getProperties().some(({ name }) => name.startsWith("#")) &&
    !type.getProperties().some(({ flags }) => flags & ts.SymbolFlags.Accessor);
  const isUnsavable = isOutOfReach || hasSecrets || savedParts(type).some((each) => holdsCode(each, 3));
  return hasMethods || !isClosed || !isUnsavable;
}
