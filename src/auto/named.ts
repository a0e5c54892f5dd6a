import { containerOf } from "../engine/leaves/containers.js";
import { quote } from "../errors/error.js";
import { isObject } from "../json/value.js";
import { entriesOf, isTable, valuesOf } from "./tables.js";

/** How the program reaches an object: by a name of its own, or under a key of a table. */
export interface Name {
  readonly key: unknown;
  readonly table?: readonly [table: object, name: Name];
  /** It was put in its table after the constants were listed. */
  readonly isLate?: boolean;
  /** That table started empty, so it may as well be a pool that the game fills again after a load. */
  readonly isInDoubt?: boolean;
  /** Set where the name is that of a `WeakMap` or `WeakSet`, which has the object as a key. */
  readonly reason?: string;
}

/** Objects that the program can reach by a name, such as `Terrain.LAVA`, and so may compare by identity. */
export class Named extends Map<unknown, Name> {
  /** Tables of constants, to which a mod may add. */
  readonly #watched = new Map<object, [name: Name, startedEmpty: boolean]>();

  /** Also the entries of a table, such as `ITEMS.sword`, and those of a table in it. */
  note(value: unknown, name: Name, levels = 2): void {
    if (!isObject(value) || this.has(value)) return;
    this.set(value, name);
    if (levels === 0 || !isTable(value)) return;
    const table = [value, name] as const;
    for (const [key, entry] of entriesOf(value))
      if (isObject(entry)) this.note(entry, { key, table }, levels - 1);
  }

  /** `given` is the object that listed constants. A table that is or holds one, and holds only objects, is watched too. */
  watch(given: object, constants: ReadonlyMap<unknown, string>): void {
    this.#watched.set(given, [this.get(given) ?? { key: "constants" }, false]);
    for (const [table, name] of this) {
      if (!isTable(table) || (Array.isArray(table) && !table.every(isObject))) continue;
      const entries = entriesOf(table).map(([, entry]) => entry);
      const isOfConstants = [table, name.table?.[0], ...entries].some((each) => each && constants.has(each));
      if (isOfConstants && entries.every(isObject)) this.#watched.set(table, [name, entries.length === 0]);
    }
  }

  /** What the watched tables have gained. */
  late(): Named {
    const late = new Named();
    for (const [table, [name, isInDoubt]] of this.#watched) {
      if (!valuesOf(table).some((entry) => isObject(entry) && !this.has(entry))) continue;
      for (const [key, entry] of entriesOf(table))
        late.note(entry, { key, table: [table, name], isLate: true, isInDoubt }, 0);
    }
    return late;
  }
}

export function spell({ key, table }: Name): string {
  return table ? `${spell(table[1])}[${quote(isObject(key) ? "…" : key)}]` : String(key);
}

export function variableOf({ key, table }: Name): string {
  return table ? variableOf(table[1]) : String(key);
}

/** Only the user knows whether the object is state or fixed data, so both fixes are given, the likelier first. */
export function copyReason(value: object, name: Name): string {
  const variable = variableOf(name);
  const isState = !name.table && !Object.isFrozen(value) && (containerOf(value) || !variable.includes("."));
  const asState = `if it changes in play, load with into, which fills it in place, and add restored: [${quote(variable)}]`;
  const list = name.isLate
    ? "give it to addConstants, since it came after the other constants"
    : `list it in constants${name.table ? ", as { ...TABLE } does for each entry of a table" : ""}`;
  const asData = `if it never changes, ${list} (a constant's content is not saved)`;
  const fixes = isState ? [asState, asData] : [asData, asState];
  return `this is ${spell(name)}, and would come back as a copy of it; ${fixes.join("; ")}`;
}
