import type { ts as TS } from "ts-morph";
import type { Literal, Type } from "../model/model.js";
import { JSON_TYPE, nullable, unionOf } from "../model/types.js";
import { constantsIn } from "./read-constants.js";
import { propertiesOf } from "./read-field.js";
import { plainFields, readType } from "./read-type.js";
import type { Use } from "./reading.js";
import { enumOf, exportOf, isTagwire, literalOf } from "./symbols.js";

export function readUnion(union: TS.UnionType, use: Use): Type {
  const { ts, checker } = use.reading.program;
  const has = (flags: TS.TypeFlags): boolean => union.types.some((each) => each.flags & flags);
  const members = union.types.filter(({ flags }) => !(flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)));
  let type: Type;
  if (members.length === 0) type = { kind: "literals", values: [{ value: null }] };
  else if (members.length === union.types.length) type = readOptions(members, use);
  else if (holdsAllJson(members, use)) type = JSON_TYPE;
  else {
    // Going through the compiler keeps the name in `Direction | null`.
    const isOpen = members.some(({ flags }) => flags & ts.TypeFlags.TypeParameter);
    const inner = isOpen ? readOptions(members, use) : readType(checker.getNonNullableType(union), use);
    type = has(ts.TypeFlags.Null) ? nullable(inner) : inner;
  }
  return has(ts.TypeFlags.Undefined) ? { kind: "optional", item: type } : type;
}

function holdsAllJson(members: readonly TS.Type[], { reading }: Use): boolean {
  const { checker } = reading.program;
  const isJsonArray = (type: TS.Type): boolean =>
    checker.isArrayType(type) &&
    isTagwire(checker.getTypeArguments(type as TS.TypeReference)[0].aliasSymbol, "Json");
  return members.some(isJsonArray) && members.some(({ aliasSymbol }) => isTagwire(aliasSymbol, "JsonObject"));
}

function readOptions(members: readonly TS.Type[], use: Use): Type {
  const { program } = use.reading;
  const literals: Literal[] = [];
  const others: TS.Type[] = [];
  for (const member of inWrittenOrder(members, use)) {
    const literal = literalOf(program, member);
    const owner = enumOf(program, member);
    use.outcome.needsCast ||= owner !== undefined && !exportOf(program, owner);
    if (literal) literals.push(literal);
    else others.push(member);
  }
  const hasBoolean = literals.filter(({ value }) => typeof value === "boolean").length === 2;
  const values = literals.filter(({ value }) => !hasBoolean || typeof value !== "boolean");
  const objects = others.filter((each) => isPlainObject(each, use));
  const tagged = objects.length > 1 ? readTagged(objects, use) : undefined;
  const options = others
    .filter((each) => !tagged || !objects.includes(each))
    .map((each) => readType(each, use))
    .flatMap((each) => (each.kind === "union" ? each.items : each));
  return unionOf([
    ...(tagged ? constantsIn(objects, use) : []),
    ...(values.length > 0 ? [{ kind: "literals", values } as const] : []),
    // t.number also loads the string "NaN", so a string gets the first look.
    ...options.filter(({ kind }) => kind === "string"),
    ...options.filter(({ kind }) => kind !== "string"),
    ...(hasBoolean ? [{ kind: "boolean" } as const] : []),
    ...(tagged ? [tagged] : []),
  ]);
}

/** The compiler's own order depends on what else it has seen, which would make the output drift. */
function inWrittenOrder(members: readonly TS.Type[], { reading, node }: Use): TS.Type[] {
  const written = node.getText().replaceAll("'", '"');
  const ranked = members.map((member) => {
    const text = reading.program.checker.typeToString(member);
    const at = written.indexOf(text);
    return { member, text, at: at < 0 ? written.length : at };
  });
  return ranked.sort((a, b) => a.at - b.at || (a.text < b.text ? -1 : 1)).map(({ member }) => member);
}

function isPlainObject(type: TS.Type, { reading }: Use): boolean {
  const { ts } = reading.program;
  const { symbol } = type;
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return false;
  if (symbol && (symbol.flags & ts.SymbolFlags.Class || reading.catalog.implementersOf(symbol).length > 0))
    return false;
  const isWrittenAsClass = symbol && reading.catalog.asksForClass(symbol);
  return !isWrittenAsClass && type.getProperties().every(({ flags }) => !(flags & ts.SymbolFlags.Method));
}

/** Plain objects that each have another string under one key. */
function readTagged(objects: readonly TS.Type[], use: Use): Type | undefined {
  const { program } = use.reading;
  // Variants are written out, so one that is already being read has to go by its name.
  if (objects.some((each) => use.inlining.has(each))) return undefined;
  const tagsUnder = (key: string): string[] =>
    objects.flatMap((object) => {
      const property = object.getProperty(key);
      const type = property && program.checker.getTypeOfSymbol(property);
      return type?.isStringLiteral() && !enumOf(program, type) ? type.value : [];
    });
  const tagKey = propertiesOf(program, objects[0]).find(
    ({ name }) => new Set(tagsUnder(name)).size === objects.length,
  )?.name;
  if (tagKey === undefined) return undefined;
  const variants = tagsUnder(tagKey).map((tag, index) => {
    const properties = propertiesOf(program, objects[index]).filter(({ name }) => name !== tagKey);
    return {
      tag,
      fields: plainFields(properties, { ...use, inlining: new Set([...use.inlining, objects[index]]) }),
    };
  });
  const tagged: Type = { kind: "tagged", tagKey, variants };
  use.reading.sites.set(tagged, use);
  return tagged;
}
