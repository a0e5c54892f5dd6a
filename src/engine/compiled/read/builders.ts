import { within } from "../../../errors/fault.js";
import { Pending, readUnder } from "../../graph/pending.js";
import { arraySteps, recordSteps } from "../../plan/collections.js";
import { constructorFault, type InstanceSteps } from "../../plan/construct.js";
import {
  innerPlans,
  type Plan,
  type SharedPlan,
  type StructPlan,
  type VariantsPlan,
} from "../../plan/plan.js";
import { finishStruct, readMissing } from "../../reference/read-struct.js";
import type { Reader } from "../../reference/reader.js";
import { isPlainlyBuilt } from "../known.js";
import { type Lines, literal, type Module } from "../module.js";
import { scannedMembers } from "./scan-variants.js";
import { isScanned, type Scanners } from "./scanners.js";
import { PIECE_BITS, PIECE_MASK, type Scanner } from "./tape.js";

export type Build = (reader: Reader, input: Scanner, note: unknown) => unknown;

const PARAMETERS = "reader, input, note";
const RECORD = `const tape = input.pieces[note >> ${PIECE_BITS}], at = note & ${PIECE_MASK};`;

/** Writes the functions of the second pass, which make values of notes. */
export class Builders {
  constructor(
    private readonly module: Module,
    private readonly scanners: Scanners,
  ) {}

  /** The name of the `Build` for a plan. */
  of(given: Plan): string {
    const plan = this.module.resolve(given);
    return this.module.define("build", plan, PARAMETERS, () => this.#body(plan));
  }

  /** Whether the note is the finished value. Lazy plans are followed only so far, as they may never end. */
  #isFinal(plan: Plan, lazyTurns = 1): boolean {
    if (plan.kind === "lazy") return lazyTurns > 0 && this.#isFinal(this.module.resolve(plan), lazyTurns - 1);
    const keepsNotes =
      plan.kind === "nullable"
        ? plan.empty === null
        : plan.kind === "list"
          ? plan.collection === "array"
          : ["leaf", "json", "tuple", "record"].includes(plan.kind);
    return keepsNotes && innerPlans(plan).every((inner) => this.#isFinal(inner, lazyTurns));
  }

  #call(plan: Plan, note: string): string {
    return this.#isFinal(plan) ? note : `${this.of(plan)}(reader, input, ${note})`;
  }

