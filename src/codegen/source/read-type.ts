import type { ts as TS } from "ts-morph";
import { shorten } from "../../errors/error.js";
import type { Field, Type } from "../model/model.js";
import { JSON_TYPE, named, unionOf } from "../model/types.js";
import { loosened, withHoles } from "./absence.js";
import type { Program } from "./compiler.js";
import { isIgnored, propertiesOf, readField } from "./read-field.js";
import { readHeld, readItem } from "./read-held.js";
import { readUnion } from "./read-union.js";
import type { Use } from "./reading.js";
import {
  classOf,
  declaredName,
  enumOf,
  exportOf,
  isCode,
  isFromLibrary,
  isFunction,
  isPrivate,
  isTagwire,
  literalOf,
  nodeOf,
  refuse,
  withoutReadonly,
} from "./symbols.js";

const TYPED_ARRAY = /^((Int|Uint)(8|16|32)|Uint8Clamped|Float(32|64)|Big(Int|Uint)64)Array$/;
const CONTAINER = /^(Array|(Weak)?(Map|Set)|Date|RegExp)$/;
/** An unnamed generic type can grow at each level and never repeat. */
const DEEPEST_INLINE = 32;

/** Stands for what could not be read, so that reading goes on and one run finds every fault. */
export const FAULTY: Type = { kind: "json" };

export function unsupported(type: TS.Type, use: Use, why = "cannot be saved"): never {
  const shown = shorten(use.reading.program.checker.typeToString(type), 60);
  const fault = `${use.subject} holds ${shown}, which ${why}`;
  const name = type.symbol && isFromLibrary(type.symbol) ? declaredName(type.symbol) : undefined;
  return refuse(`${fault}; add @converter with a schema for it, or @ignore${flagsHint(use, name)}`, use.node);
}

/** The ways out that need no edit. */
export function flagsHint({ subject }: Use, service = subject.split(".")[0]): string {
  const property = subject.split(".").slice(0, 2).join(".");
  return `; or pass --ignore ${property}, or --context ${service} if that is a service`;
}

/** The built-in class above this one whose content is in no property, so that fields cannot save it. */
export function containerAbove(type: TS.Type): string | undefined {
  const { symbol } = type;
  const isBuiltIn =
    symbol && isFromLibrary(symbol) && (CONTAINER.test(symbol.name) || TYPED_ARRAY.test(symbol.name));
  if (isBuiltIn || isTagwire(symbol, "LinkedList")) return symbol.name;
  const bases = type.isIntersection()
    ? type.types
    : ((type as TS.TypeReference).target ?? type).getBaseTypes();
  return bases?.map(containerAbove).find(Boolean);
}

/** The model's type for a TypeScript type. `isBody` is set for the very type that a name is being given to. */
export function readType(type: TS.Type, use: Use, isBody = false): Type {
  const read = (): Type => (isBody ? readDeclared(type, use, true) : readHeld(type, use));
  return use.reading.problems.attempt(read) ?? FAULTY;
}

/** The type as it is declared, whatever else the game's code puts in it. */
export function readDeclared(type: TS.Type, use: Use, isBody = false): Type {
  const { ts, checker } = use.reading.program;
  const is = (flags: TS.TypeFlags): boolean => (type.flags & flags) !== 0;
  const { TypeFlags } = ts;
  if (is(TypeFlags.Any) && type !== checker.getAnyType()) {
    refuse(
      `the type of ${use.subject} cannot be resolved; check its import, and the paths in tsconfig.json`,
      use.node,
    );
  }
  if (is(TypeFlags.Any | TypeFlags.Unknown) || isTagwire(type.aliasSymbol, "Json")) return JSON_TYPE;
  if (isTagwire(type.aliasSymbol, "JsonObject")) return { kind: "record", item: JSON_TYPE };
  if (is(TypeFlags.Never))
    refuse(`${use.subject} holds never, as a bare [] does; declare its type, or add @ignore`, use.node);
  if (is(TypeFlags.String)) return { kind: "string" };
  if (is(TypeFlags.Boolean)) return { kind: "boolean" };
  if (is(TypeFlags.BigInt)) return { kind: "bigint" };
  if (is(TypeFlags.Null)) return { kind: "literals", values: [{ value: null }] };
  if (use.integers?.takesEnums && isNumericEnum(type, use)) {
    // Bit flags combine into values that no member has.
    return narrower(checker.getNumberType(), use);
  }
  if (is(TypeFlags.Number)) {
    if (use.integers) use.integers.count++;
    return { kind: use.integers ? "int" : "number" };
  }
  if (use.parameters.includes(type)) return { kind: "parameter", index: use.parameters.indexOf(type) };
  const bound = type.isTypeParameter() && checker.getBaseConstraintOfType(type);
  if (bound && bound !== type) return narrower(bound, use);

  const thawed = withoutReadonly(type);
  if (thawed !== type) return readType(thawed, use);
  const reference = isBody ? undefined : readName(type, use);
  if (reference) return reference;
  const literal = literalOf(use.reading.program, type);
  if (literal) return { kind: "literals", values: [literal] };
  if (is(TypeFlags.TemplateLiteral | TypeFlags.StringMapping)) return narrower(checker.getStringType(), use);
  const branded =
    type.isIntersection() &&
    type.types.find(({ flags }) => flags & (TypeFlags.String | TypeFlags.Number | TypeFlags.BigInt));
  if (branded) return narrower(branded, use);
  if (!is(TypeFlags.Object | TypeFlags.UnionOrIntersection)) return unsupported(type, use);

  if (use.inlining.has(type) || use.inlining.size > DEEPEST_INLINE) {
    refuse(
      `${use.subject} holds a recursive type that has no name; declare it as an exported interface`,
      use.node,
    );
  }
  const inner = { ...use, inlining: new Set([...use.inlining, type]) };
  return type.isUnion() ? readUnion(type, inner) : (readBuiltIn(type, inner) ?? readObject(type, inner));
}

