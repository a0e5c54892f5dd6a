import { className } from "../errors/describe.js";
import { fail } from "../errors/fault.js";
import { type Bag, setOwn } from "../json/value.js";
import type { Ctor } from "../schema/def.js";
import { findProperty } from "../schema/struct.js";
import type { ClassRecord, SourceRecord } from "./record.js";

let underConstruction: object | undefined;

/** Stands in for a parent class. What it returns becomes `this`, and so gets the child's members. */
function StandIn(): object | undefined {
  return underConstruction;
}

/**
 * Only its own constructor can give an object a class's #private members. So each class that has any, or
 * arrow functions, is constructed once, cut off from its parent and with its own code switched off.
 */
export class Blanks {
  readonly #constructed: readonly ClassRecord[];
  readonly #newTarget: Ctor;
  /** Fields that TypeScript may compile to an assignment, which would run an inherited setter. */
  readonly #shielded: readonly string[];

  /** `levels` go from the base class down, and `arrows` are the public fields that hold arrow functions. */
  constructor(
    private readonly record: SourceRecord,
    private readonly prototype: object,
    private readonly levels: readonly ClassRecord[],
    private readonly arrows: ReadonlySet<string>,
  ) {
    this.#constructed = levels.filter((level) => level.blank);
    this.#shielded = this.#constructed
      .flatMap((level) => level.fields.flatMap(([name, , hidden]) => (hidden ? [] : name)))
      .filter((name) => !arrows.has(name) && findProperty(prototype, name)?.set);
    const own = prototype.constructor;
    this.#newTarget = (own?.prototype === prototype ? own : Object.assign(() => {}, { prototype })) as Ctor;
  }

  make(saved: readonly string[], start?: object): object {
    const names = this.arrows.size > 0 ? this.#withArrows(saved) : saved;
    const [first] = this.#constructed;
    const isFromBase = !start && !first.blank?.isDerived;
    const instance: Bag = start ?? (isFromBase ? this.#construct(first) : Object.create(this.prototype));
    // A field that is defined again keeps its place, so this fixes the order of the keys.
    for (const name of names) {
      if (!(name in instance)) instance[name] = undefined;
      else if (!Object.hasOwn(instance, name) && "value" in (findProperty(this.prototype, name) ?? {}))
        setOwn(instance, name, instance[name]);
    }
    for (const name of this.#shielded)
      Object.defineProperty(instance, name, { writable: true, enumerable: true, configurable: true });
    for (const level of this.#constructed.slice(Number(isFromBase))) this.#addTo(instance, level);
    const keys = Object.keys(instance);
    if (keys.length !== names.length || keys.some((key, index) => key !== names[index])) {
      const declared = this.#constructed.flatMap((level) => level.fields.map(([name]) => name));
      for (const name of declared) if (!names.includes(name)) delete instance[name];
    }
    return instance;
  }

  #construct({ ctor, blank }: ClassRecord): object {
    this.record.blank = true;
    try {
      return Reflect.construct(ctor, blank?.args ?? [], this.#newTarget);
    } finally {
      this.record.blank = false;
    }
  }

  #addTo(instance: object, level: ClassRecord): void {
    const { ctor } = level;
    const parent = Object.getPrototypeOf(ctor);
    let made: object | undefined;
    underConstruction = instance;
    try {
      if (Reflect.setPrototypeOf(ctor, StandIn)) made = this.#construct(level);
    } finally {
      Reflect.setPrototypeOf(ctor, parent);
      underConstruction = undefined;
    }
    if (made !== instance)
      fail("invalid_value", `${className(ctor)} cannot be made without its parent's constructor`);
  }

  /** A save has no arrow functions, so each goes beside the field that it is declared next to. */
  #withArrows(saved: readonly string[]): string[] {
    const names = [...saved];
    this.levels.forEach(({ fields }, depth) => {
      let after = -1;
      fields.forEach(([name, , hidden], index) => {
        if (hidden) return;
        let at = names.indexOf(name);
        if (at < 0 && this.arrows.has(name)) {
          at = after >= 0 ? after + 1 : this.#placeBefore(names, depth, index);
          names.splice(at, 0, name);
        }
        after = Math.max(after, at);
      });
    });
    return names;
  }

  #placeBefore(names: readonly string[], depth: number, index: number): number {
    const later = this.levels.slice(depth).flatMap((level) => level.fields);
    const next = later.slice(index + 1).find(([name]) => names.includes(name));
    return next ? names.indexOf(next[0]) : names.length;
  }
}
