import { quote } from "../../errors/error.js";
import { toError } from "../../errors/fault.js";
import { resolveLimits } from "../../json/limits.js";
import { inFile } from "../../json/locate.js";
import { positionAt } from "../../json/position.js";
import { scan } from "../../json/scan.js";

/** JSON as inference sees it. Only the kind of a number matters, unless it is an integer. */
export type Sample = null | boolean | number | string | Sample[] | SampleObject;

/** Stands for each number that is not spelled as a safe integer, such as 1.0. */
export const FRACTIONAL: number = 0.5;

/** Where an object was first met. */
export interface Site {
  readonly parent: SampleObject | undefined;
  /** The key of the field that holds it; for the value of a record, that of the record. */
  readonly key: string;
  /** How many arrays and records lie between that field and the object. */
  readonly nesting: number;
}

export class SampleObject {
  entries = new Map<string, Sample>();
  site: Site = { parent: undefined, key: "", nesting: 0 };
  /** What a save's own markers said about it. */
  version = 1;
  baseVersion = 1;
  isShared = false;

  /** `order` counts objects as they appear in the samples. */
  constructor(readonly order: number) {}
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
        if (token === "close") open.pop();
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
  return /^-?\d+$/.test(source) && Number.isSafeInteger(Number(source)) ? Number(source) : FRACTIONAL;
}

function isLossy(number: string): boolean {
  return !Number.isFinite(Number(number)) || (/^-?\d+$/.test(number) && String(Number(number)) !== number);
}

/** Visits a value or, for an array, everything in it that is not an array. */
export function eachLeaf(value: Sample, visit: (leaf: Sample, nesting: number) => void, nesting = 0): void {
  if (!Array.isArray(value)) visit(value, nesting);
  else for (const item of value) eachLeaf(item, visit, nesting + 1);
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
