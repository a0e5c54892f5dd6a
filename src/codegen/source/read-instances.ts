import type { ts as TS } from "ts-morph";
import type { Type } from "../model/model.js";
import { named } from "../model/types.js";
import { isValueClass, readType } from "./read-type.js";
import type { Use } from "./reading.js";
import {
  classOf,
  exportOf,
  isCode,
  isFromLibrary,
  isFunction,
  nodeOf,
  placeOf,
  typeArgumentsOf,
} from "./symbols.js";

/** The classes that are the whole of an interface's schema. Generic ones are chosen anew for each use. */
export function declaredImplementers({ symbol }: TS.Type, { reading }: Use): TS.Symbol[] {
  const all = symbol ? reading.catalog.implementersOf(symbol) : [];
  const isGeneric = (each: TS.Symbol): boolean =>
    (nodeOf(reading.program, each) as TS.ClassDeclaration).typeParameters !== undefined;
  return all.length > 0 && [symbol, ...all].some(isGeneric) ? [] : all;
}

/** The classes whose instances stand in for an interface, or for `any`, without saying `implements`. */
export function instancesIn(type: TS.Type, use: Use): Type[] {
  const { reading, node, depth, subject } = use;
  const { program, catalog, usage, statics, problems, settings } = reading;
  const { ts, checker } = program;
  const { symbol } = type;
  const isBuiltIn = symbol && isFromLibrary(symbol) && symbol.name !== "Object" && !type.aliasSymbol;
  if (classOf(program, type) || isCode(type) || isBuiltIn || checker.isTupleType(type)) return [];
  if (symbol && catalog.asksForClass(symbol)) return [];
  const declared = declaredImplementers(type, use);
  const generic = declared.length === 0 && symbol ? catalog.implementersOf(symbol) : [];
  const fits = (each: TS.Type): boolean => checker.isTypeAssignableTo(each, type);
  const typeOf = (each: TS.Symbol): TS.Type => checker.getDeclaredTypeOfSymbol(each);
  const arriving = usage.typesIn(node, depth).filter((each) => classOf(program, each) && fits(each));
  // With nothing else to go by, an interface with methods means every class that has them.
  const hasMethods =
    symbol &&
    !isFromLibrary(symbol) &&
    type.getProperties().some(({ flags }) => flags & ts.SymbolFlags.Method);
  const isOpen = hasMethods && declared.length + generic.length + arriving.length === 0;
  const fitting = isOpen ? catalog.classes.map(typeOf).filter(fits) : [];
  const implementing = generic
    .map(typeOf)
    .filter(
      (each) =>
        fits(each) ||
        (each as TS.InterfaceType).typeParameters ||
        typeArgumentsOf(program, type).some((given) => given.isTypeParameter()),
    );
  const candidates = new Map([...implementing, ...fitting, ...arriving].map((each) => [each.symbol, each]));
  return [...candidates].flatMap(([each, instance]) => {
    const isCovered = catalog
      .lineageOf(each)
      .some((above) => declared.includes(above) || (above !== each && candidates.has(above)));
    if (
      isCovered ||
      settings.ignore.hasType(instance) ||
      !(catalog.classes.includes(each) || isFromLibrary(each))
    )
      return [];
    const file = nodeOf(program, each).getSourceFile();
    const isAvoided = statics.avoided.has(file) && file !== node.getSourceFile();
    if (isFromLibrary(each) ? isValueClass(program, instance) : exportOf(program, each) && !isAvoided) {
      const target = reading.declare(each);
      const [own, given] = [instance, type].map((generic) => typeArgumentsOf(program, generic));
      const args = target.parameters.map((_, index) =>
        [own[index], given[index]].find(
          (arg) => arg && (!arg.isTypeParameter() || use.parameters.includes(arg)),
        ),
      );
      return named(
        target,
        args.map((arg) => readType(arg ?? checker.getUnknownType(), { ...use, depth: depth + 1 })),
      );
    }
    const fix = isFromLibrary(each) ? "add @converter" : "export it from a file that does not start the game";
    problems.warn(`saving fails while ${subject} holds an instance of ${each.name}; ${fix}`, placeOf(node));
    return [];
  });
}

/** An interface that classes implement may be written as a plain object too. */
export function literalsIn(type: TS.Type, use: Use): Type[] {
  if (declaredImplementers(type, use).length === 0 || use.inlining.has(type)) return [];
  const { program, found } = use.reading;
  const isPlain = type
    .getProperties()
    .every((each) => !isFunction(program, program.checker.getTypeOfSymbol(each)));
  if (!isPlain || !isWrittenPlain(type, use)) return [];
  const plain = readType(type, use, true);
  found.add(plain);
  use.outcome.needsCast = true;
  return [plain];
}

/** Whether the sources put an object literal here that is no constant. */
export function isWrittenPlain(type: TS.Type, use: Use): boolean {
  const { program, usage, statics } = use.reading;
  const { ts, checker } = program;
  return usage
    .originsOf(use.node, use.depth)
    .some(
      ({ node, depth }) =>
        depth === 0 &&
        ts.isObjectLiteralExpression(node) &&
        checker.isTypeAssignableTo(checker.getTypeAtLocation(node), type) &&
        !statics.all.some((each) => each.node === node && each.value && !statics.changeOf(each)),
    );
}
