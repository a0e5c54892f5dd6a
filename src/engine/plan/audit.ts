import { type PathKey, quote } from "../../errors/error.js";
import { fail } from "../../errors/fault.js";
import { suggest } from "../../errors/suggest.js";
import { type Bag, isObject } from "../../json/value.js";
import { declaresProperty } from "../../schema/class-source.js";
import { type FieldDef, peel, type StructDef, type Variants } from "../../schema/def.js";
import { findProperty, isGetterOnly } from "../../schema/struct.js";
import { isStatic } from "./alike.js";
import { canCopy } from "./locked.js";
import { isReadOnly } from "./read-only.js";

/** What an audit may ask of the save that runs it. */
export interface SaveState {
  /** Differs from that of every other save. */
  readonly stamp: object;
  /** `key` is below the object that is being written. */
  lose(about: object, topic: string, reason: () => string, key?: PathKey): void;
}

/** Finds what loading would not bring back of a value with fields. Both engines save through it. */
export class Audit {
  /** The names that the last value had, in order, where they are known to be fine. */
  readonly order: (string | undefined)[] = [];
  /** The save that last had a first look at this class. */
  stamp: object | undefined;
  readonly #known: Set<string | undefined>;
  /** What the member above this one saves is state, even if it is a function. */
  #parentFields: readonly FieldDef[] | undefined;

  /** `allowsMore` is for a value that is expected to have properties that are not listed. */
  constructor(
    private readonly def: StructDef,
    private readonly variants: Variants | undefined,
    readonly allowsMore: boolean,
  ) {
    this.#known = new Set([...def.fields.map(({ name }) => name), ...def.ignored, def.tagKey]);
  }

  check(value: object, save: SaveState): void {
    if (this.stamp !== save.stamp) {
      this.stamp = save.stamp;
      this.#checkFirst(value as Bag, save);
    }
    if (this.allowsMore) return;
    const { order } = this;
    let at = 0;
    for (const name in value) {
      if (name !== order[at]) order[at] = this.#checkName(value as Bag, name, save);
      at++;
    }
  }

  /** Gives the name if it is fine whatever its value. */
  #checkName(value: Bag, name: string, save: SaveState): string | undefined {
    if (this.#known.has(name)) return name;
    if (this.def.ctor) this.#checkUnlisted(value, name, save);
    else if (value[name] !== undefined) {
      const names = this.def.fields.map((field) => field.name);
      const fix = suggest(name, names, '; list it, or set unknownFields: "ignore"');
      fail("unknown_field", `property ${quote(name)} is not in the schema and would be lost${fix}`, name);
    }
    return undefined;
  }