  #body(plan: Plan): Lines {
    const { module } = this;
    const build = (steps: unknown, parts: string): string =>
      `return reader.load.build(${module.use(steps, "steps")}, ${parts});`;
    // A container of notes is the scan's own, so its items are built in place.
    const buildItems = (item: Plan, items: string, key: string): Lines => [
      "let index = 0;",
      ...this.#guarded(
        [
          `for (; index < ${items}.length; index++) ${items}[index] = ${this.#call(item, `${items}[index]`)};`,
        ],
        key,
      ),
    ];
    if (this.#isFinal(plan)) return ["return note;"];
    if (isScanned(plan)) {
      switch (plan.kind) {
        case "nullable":
          return [`return note === null ? ${plan.empty} : ${this.#call(plan.inner, "note")};`];
        case "list":
          return [
            ...buildItems(plan.inner, "note", "index"),
            plan.collection === "array" && "if (!reader.load.hasPending) return note;",
            build(plan.steps, "note"),
          ];
        case "tuple": {
          const items = plan.items.map(
            (item, index) => `index = ${index}; note[${index}] = ${this.#call(item, `note[${index}]`)};`,
          );
          return ["let index;", ...this.#guarded(items, "index"), build(arraySteps, "note")];
        }
        case "record":
          return [
            "const keys = Object.keys(note), parts = Object.values(note);",
            ...buildItems(plan.inner, "parts", "keys[index]"),
            `return reader.load.build(${module.use(recordSteps, "recordSteps")}(keys), parts);`,
          ];
        case "convert":
        case "refine":
          return [build(plan.steps, `[${this.#call(plan.inner, "note")}]`)];
        case "shared":
          return this.#shared(plan);
        case "variants":
          return this.#variants(plan);
        case "struct":
          return this.#struct(plan);
      }
    }
    return [this.#byReference(plan)];
  }

  #byReference(plan: Plan): string {
    return `return reader.read(${this.module.use(plan, "plan")}, note);`;
  }

  #guarded(statements: readonly string[], key: string): Lines {
    const rethrow = `throw ${this.module.use(within, "within")}(error, ${key});`;
    return statements.length > 0 ? ["try {", ...statements, `} catch (error) { ${rethrow} }`] : [];
  }

  #shared(plan: SharedPlan): Lines {
    const self = this.module.use(plan, "plan");
    const inner = this.of(plan.inner);
    return [
      `if (typeof note === "number" && note >= 0) return ${inner}(reader, input, note);`,
      "const load = reader.load;",
      `if (typeof note === "string") return load.refer(note, ${self});`,
      `if (typeof note !== "number") ${this.#byReference(plan)}`,
      `const id = input.identified[~note], target = load.open(id, ${self});`,
      `return target ? load.close(target, ${inner}(reader, input, input.identified[~note + 1])) : load.refer(id, ${self});`,
    ];
  }

  #variants(plan: VariantsPlan): Lines {
    const { module } = this;
    const { layout, contentKey } = plan.variants;
    const build = (member: StructPlan): string => {
      const call = `${this.of(member)}(reader, input, note)`;
      if (layout === "internal") return `return ${call};`;
      const key = literal(contentKey ?? String(member.def.tag));
      return this.#guarded([`return ${module.use(readUnder, "readUnder")}(${call}, ${key});`], key).join(" ");
    };
    return [
      `if (typeof note !== "number") ${this.#byReference(plan)}`,
      RECORD,
      "switch (tape[at]) {",
      ...scannedMembers(module, plan).map(
        (member) => `case ${this.scanners.numberOf(member)}: ${build(member)}`,
      ),
      "}",
    ];
  }

  #struct(plan: StructPlan): Lines {
    const { module } = this;
    const { fields, def } = plan;
    const self = module.use(plan, "plan");
    const parts = `[${fields.map((_, index) => `f${index}`).join(", ")}]`;
    const foreign = plan.unknownFields === "error" ? undefined : `tape[at + ${1 + fields.length}]`;
    const built = [...fields.keys()].filter(
      (index) => fields[index].fallback || !this.#isFinal(fields[index].plan),
    );
    const steps = built.map((index) => {
      const field = fields[index];
      const missing = field.fallback
        ? `${module.use(readMissing, "missing")}(reader, ${self}.fields[${index}])`
        : "undefined";
      return `field = ${index}; f${index} = f${index} === undefined ? ${missing} : ${this.#call(field.plan, `f${index}`)};`;
    });
    const waits = built.map((index) => `f${index} instanceof ${module.use(Pending, "Pending")}`).join(" || ");
    const general = `return ${module.use(finishStruct, "finish")}(reader, ${self}, ${parts}, ${foreign});`;
    const isUnwatched =
      (plan.steps as InstanceSteps).watchesArguments &&
      `${module.use(plan.steps, "steps")}.watchedIn !== reader.load.stamp`;
    const unusual = [foreign, isUnwatched, waits && `reader.load.hasPending && (${waits})`]
      .filter(Boolean)
      .join(" || ");
    const isPlain = isPlainlyBuilt(def) && !(def.ctor && (plan.steps as InstanceSteps).hasAccessors);
    return [
      RECORD,
      `let field, value${fields.map((_, index) => `, f${index} = tape[at + ${1 + index}]`).join("")};`,
      ...this.#guarded(steps, `${self}.fields[field].key`),
      isPlain ? unusual && `if (${unusual}) ${general}` : general,
      ...(!isPlain ? [] : def.ctor ? this.#instance(plan, parts) : this.#object(plan)),
    ];
  }

  /** The case in which `InstanceSteps` would have nothing to add. In any other, they take over. */
  #instance(plan: StructPlan, parts: string): Lines {
    const { module } = this;
    const { fields, def } = plan;
    const steps = plan.steps as InstanceSteps;
    const property = (name: string): string => `value[${literal(name)}]`;
    const args = steps.args.map((index) => (index < 0 ? literal(def.tag) : `f${index}`));
    const assignments = fields.map(({ name, isArg }, index) =>
      isArg
        ? ""
        : `field = ${index}; if (f${index} !== undefined || ${property(name)} !== undefined) ${property(name)} = f${index};`,
    );
    const holds = fields.flatMap(({ name, isArg }, index) =>
      isArg ? `${property(name)} === f${index}` : [],
    );
    if (def.tagKey !== undefined) {
      const lacks = steps.sharesClass() ? "" : ` || !(${literal(def.tagKey)} in value)`;
      holds.push(`(${property(def.tagKey)} === ${literal(def.tag)}${lacks})`);
    }
    const takeOver = (from: string | number): string =>
      `return ${module.use(steps, "steps")}.takeOver(value, ${parts}, reader.load, ${from});`;
    return [
      `try { value = new ${module.use(def.ctor, "Class")}(${args.join(", ")}); }`,
      `catch (error) { throw ${module.use(constructorFault, "constructorFault")}(${module.use(plan, "plan")}.def, error); }`,
      "try {",
      ...assignments,
      `field = ${fields.length};`,
      def.afterLoad.length === 0 && `if (${holds.join(" && ") || true}) return value;`,
      `} catch { ${takeOver("field")} }`,
      takeOver(fields.length),
    ];
  }

  /** Leading fields that are always there go into one literal, which gives the object its final layout at once. */
  #object({ fields, def }: StructPlan): Lines {
    const firstLoose = fields.findIndex(
      (field) => field.optional || field.fallback || !this.#isFinal(field.plan),
    );
    const fixed = firstLoose < 0 ? fields : fields.slice(0, firstLoose);
    const entries = fixed.map(({ name }, index) => `${literal(name)}: f${index}`);
    if (def.tagKey !== undefined) entries.unshift(`${literal(def.tagKey)}: ${literal(def.tag)}`);
    return [
      `value = { ${entries.join(", ")} };`,
      ...fields.map(
        ({ name }, index) =>
          index >= fixed.length && `if (f${index} !== undefined) value[${literal(name)}] = f${index};`,
      ),
      "return value;",
    ];
  }
}
