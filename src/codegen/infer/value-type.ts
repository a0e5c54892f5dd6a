import type { Type } from "../model/model.js";
import { JSON_TYPE, nullable, unionOf } from "../model/types.js";
import { FRACTIONAL, type Sample, SampleObject } from "./sample.js";

export interface Context {
  /** The key that the values are under. */
  readonly key: string;
  /** A related field holds fractions, so whole numbers here are chance. */
  readonly isFractional: boolean;
  objectType(object: SampleObject, depth: number): Type;
}

/** Deeper containers are data without a fixed shape, and slow the compiler down. */
export const DEEPEST_TYPE = 8;
const NON_FINITE: readonly Sample[] = ["NaN", "Infinity", "-Infinity"];
const POINT_LIST = /(coordinates|coords|points|positions|vertices|path|pairs|entries|ranges)$/i;

/** The narrowest readable type that loads all the values and writes them back as they were. */
export function valueType(values: readonly Sample[], context: Context, depth = 0): Type {
  if (depth > DEEPEST_TYPE) return JSON_TYPE;
  const strings = values.filter((value) => typeof value === "string");
  const numbers = values.filter((value) => typeof value === "number");
  const arrays = values.filter((value) => Array.isArray(value));
  const objects = values.filter((value) => value instanceof SampleObject);
  const spellsNumbers = numbers.length > 0 && strings.every((text) => NON_FINITE.includes(text));

  const options: Type[] = [];
  if (strings.length > 0 && !spellsNumbers) options.push({ kind: strings.every(isDate) ? "date" : "string" });
  if (numbers.length > 0) {
    const isWhole =
      !context.isFractional && !numbers.includes(FRACTIONAL) && !(spellsNumbers && strings.length > 0);
    options.push({ kind: isWhole ? "int" : "number" });
  }
  if (values.some((value) => typeof value === "boolean")) options.push({ kind: "boolean" });
  if (arrays.length > 0) options.push(arrayType(arrays, context, depth + 1));
  if (objects.length > 0) options.push(context.objectType(objects[0], depth + 1));

  if (options.length === 0 || options.includes(JSON_TYPE)) return JSON_TYPE;
  return values.includes(null) ? nullable(unionOf(options)) : unionOf(options);
}

/** Only the spelling that `t.date` writes, since any other would come back changed. */
function isDate(text: string): boolean {
  return /^\d{4}-.{18}Z$/.test(text) && new Date(text).toJSON() === text;
}

function arrayType(arrays: readonly Sample[][], context: Context, depth: number): Type {
  if (isTuple(arrays)) {
    const column = (index: number): Type =>
      valueType(
        arrays.map((array) => array[index]),
        context,
        depth,
      );
    return { kind: "tuple", items: arrays[0].map((_, index) => column(index)) };
  }
  const item = valueType(arrays.flat(), context, depth);
  const isGrid = item.kind === "array" && !POINT_LIST.test(context.key) && areGrids(arrays as Sample[][][]);
  return isGrid ? { kind: "grid", item: item.item } : { kind: "array", item };
}

function kindOf(value: Sample): string {
  return Array.isArray(value) ? "array" : typeof value;
}

/** Several short arrays of one length, in which the position decides the kind of value. */
function isTuple(arrays: readonly Sample[][]): boolean {
  const [first] = arrays;
  if (arrays.length < 2 || first.length > 8 || arrays.some(({ length }) => length !== first.length))
    return false;
  const columns = first.map(
    (_, index) =>
      new Set(arrays.filter((array) => array[index] !== null).map((array) => kindOf(array[index]))),
  );
  return columns.every(({ size }) => size === 1) && new Set(columns.flatMap((kinds) => [...kinds])).size > 1;
}

function areGrids(tables: readonly Sample[][][]): boolean {
  const isRectangular = tables.every((rows) => rows.every(({ length }) => length === rows[0].length));
  const cells = tables.flat(2);
  const isNarrow = tables.every((rows) => rows.length === 0 || rows[0].length <= 3);
  const holdsPoints = isNarrow && cells.includes(FRACTIONAL);
  const isTable = tables.some((rows) => rows.length > 1 && rows[0].length > 1);
  return isRectangular && isTable && !holdsPoints && !cells.some((cell) => Array.isArray(cell));
}