  #checkUnlisted(instance: object, name: string | symbol, save: SaveState): void {
    const { ctor, label, construct } = this.def;
    const property = Object.getOwnPropertyDescriptor(instance, name);
    if (!property || !ctor) return;
    const isData = "value" in property;
    // The constructor makes functions again, and a getter alone holds nothing.
    const isRemade =
      (isData ? typeof property.value === "function" : !(property.set && property.enumerable)) &&
      !this.#parentFields?.some((field) => field.name === name);
    if (isRemade && construct) return;
    const key = String(name);
    save.lose(
      ctor,
      key,
      () => `property ${quote(name)} of ${label} is not saved; ${this.#fixFor(name, isRemade)}`,
      key,
    );
  }

  #fixFor(name: string | symbol, isRemade: boolean): string {
    if (typeof name === "symbol") return "give it a string as its key, or set partial: true";
    if (isRemade)
      return "no constructor runs to make it, so use a method, or make it in afterLoad and mark it t.ignore";
    const parent = this.#parentMember();
    const isListed = parent?.fields.some((field) => field.name === name) || parent?.ignored.includes(name);
    return parent && isListed
      ? this.#useBranch(parent)
      : "list it in fields or privateFields, or mark it t.ignore";
  }

  #useBranch({ label }: StructDef): string {
    return `a member takes nothing from another member, so move the options of ${label} to .branch(${label}, …) and register ${this.def.label} there`;
  }

  /** The nearest class above this one that is a member of the same registry. */
  #parentMember(): StructDef | undefined {
    for (let at = this.def.ctor?.prototype; at && this.variants; ) {
      at = Object.getPrototypeOf(at);
      const [member] = this.variants.byPrototype.get(at) ?? [];
      if (member) return member;
    }
    return undefined;
  }

  /** What would be too slow to ask of every instance, and is the same for all as a rule. */
  #checkFirst(value: Bag, save: SaveState): void {
    const { def } = this;
    const { ctor, label, afterLoad, tagKey } = def;
    for (const { topic, reason } of def.warnings) save.lose(ctor ?? def, topic, () => reason);
    if (!ctor) return;

    const parent = this.#parentMember();
    this.#parentFields = parent?.fields;
    if (parent && parent.afterLoad.length > afterLoad.length) {
      save.lose(
        ctor,
        "afterLoad",
        () => `the afterLoad of ${parent.label} does not run for ${label}; ${this.#useBranch(parent)}`,
      );
    }
    for (const [prototype, branch] of this.variants?.branches ?? []) {
      // A hot reload makes a new branch, so a member is known to be in one by its depth.
      const isOutside =
        Object.prototype.isPrototypeOf.call(prototype, value) &&
        def.versions.length <= branch.versions.length;
      if (
        !isOutside ||
        (branch.afterLoad.length <= afterLoad.length &&
          !branch.versions[branch.versions.length - 1]?.steps.length)
      )
        continue;
      save.lose(
        ctor,
        "branch",
        () =>
          `the hooks and migrations of the branch ${branch.label} do not run for ${label}; register it in that branch`,
      );
    }
    if (def.methods) return;

    for (const name of this.allowsMore ? [] : Reflect.ownKeys(value)) {
      const { enumerable, set } = Object.getOwnPropertyDescriptor(value, name) as PropertyDescriptor;
      // `for in` finds the ordinary ones. A hidden symbol is some library's bookkeeping.
      const isMissed = typeof name === "symbol" ? enumerable : !enumerable && !this.#known.has(name);
      if (isMissed && !set) this.#checkUnlisted(value, name, save);
    }
    for (const field of def.fields) {
      if (!def.args.includes(field.name) && isReadOnly(value, field.name))
        this.#checkReadOnly(value, field, save);
    }
    if (!def.construct && tagKey !== undefined && Object.hasOwn(value, tagKey) && !this.#getsTag(tagKey)) {
      const reason = `property ${quote(tagKey)} of ${label} would not come back, as the class does not declare it`;
      save.lose(ctor, tagKey, () => `${reason}; declare it in the class`, tagKey);
    }
  }

  #getsTag(tagKey: string): boolean {
    const prototype = this.def.ctor?.prototype;
    const sharesClass = (this.variants?.byPrototype.get(prototype)?.length ?? 0) > 1;
    return (
      sharesClass || findProperty(prototype, tagKey) !== undefined || declaresProperty(prototype, tagKey)
    );
  }

  /** Loading fills an object in place, and copies an instance that its constructor froze. Nothing else helps. */
  #checkReadOnly(instance: Bag, { name, def }: FieldDef, save: SaveState): void {
    const { ctor, label, construct } = this.def;
    const held = instance[name];
    const isSteady = construct && isObject(held) && held === instance[name];
    const isFilled =
      isSteady && !Object.isFrozen(held) && !isStatic(held) && peel(def, true).core.kind !== "constant";
    if (isGetterOnly(instance, name) && !isSteady) {
      if (held === null || held === undefined) return;
      fail(
        "invalid_value",
        `loading could not assign ${quote(name)}, which has no setter; add one, put it in args, or use t.ignore`,
        name,
      );
    }
    const isCopied =
      !Object.isExtensible(instance) && !isGetterOnly(instance, name) && canCopy(instance, this.def);
    if (isFilled || !construct || isCopied) return;
    const reason = `property ${quote(name)} of ${label} is read-only, so the save loads only if the constructor gives it the same value`;
    save.lose(ctor as object, name, () => `${reason}; put it in args, or mark it t.ignore`, name);
  }
}
