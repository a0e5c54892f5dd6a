import type { PathKey } from "../../errors/error.js";
import { fail, within, wrongType } from "../../errors/fault.js";
import { lenientMatch } from "../../errors/suggest.js";
import { checkScalar, copyJson } from "../../json/copy.js";
import { isPlain, type JsonObject, without } from "../../json/value.js";
import type { Migration, Variants } from "../../schema/def.js";
import { type Recipe, readUnder } from "../graph/pending.js";
import type { Rules } from "../leaves/leaf.js";
import { arrayRecipe, asArray, asTuple, recordRecipe } from "../plan/collections.js";
import { takesRefs } from "../plan/compatible.js";
import type { Plan, SharedPlan, StructPlan, UnionPlan } from "../plan/plan.js";
import { type Kept, refOf } from "./kept.js";
import { Load, TrialLoad } from "./load.js";
import { migrate } from "./migrate.js";
import { readStruct } from "./read-struct.js";
import { readVariant } from "./read-variant.js";
import { Chooser, faultOf, type Trial } from "./union.js";

/** What the trials of one load share with it, so that nothing is worked out twice. */
interface Memory {
  readonly choosers: Chooser[];
  readonly migrated: Map<StructPlan, Map<JsonObject, JsonObject>>;
}

/** A part that the compiled engine has checked and builds itself. */
export interface Drafted {
  readonly kind: "drafted";
  build(reader: Reader, draft: unknown): unknown;
}

/** Walks plain JSON beside a plan. Values that wait for a reference are left to the load's linking. */
export class Reader {
  readonly load: Load;
  /** The document's outermost object, the only one that may carry `$schema`. */
  root: unknown;

  #memory: Memory | undefined;

  /** A trial only asks whether JSON fits: it runs no constructor or converter, and claims no id. */
  constructor(
    rules: Rules,
    readonly isTrial = false,
  ) {
    this.load = isTrial ? new TrialLoad(rules) : new Load(rules);
  }

