import { quote } from "../../errors/error.js";
import type { Type } from "../model/model.js";
import { type Place, problem } from "../model/problems.js";
import { JSON_TYPE, nullable, unionOf } from "../model/types.js";
import { DECLARED_MARK, SCALAR_NAMES, TYPED_LISTS, WRAPPER_NAMES } from "./format.js";

const TOKEN = /"(?:[^"\\]|\\.)*"|[<>,?]|[^\s<>,?"]+|"/g;
const SYNONYMS = new Map([
  ["num", "double"],
  ["Object", "dynamic"],
]);

function keyOf<K extends string>(table: Readonly<Record<K, string>>, name: string): K | undefined {
  return (Object.keys(table) as K[]).find((key) => table[key] === name);
}

/** Reads a type such as `Map<String, List<Tile?>>`. `declared` gives the user's type of a name, if there is one. */
export function parseType(
  text: string,
  declared: (name: string, items: Type[], isBuiltIn: boolean) => Type | undefined,
  place: Place,
): Type {
  const tokens = text.match(TOKEN) ?? [];
  let at = 0;
  const malformed = (): never => {
    throw problem(`${quote(text)} is not a type; write one such as int, String? or List<Name>`, place);
  };
  const takes = (token: string): boolean => tokens[at] === token && ++at > 0;
  const argumentsOf = <T>(read: () => T): T[] => {
    const items: T[] = [];
    if (!takes("<") || takes(">")) return items;
    do items.push(read());
    while (takes(","));
    return takes(">") ? items : malformed();
  };
  const value = (): { value: string | number | boolean | null } => {
    try {
      return { value: JSON.parse(tokens[at++]) };
    } catch {
      return malformed();
    }
  };
  const bare = (): Type => {
    const name = tokens[at++] ?? malformed();
    if (/^[<>,?"]/.test(name)) malformed();
    if (name === "Literal" && tokens[at] === "<") return { kind: "literals", values: argumentsOf(value) };
    if (name === "Base64" && tokens[at] === "<")
      return typedList(argumentsOf(() => tokens[at++])[0], "base64") ?? malformed();
    const items = argumentsOf(type);
    if (name.startsWith(DECLARED_MARK)) return declared(name.slice(1), items, false) ?? malformed();
    const known = builtIn(SYNONYMS.get(name) ?? name, items);
    return declared(name, items, known !== undefined) ?? known ?? malformed();
  };
  const type = (): Type => {
    const inner = bare();
    return takes("?") ? nullable(inner) : inner;
  };
  const result = type();
  return at === tokens.length ? result : malformed();
}

function typedList(list: string, wire: "base64" | "numbers"): Type | undefined {
  const name = [...TYPED_LISTS].find(([, each]) => each === list)?.[0];
  // As JSON numbers, 64-bit integers are exact only while they fit a double.
  if (wire === "numbers" && name?.startsWith("Big")) return { kind: "array", item: { kind: "int" } };
  return name ? { kind: "typedArray", name, wire } : undefined;
}

function builtIn(name: string, items: Type[]): Type | undefined {
  const [scalar, wrapper] = [keyOf(SCALAR_NAMES, name), keyOf(WRAPPER_NAMES, name)];
  if (wrapper) return items.length > 1 ? undefined : { kind: wrapper, item: items[0] ?? JSON_TYPE };
  // Whatever the type of a map's keys, JSON has them as strings.
  if (name === "Map")
    return items.length === 2 || items.length === 0
      ? { kind: "record", item: items[1] ?? JSON_TYPE }
      : undefined;
  if (name === "Pairs") return items.length === 2 ? { kind: "map", items } : undefined;
  if (name === "Tuple") return { kind: "tuple", items };
  if (name === "Union") return items.length > 0 ? unionOf(items) : undefined;
  if (items.length > 0) return undefined;
  return scalar ? { kind: scalar } : typedList(name, "numbers");
}