function isNumericEnum(type: TS.Type, { reading: { program } }: Use): boolean {
  const members = type.isUnion() ? type.types : [type];
  const isWholeEnum = type.symbol !== undefined && enumOf(program, type) === type.symbol;
  return isWholeEnum && members.every(({ flags }) => flags & program.ts.TypeFlags.NumberLike);
}

function narrower(primitive: TS.Type, use: Use): Type {
  use.outcome.needsCast = true;
  return readType(primitive, use);
}

/** A reference to a declaration, for a type that has one. */
function readName(type: TS.Type, use: Use): Type | undefined {
  const { program, catalog } = use.reading;
  const { ts, checker } = program;
  const refer = (symbol: TS.Symbol, args: readonly TS.Type[] = []): Type => {
    const target = use.reading.declare(symbol);
    // A hidden type has no name to cast to, so what holds it is cast.
    use.outcome.needsCast ||= target.kind === "alias" && Boolean(target.isHidden && target.needsCast);
    return named(
      target,
      args.map((each) => readItem(each, use)),
    );
  };

  const owner = enumOf(program, type);
  if (owner && !exportOf(program, owner)) use.outcome.needsCast = true;
  else if (owner && type.symbol === owner) return refer(owner);

  // Its fault belongs to the property, which is where it can be fixed.
  if (isCode(type)) return undefined;
  const { symbol, aliasSymbol = catalog.unionNames.get(type), aliasTypeArguments } = type;
  if (
    symbol &&
    symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface) &&
    !isTagwire(symbol, "LinkedList")
  ) {
    const { localTypeParameters = [] } = checker.getDeclaredTypeOfSymbol(symbol) as TS.InterfaceType;
    const args =
      localTypeParameters.length > 0
        ? checker.getTypeArguments(type as TS.TypeReference).slice(0, localTypeParameters.length)
        : [];
    const isInstance = type.getConstructSignatures().length === 0 && !type.getProperty("prototype");
    if (symbol.flags & ts.SymbolFlags.Class) {
      if (!isInstance || (isFromLibrary(symbol) && !isValueClass(program, type)))
        return unsupported(type, use, isInstance ? "is a library's class" : undefined);
      // A registry's type cannot say which of its members fit the arguments.
      use.outcome.needsCast ||=
        catalog
          .lineageOf(symbol)
          .some((each) => (nodeOf(program, each) as TS.ClassDeclaration).typeParameters) &&
        catalog.descendantsOf(symbol).length + catalog.ancestorsOf(symbol).length > 0;
      return refer(symbol, args);
    }
    if (!isFromLibrary(symbol) && (args.length === 0 || exportOf(program, symbol)))
      return refer(symbol, args);
  }

  // @int on the property reaches into an alias such as Pair, which is then written out.
  if (!aliasSymbol || isFromLibrary(aliasSymbol) || use.integers) return undefined;
  const body = (nodeOf(program, aliasSymbol) as TS.TypeAliasDeclaration).type;
  const isComputed =
    !body ||
    ![ts.isTypeLiteralNode, ts.isUnionTypeNode, ts.isArrayTypeNode, ts.isTupleTypeNode].some((is) =>
      is(body),
    );
  if (aliasTypeArguments && (isComputed || !exportOf(program, aliasSymbol))) return undefined;
  if (!body) return undefined;
  use.outcome.needsCast ||= !exportOf(program, aliasSymbol) && type.isIntersection();
  return refer(aliasSymbol, aliasTypeArguments);
}