  read(plan: Plan | Drafted, json: unknown, hasIdentity = false): unknown {
    const { load } = this;
    const before = load.waiting;
    switch (plan.kind) {
      case "drafted":
        return plan.build(this, json);
      case "leaf":
        return plan.leaf.decode(json, load.rules);
      case "json":
        return copyJson(json, checkScalar);
      case "nullable":
        return json === null || json === plan.empty ? plan.empty : this.read(plan.inner, json);
      case "shared":
        return this.#shared(plan, json);
      case "struct":
        return readStruct(this, plan, json, hasIdentity);
      case "variants":
        return readVariant(this, plan, json, hasIdentity);
      case "list":
        return load.build(plan.recipe, this.#parts(asArray(json), plan.inner), before);
      case "tuple":
        return load.build(arrayRecipe, this.#parts(asTuple(json, plan.items.length), plan.items), before);
      case "record": {
        if (!isPlain(json)) return wrongType("an object", json);
        const keys = Object.keys(json);
        return load.build(recordRecipe(keys), this.#parts(Object.values(json), plan.inner, keys), before);
      }
      case "union":
        return this.#union(plan, json);
      case "convert":
        return this.buildWithUserCode(plan.recipe, [this.read(plan.inner, json)], before);
      case "refine":
        return load.build(plan.recipe, [this.read(plan.inner, json)], before);
      case "lazy":
        return this.read(plan.resolve(), json);
    }
  }

  /** Which option of a union loads this JSON. */
  choose(union: UnionPlan, json: unknown): number {
    const { rules } = this.load;
    this.#memory ??= { choosers: [], migrated: new Map() };
    const memory = this.#memory;
    const mode = Number(rules.lenient);
    memory.choosers[mode] ??= new Chooser(this.#trial(false), rules.lenient ? this.#trial(true) : undefined);
    return memory.choosers[mode].choose(union, json);
  }

  /** In a trial, stands for a value that only user code could give. No refinement is run on it. */
  unknownValue(): undefined {
    this.load.waiting++;
    return undefined;
  }

  buildWithUserCode(recipe: Recipe, parts: unknown[], waitingBefore: number): unknown {
    return this.isTrial ? this.unknownValue() : this.load.build(recipe, parts, waitingBefore);
  }

  under(key: PathKey, read: () => unknown): unknown {
    try {
      return readUnder(read(), key);
    } catch (thrown) {
      throw within(thrown, key);
    }
  }

  isEditorHint(json: JsonObject, key: string): boolean {
    return key === "$schema" && json === this.root;
  }

  /** Leaves foreign members unread and, given a store, keeps them for the next save. */
  passOver(foreign: JsonObject, owner: unknown, store: WeakMap<object, Kept> | undefined): void {
    this.load.passOver(foreign);
    if (store) this.load.keep(store, owner, copyJson(foreign, checkScalar));
  }

  /** The object with the keys of its tag and content spelled as the registry spells them. */
  respell(json: JsonObject, { tagKey, contentKey }: Variants): JsonObject {
    let result = json;
    for (const key of [tagKey, contentKey]) {
      const found = key !== undefined && !Object.hasOwn(json, key) && lenientMatch(key, Object.keys(json));
      if (found) result = { ...without(result, found), [key]: json[found] };
    }
    if (json === this.root) this.root = result;
    return result;
  }

  readMigrated(
    plan: StructPlan,
    json: JsonObject,
    steps: [string, Migration][],
    read: (json: JsonObject) => unknown,
  ): unknown {
    const { load, root } = this;
    const { offRecord } = load;
    const known = this.#memory?.migrated.get(plan) ?? (this.isTrial ? new Map() : undefined);
    const migrated = known?.get(json) ?? migrate(plan, json, steps);
    if (known && this.isTrial) this.#memory?.migrated.set(plan, known.set(json, migrated));
    // The original stays searchable: a step may drop the field in which a shared object was written.
    load.passOver(Object.values(json));
    if (json === root) this.root = migrated;
    load.offRecord = true;
    const value = read(migrated);
    load.offRecord = offRecord;
    return value;
  }

  #trial(lenient: boolean): Trial {
    const rules = { ...this.load.rules, lenient };
    return (option, subject) => {
      const reader = new Reader(rules, true);
      reader.root = this.root;
      reader.#memory = this.#memory;
      return faultOf(() => reader.read(option, subject));
    };
  }

  #parts(items: readonly unknown[], plans: Plan | readonly Plan[], keys?: readonly string[]): unknown[] {
    // A copy has the exact size, where an array grown by `push` has room for 17 items.
    const parts = [...items];
    const each = Array.isArray(plans);
    let index = 0;
    try {
      for (; index < parts.length; index++)
        parts[index] = this.read(each ? plans[index] : plans, parts[index]);
    } catch (thrown) {
      throw within(thrown, keys?.[index] ?? index);
    }
    return parts;
  }

  #shared(plan: SharedPlan, json: unknown): unknown {
    if (!isPlain(json)) return this.read(plan.inner, json);
    const { load } = this;
    if (json.$ref !== undefined) {
      const ref =
        refOf(json) ?? fail("wrong_ref", "a $ref is a string, and the only key of its object", "$ref");
      return load.refer(ref, plan);
    }
    const id = json.$id;
    if (id === undefined) return this.#sharedContent(plan, json);
    if (typeof id !== "string") return this.under("$id", () => wrongType("a string", id));
    const slot = load.open(id, plan);
    return slot ? load.close(slot, this.#sharedContent(plan, json)) : load.refer(id, plan);
  }

  #sharedContent({ inner, isKeyed }: SharedPlan, json: JsonObject): unknown {
    if (isKeyed) return this.read(inner, json, true);
    if (json.$value === undefined)
      return this.read(inner, json.$id === undefined ? json : without(json, "$id"));
    const [stray] = Object.keys(without(json, "$id", "$value"));
    if (stray !== undefined) fail("unknown_field", "only $id may stand beside $value", stray);
    return this.under("$value", () => this.read(inner, json.$value));
  }

  #union(union: UnionPlan, json: unknown): unknown {
    const option = union.options[this.choose(union, json)];
    if (this.isTrial) return this.unknownValue();
    // Only its target can tell which option a reference belongs to.
    const isOpen =
      isPlain(json) &&
      json.$ref !== undefined &&
      takesRefs(option) &&
      union.options.filter(takesRefs).length > 1;
    const ref = isOpen ? refOf(json) : undefined;
    return ref === undefined ? this.read(option, json) : this.load.refer(ref, union);
  }
}
