import type { Type } from "../model/model.js";
import { JSON_TYPE, nullable, unionOf } from "../model/types.js";
import { FRACTIONAL, kindOf, type Sample, SampleObject } from "./sample.js";
import { qualifiedName } from "./tag-names.js";

export interface Context {
  /** The key that the values are under. */
  readonly key: string;
  /** A related field holds fractions, so whole numbers here are chance. */
  readonly isFractional: boolean;
  /** The values pass through plain JSON, which has no `bigint`. */
  readonly isEscaped: boolean;
  /** A type for each form among the objects. `besideArrays` says that the field holds arrays too. */
  objectTypes(objects: readonly SampleObject[], depth: number, besideArrays: boolean): Type[];
  /** Told of the values that become plain JSON. */
  giveUp(values: readonly Sample[]): Type;
}

/** Deeper containers are data without a fixed shape, and slow the compiler down. */
export const DEEPEST_TYPE = 8;
const NON_FINITE: readonly Sample[] = ["NaN", "Infinity", "-Infinity"];
const POINT_LIST = /(coordinates|coords|points|positions|vertices|path|pairs|entries|ranges)$/i;

/** The narrowest readable type that loads all the values and writes them back as they were. */
export function valueType(values: readonly Sample[], context: Context, depth = 0): Type {
  if (depth > DEEPEST_TYPE) return context.giveUp(values);
  const strings = values.filter((value) => typeof value === "string");
  const numbers = values.filter((value) => typeof value === "number" || typeof value === "bigint");
  const arrays = values.filter((value) => Array.isArray(value));
  const objects = values.filter((value) => value instanceof SampleObject);
  const spellsNumbers = numbers.length > 0 && strings.every((text) => NON_FINITE.includes(text));

  const options: Type[] = [];
  if (strings.length > 0 && !spellsNumbers) options.push({ kind: strings.every(isDate) ? "date" : "string" });
  if (numbers.length > 0) {
    const hasFraction = numbers.includes(FRACTIONAL) || (spellsNumbers && strings.length > 0);
    options.push(...numberTypes(numbers, hasFraction, context));
  }
  if (values.some((value) => typeof value === "boolean")) options.push({ kind: "boolean" });
  const list = arrays.length > 0 ? [arrayType(arrays, context, depth + 1)] : [];
  const held = context.objectTypes(objects, depth + 1, arrays.length > 0);
  // A list might take ["Cat",{…}] for one of its own.
  const hasPairs = objects.some(({ form }) => form.kind === "tagged" && form.wrapping?.layout === "array");
  options.push(...(hasPairs ? [...held, ...list] : [...list, ...held]));

  if (options.length === 0 || options.includes(JSON_TYPE)) return context.giveUp(values);
  return values.includes(null) ? nullable(unionOf(options)) : unionOf(options);
}

function numberTypes(numbers: readonly (number | bigint)[], hasFraction: boolean, context: Context): Type[] {
  const long = numbers.filter((value) => typeof value === "bigint");
  if (long.length > 0 && context.isEscaped) return [{ kind: "number" }];
  if (!hasFraction) return [{ kind: long.length > 0 ? "int64" : context.isFractional ? "number" : "int" }];
  const areDoubles = long.every((value) => String(Number(value)) === String(value));
  return areDoubles ? [{ kind: "number" }] : [{ kind: "int64" }, { kind: "number" }];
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

/** Short arrays of one length, in which the position decides the kind of value. One is enough if it starts with a class's name. */
function isTuple(arrays: readonly Sample[][]): boolean {
  const [first] = arrays;
  const isEnough = arrays.length > 1 || (first.length === 2 && qualifiedName(first[0]) !== undefined);
  if (!isEnough || first.length > 8 || arrays.some(({ length }) => length !== first.length)) return false;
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