/** A library's class that holds only numbers and the like in public properties, as vectors and colours do. */
export function isValueClass(program: Program, type: TS.Type, levels = 2): boolean {
  const { ts, checker } = program;
  const { NumberLike, StringLike, BooleanLike } = ts.TypeFlags;
  const data = type.getProperties().filter((each) => !isFunction(program, checker.getTypeOfSymbol(each)));
  const isPlain = (property: TS.Symbol): boolean => {
    const held = checker.getTypeOfSymbol(property);
    const options = held.isUnion() ? held.types : [held];
    if (!property.valueDeclaration || isPrivate(program, property.valueDeclaration)) return false;
    if (options.every(({ flags }) => flags & (NumberLike | StringLike | BooleanLike))) return true;
    return levels > 0 && classOf(program, held) !== undefined && isValueClass(program, held, levels - 1);
  };
  return data.length > 0 && data.every(isPlain) && exportOf(program, type.symbol) !== undefined;
}

/** An option for each length that optional elements allow. */
function tupleOf(items: readonly Type[], flags: readonly TS.ElementFlags[], use: Use): Type {
  const { Optional, Rest } = use.reading.program.ts.ElementFlags;
  const restAt = flags.indexOf(Rest);
  const shorter = flags.flatMap((each, at): Type[] =>
    each === Optional ? [{ kind: "tuple", items: items.slice(0, at) }] : [],
  );
  use.outcome.needsCast ||= restAt >= 0 || shorter.length > 0;
  return unionOf([...shorter, restAt < 0 ? { kind: "tuple", items } : { kind: "openTuple", items, restAt }]);
}

function readBuiltIn(type: TS.Type, use: Use): Type | undefined {
  const { ts, checker } = use.reading.program;
  const items = (count?: number): Type[] =>
    checker
      .getTypeArguments(type as TS.TypeReference)
      .slice(0, count)
      .map((each) => readItem(each, use));
  if (checker.isTupleType(type)) {
    const { elementFlags } = (type as TS.TupleTypeReference).target;
    if (elementFlags.some((flags) => flags & ts.ElementFlags.Variadic))
      unsupported(type, use, "spreads a type parameter");
    return tupleOf(items(elementFlags.length), elementFlags, use);
  }
  const { symbol } = type;
  if (isTagwire(symbol, "LinkedList")) return { kind: "linkedList", item: items(1)[0] };
  const name = symbol && isFromLibrary(symbol) ? symbol.name.replace(/^Readonly/, "") : "";
  if (name === "Date") return { kind: "date" };
  if (name === "Array") return { kind: "array", item: withHoles(items(1)[0], use) };
  if (name === "Set") return { kind: "set", item: items(1)[0] };
  if (name === "Map") return { kind: "map", items: items(2) };
  return TYPED_ARRAY.test(name) ? { kind: "typedArray", name, wire: "base64" } : undefined;
}

function readObject(type: TS.Type, use: Use): Type {
  const { ts, checker } = use.reading.program;
  const properties = propertiesOf(use.reading.program, type);
  const hasBehaviour =
    type.getCallSignatures().length + type.getConstructSignatures().length > 0 ||
    properties.some((each) => each.flags & ts.SymbolFlags.Method && isFromLibrary(each)) ||
    (type.isIntersection() && type.types.some(({ symbol }) => symbol && symbol.flags & ts.SymbolFlags.Class));
  if (hasBehaviour) return unsupported(type, use, "is not plain data");
  const [index, ...more] = checker.getIndexInfosOfType(type);
  if (!index) return { kind: "object", fields: plainFields(properties, use) };
  if (properties.length + more.length > 0)
    unsupported(type, use, "mixes an index signature with other members");
  use.outcome.needsCast ||= !(index.keyType.flags & (ts.TypeFlags.String | ts.TypeFlags.Number));
  return { kind: "record", item: readItem(index.type, use) };
}

/** The fields of a plain object. It is saved whole, so a property that is ignored is listed as such. */
export function plainFields(properties: readonly TS.Symbol[], use: Use): Field[] {
  const { ts } = use.reading.program;
  return properties.flatMap((property): Field[] => {
    const { name, declarations = [] } = property;
    const node = declarations.find((each) => !isFromLibrary(property) && each) ?? use.node;
    const inner = {
      ...use,
      subject: `${use.subject}.${name}`,
      node,
      depth: node === use.node ? use.depth + 1 : 0,
    };
    if (isIgnored(property, declarations, inner)) {
      use.outcome.needsCast = true;
      return [{ name, key: name, type: { kind: "optional", item: { kind: "omitted" } } }];
    }
    const read = use.reading.problems.attempt(() => readField(property, declarations, inner));
    if (!read) return [];
    const field = read.fallback ? read : { ...read, type: loosened(read.type, inner) };
    // t.object makes such a property optional, which the user's type is not.
    use.outcome.needsCast ||= field.type.kind === "optional" && !(property.flags & ts.SymbolFlags.Optional);
    return [field];
  });
}
