import type { ts as TS } from "ts-morph";
import { shorten } from "../../errors/error.js";
import type { Field, Type } from "../model/model.js";
import { JSON_TYPE, named } from "../model/types.js";
import { propertiesOf, readField } from "./read-field.js";
import { readUnion } from "./read-union.js";
import type { Use } from "./reading.js";
import { enumOf, exportOf, isFromLibrary, isTagwire, literalOf, nodeOf, refuse } from "./symbols.js";

const TYPED_ARRAY = /^((Int|Uint)(8|16|32)|Uint8Clamped|Float(32|64)|Big(Int|Uint)64)Array$/;
const CONTAINER = /^(Array|(Weak)?(Map|Set)|Date|RegExp)$/;
/** An unnamed generic type can grow at each level and never repeat. */
const DEEPEST_INLINE = 32;

export function unsupported(type: TS.Type, use: Use, why = "cannot be saved"): never {
  const shown = shorten(use.reading.program.checker.typeToString(type), 60);
  return refuse(
    `${use.subject} holds ${shown}, which ${why}; add @converter with a schema for it, or @ignore`,
    use.node,
  );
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

  const [frozen] =
    type.aliasSymbol?.name === "Readonly" && isFromLibrary(type.aliasSymbol)
      ? (type.aliasTypeArguments ?? [])
      : [];
  if (frozen) return readType(frozen, use);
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
  const refer = (symbol: TS.Symbol, args: readonly TS.Type[] = []): Type =>
    named(
      use.reading.declare(symbol),
      args.map((each) => readType(each, use)),
    );

  const owner = enumOf(program, type);
  if (owner && !exportOf(program, owner)) use.outcome.needsCast = true;
  else if (owner && type.symbol === owner) return refer(owner);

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
      if (!isInstance || isFromLibrary(symbol))
        return unsupported(type, use, isInstance ? "is a library's class" : undefined);
      // A registry's type cannot say which of its members fit the arguments.
      use.outcome.needsCast ||=
        args.length > 0 && catalog.descendantsOf(symbol).length + catalog.ancestorsOf(symbol).length > 0;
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

function readBuiltIn(type: TS.Type, use: Use): Type | undefined {
  const { ts, checker } = use.reading.program;
  const items = (count?: number): Type[] =>
    checker
      .getTypeArguments(type as TS.TypeReference)
      .slice(0, count)
      .map((each) => readType(each, use));
  if (checker.isTupleType(type)) {
    const { elementFlags } = (type as TS.TupleTypeReference).target;
    if (elementFlags.some((flags) => flags !== ts.ElementFlags.Required))
      unsupported(type, use, "has no fixed length");
    return { kind: "tuple", items: items(elementFlags.length) };
  }
  const { symbol } = type;
  if (isTagwire(symbol, "LinkedList")) return { kind: "linkedList", item: items(1)[0] };
  const name = symbol && isFromLibrary(symbol) ? symbol.name.replace(/^Readonly/, "") : "";
  if (name === "Date") return { kind: "date" };
  if (name === "Array" || name === "Set")
    return { kind: name === "Set" ? "set" : "array", item: items(1)[0] };
  if (name === "Map") return { kind: "map", items: items(2) };
  return TYPED_ARRAY.test(name) ? { kind: "typedArray", name, wire: "base64" } : undefined;
}

function readObject(type: TS.Type, use: Use): Type {
  const { ts, checker } = use.reading.program;
  const properties = propertiesOf(use.reading.program, type);
  const hasBehaviour =
    type.getCallSignatures().length + type.getConstructSignatures().length > 0 ||
    properties.some(({ flags }) => flags & ts.SymbolFlags.Method) ||
    (type.isIntersection() && type.types.some(({ symbol }) => symbol && symbol.flags & ts.SymbolFlags.Class));
  if (hasBehaviour) return unsupported(type, use, "is not plain data");
  const [index, ...more] = checker.getIndexInfosOfType(type);
  if (!index) return { kind: "object", fields: plainFields(properties, use) };
  if (properties.length + more.length > 0)
    unsupported(type, use, "mixes an index signature with other members");
  use.outcome.needsCast ||= !(index.keyType.flags & (ts.TypeFlags.String | ts.TypeFlags.Number));
  return { kind: "record", item: readType(index.type, use) };
}

/** The fields of a plain object, which has no room for a property that is left out. */
export function plainFields(properties: readonly TS.Symbol[], use: Use): Field[] {
  const { ts } = use.reading.program;
  return properties.flatMap((property) => {
    const node = property.declarations?.find((each) => !isFromLibrary(property) && each) ?? use.node;
    const subject = `${use.subject}.${property.name}`;
    const field = use.reading.problems.attempt(
      () =>
        readField(property, property.declarations ?? [], { ...use, subject, node }) ??
        refuse(
          `${subject} is part of a plain object, which is saved whole; remove @ignore, or use a class`,
          node,
        ),
    );
    if (!field) return [];
    // t.object makes such a property optional, which the user's type is not.
    use.outcome.needsCast ||= field.type.kind === "optional" && !(property.flags & ts.SymbolFlags.Optional);
    return field;
  });
}
