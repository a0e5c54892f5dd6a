import { quote } from "../../errors/error.js";
import { toError } from "../../errors/fault.js";
import { resolveLimits } from "../../json/limits.js";
import { inFile } from "../../json/locate.js";
import { positionAt } from "../../json/position.js";
import { scan } from "../../json/scan.js";
import type { Hierarchy } from "../model/model.js";

/** JSON as inference sees it. Only the kind of a number matters, unless it is an integer. */
export type Sample = null | boolean | number | bigint | string | Sample[] | SampleObject;

/** Stands for each number that is not spelled as an integer, such as 1.0. */
export const FRACTIONAL: number = 0.5;

/** Where an object was first met. */
export interface Site {
  readonly parent: SampleObject | undefined;
  /** The key of the field that holds it; for the value of a record, that of the record. */
  readonly key: string;
  /** How many arrays and records lie between that field and the object. */
  readonly nesting: number;
}

/** What an object's JSON stands for. Objects of different forms never have one type. */
export type Form =
  | { readonly kind: "plain" }
  /** A member of a registry. `tagKey` is the entry that has its tag. */
  | { readonly kind: "tagged"; readonly tagKey: string; readonly wrapping?: Wrapping }
  /** A list under `$values`. */
  | { readonly kind: "values"; readonly tagKey?: string; readonly tag?: string }
  /** A record with a tag among its entries. */
  | { readonly kind: "dictionary"; readonly tagKey: string; readonly tag: string };

/** Where a tag stands that is not among the fields. */
export type Wrapping = Partial<Pick<Hierarchy, "tagKey" | "content" | "layout">>;

export const PLAIN: Form = { kind: "plain" };

export function formId({ form }: SampleObject): string {
  return form === PLAIN ? "" : JSON.stringify(form);
}

export class SampleObject {
  entries = new Map<string, Sample>();
  site: Site = { parent: undefined, key: "", nesting: 0 };
  /** What a save's own markers said about it. */
  version = 1;
  baseVersion = 1;
  isShared = false;
  isReferredTo = false;
  form: Form = PLAIN;
  /** The key that was its group's tag when the objects were last grouped. */
  knownTagKey: string | undefined;
  /** The array around it, if that is a string and this object. */
  pair: [string, SampleObject] | undefined;

  /** `order` counts objects as they appear in the samples. */
  constructor(readonly order: number) {}

  get isVersioned(): boolean {
    return this.version > 1 || this.baseVersion > 1;
  }
}

export interface SampleDocument {
  readonly root: Sample;
  readonly objects: readonly SampleObject[];
}

/** Reads documents, keeping what `JSON.parse` would lose: how numbers are spelled, and the order of keys. */
export class SampleReader {
  #count = 0;

  constructor(readonly warnings: string[]) {}

  read(text: string, file: string): SampleDocument {
    const top: Sample[] = [];
    const open: (Sample[] | SampleObject)[] = [top];
    const objects: SampleObject[] = [];
    let key = "";
    let lossy: [source: string, offset: number] | undefined;
    try {
      scan(text, resolveLimits().depth, (token, start, end) => {
        const source = text.slice(start, end);
        if (token === "close") notePair(open.pop());
        else if (token === "key") key = JSON.parse(source);
        else if (token !== "comment") {
          const value =
            token === "scalar" ? scalar(source) : source === "[" ? [] : new SampleObject(this.#count++);
          if (value === FRACTIONAL && isLossy(source)) lossy ??= [source, start];
          const parent = open[open.length - 1];
          if (Array.isArray(parent)) parent.push(value);
          else parent.entries.set(key, value);
          if (value instanceof SampleObject) objects.push(value);
          if (value && typeof value === "object") open.push(value);
        }
      });
    } catch (thrown) {
      throw inFile(toError(thrown), file);
    }
    if (lossy) {
      const fault = `the number ${quote(lossy[0])} will not be written back as it is`;
      this.warnings.push(`${file}:${positionAt(text, lossy[1]).line}: ${fault}; put it in quotes to keep it`);
    }
    if (typeof top[0] === "string" && /^\s*(\{\s*"|\[\s*[[{"\d])/.test(top[0])) {
      this.warnings.push(`${file}: the JSON was stringified twice, so it is one string; stringify it once`);
    }
    return { root: top[0], objects };
  }
}

function scalar(source: string): Sample {
  if (/^["tfn]/.test(source)) return JSON.parse(source);
  if (!/^-?\d+$/.test(source)) return FRACTIONAL;
  return Number.isSafeInteger(Number(source)) ? Number(source) : BigInt(source);
}

/** Whether it overflows, or has more digits than a double does. */
function isLossy(source: string): boolean {
  const value = Number(source);
  if (!Number.isFinite(value)) return true;
  const digitsOf = (text: string): string => text.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "");
  // Programs print a double's fraction in up to 17 digits, and do not all choose the same last one.
  const mostDigits = /\.0+$/.test(source) ? 15 : 17;
  const digits = source.length > mostDigits ? digitsOf(source) : "";
  return digits.length > mostDigits && digitsOf(value.toPrecision(Math.min(digits.length, 100))) !== digits;
}

function notePair(value: Sample | undefined): void {
  if (!Array.isArray(value) || value.length !== 2) return;
  if (typeof value[0] === "string" && value[1] instanceof SampleObject)
    value[1].pair = value as [string, SampleObject];
}

/** Such as "number", "object" or "array". */
export function kindOf(value: Sample): string {
  return Array.isArray(value) ? "array" : typeof value === "bigint" ? "number" : typeof value;
}

/** The entries of an object, less the tag of a list or dictionary. */
export function contentOf({ entries, form }: SampleObject): Iterable<[string, Sample]> {
  const isContainer = form.kind === "values" || form.kind === "dictionary";
  return isContainer ? [...entries].filter(([key]) => key !== form.tagKey) : entries;
}

/** Changes, in place, each value in the roots and the objects. */
export function replaceValues(
  roots: Sample[],
  objects: Iterable<SampleObject>,
  replacement: (value: Sample) => Sample,
): void {
  const replaced = (old: Sample): Sample => {
    const value = replacement(old);
    if (Array.isArray(value)) for (const [index, item] of value.entries()) value[index] = replaced(item);
    return value;
  };
  for (const [index, root] of roots.entries()) roots[index] = replaced(root);
  for (const { entries } of objects) for (const [key, value] of entries) entries.set(key, replaced(value));
}

/** Visits a value or, for an array, everything in it that is not an array. */
export function eachLeaf(value: Sample, visit: (leaf: Sample, nesting: number) => void, nesting = 0): void {
  if (!Array.isArray(value)) visit(value, nesting);
  else for (const item of value) eachLeaf(item, visit, nesting + 1);
}

/** The objects that are among the values, or in arrays among them. */
export function objectsIn(values: readonly Sample[]): SampleObject[] {
  const objects: SampleObject[] = [];
  for (const value of values) eachLeaf(value, (leaf) => leaf instanceof SampleObject && objects.push(leaf));
  return objects;
}

/** The values that these objects have under a key. */
export function valuesAt(objects: readonly SampleObject[], key: string): Sample[] {
  return objects.map(({ entries }) => entries.get(key)).filter((value) => value !== undefined);
}

export function groupedBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
