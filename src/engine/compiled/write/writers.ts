import { isPlain } from "../../../json/value.js";
import { HOIST_DEPTH } from "../../../schema/wire.js";
import { asTuple } from "../../plan/collections.js";
import { memberFor } from "../../plan/members.js";
import type {
  LeafPlan,
  ListPlan,
  Plan,
  SharedPlan,
  StructPlan,
  TuplePlan,
  VariantsPlan,
} from "../../plan/plan.js";
import { plainJson } from "../../reference/encode.js";
import { keptBesideTag } from "../../reference/kept.js";
import { COMMA, OPEN_ARRAY } from "../bytes/codes.js";
import { decline } from "../decline.js";
import { hasKnownJson } from "../known.js";
import { compiledOnce, keyText, type Lines, literal, type Module, storeText } from "../module.js";
import type { Save, Write } from "./save.js";
import {
  notNull,
  writeBoolean,
  writeInt,
  writeJson,
  writeNull,
  writeNumber,
  writeRecord,
  writeString,
} from "./values.js";
import { reordersKeys, structWriter } from "./write-struct.js";

const PARAMETERS = "out, value, p, depth, neededBy";

const SCALARS: Partial<Record<string, Write>> = {
  string: writeString,
  int: writeInt,
  number: writeNumber,
  boolean: writeBoolean,
};
/** Up to this many members, comparing with each beats a table. */
const SMALL_ENUM = 12;

/** The root's writer, and the plans with identity by the indexes that the code gives them. */
export const writerOf: (plan: Plan) => [write: Write, plans: SharedPlan[]] = compiledOnce((module, plan) => {
  const writers = new Writers(module);
  return `[${writers.of(plan)}, ${module.use(writers.sharedPlans, "plans")}]`;
});

class Writers {
  readonly sharedPlans: SharedPlan[] = [];

  constructor(private readonly module: Module) {}

  /** The name of the `Write` for a plan. */
  of(given: Plan): string {
    const plan = this.module.resolve(given);
    const scalar = plan.kind === "leaf" && SCALARS[plan.def.kind];
    return scalar
      ? this.module.use(scalar, plan.def.kind)
      : this.module.define("write", plan, PARAMETERS, () => this.#body(plan));
  }

  /** An expression that writes `item` one level down. */
  #item(plan: Plan, neededBy: string): string {
    return `${this.of(plan)}(out, item, p, depth + 1, ${neededBy})`;
  }

  #body(plan: Plan): Lines {
    const { module } = this;
    const inner = (value = "value"): string =>
      `${this.of((plan as ListPlan).inner)}(out, ${value}, p, depth, neededBy)`;
    switch (plan.kind) {
      case "leaf":
        return this.#leaf(plan);
      case "json":
        return [`return ${module.use(writeJson, "json")}(out, value, p, depth);`];
      case "nullable":
        return [
          `return value === ${plan.empty} ? ${module.use(writeNull, "writeNull")}(out, p) : ${module.use(notNull, "notNull")}(out, p, ${inner()});`,
        ];
      case "list":
      case "tuple":
        return this.#array(plan);
      case "record":
        return [`return ${module.use(writeRecord, "record")}(${PARAMETERS}, ${this.of(plan.inner)});`];
      case "struct":
        if (!hasKnownJson(plan.def)) break;
        return structWriter(module, plan, (each, neededBy) => this.#item(each, neededBy));
      case "variants":
        return this.#variants(plan);
      case "shared":
        return this.#shared(plan);
      case "convert":
        return [
          `const moved = out.moved.length; p = ${inner(`${module.use(plan, "plan")}.encode(value, out.settings)`)};`,
          // This deep, the converter may be making new instances round a cycle.
          `if (out.moved.length > moved) ${module.decline}`,
          "return p;",
        ];
      case "refine":
        return [`p = ${inner()}; ${module.use(plan, "plan")}.check(value); return p;`];
      case "custom":
        return [module.decline];
    }
    return [`return ${module.use(handOff, "handOff")}(${module.use(plan, "plan")}, out, value, p, depth);`];
  }

  #leaf({ def, leaf }: LeafPlan): Lines {
    const { module } = this;
    if (def.kind !== "enum" || def.values.length > SMALL_ENUM) {
      return [
        `return ${module.use(writeJson, "json")}(out, ${module.use(leaf, "leaf")}.encode(value, out.settings), p, depth);`,
      ];
    }
    const cases = def.values.map((value, index) => {
      const spelled = typeof value === "number" ? module.use(value, "member") : literal(value);
      return `if (value === ${spelled}) {\n${storeText(JSON.stringify(def.wires[index]))}\nreturn p; }`;
    });
    return ["let view;", ...cases, module.decline];
  }

  #array(plan: ListPlan | TuplePlan): Lines {
    const { module } = this;
    const writeItem = (item: Plan, index: string | number): string =>
      `item = items[${index}]; p = out.byte(p, ${COMMA}); p = ${this.#item(item, "neededBy")};`;
    const isList = plan.kind === "list";
    return [
      `const items = ${module.use(isList ? plan.items : asTuple, "itemsOf")}(value${isList ? "" : `, ${plan.items.length}`});`,
      "const start = p; let item;",
      `if (depth >= out.maxDepth) ${module.decline}`,
      ...(isList
        ? [
            `for (let index = 0, { length } = items; index < length; index++) { ${writeItem(plan.inner, "index")} }`,
          ]
        : plan.items.map(writeItem)),
      `return out.close(start, p, ${OPEN_ARRAY});`,
    ];
  }

  #shared(plan: SharedPlan): Lines {
    const { module } = this;
    const { inner } = plan;
    if (!plan.isKeyed && !(plan.isClass && !plan.values)) return [module.decline];
    const index = this.sharedPlans.push(plan) - 1;
    return [
      `if (typeof value !== "object" || value === null) ${module.decline}`,
      `const number = out.meet(value, p, neededBy, ${index});`,
      `if (number < 0) return out.refer(value, p, neededBy, ${index});`,
      `if (depth >= ${HOIST_DEPTH}) return out.move(${this.of(inner)}, value, p, number, ${index});`,
      // A `$value` wrapper would be counted around an array.
      `return ${this.of(inner)}(out, value, p, depth${inner.kind === "variants" && !plan.isKeyed ? " + 1" : ""}, number);`,
    ];
  }

  /** The class's own writer checks the prototype and the tag, so `constructor` is only a guess. */
  #variants(plan: VariantsPlan): Lines {
    const { module } = this;
    const { base, byPrototype } = plan.variants;
    const members = module.membersOf(plan);
    const call = (member: StructPlan): string => `return ${this.#member(plan, member)}(${PARAMETERS});`;
    const byClass = members.filter(
      ({ def }) => byPrototype.get(def.ctor?.prototype)?.length === 1 && hasKnownJson(def),
    );
    return [
      base && "switch (value?.constructor) {",
      ...byClass.map((member) => `case ${module.use(member.def.ctor, "Class")}: ${call(member)}`),
      base && "}",
      `switch (${module.use(memberFor, "memberFor")}(${module.use(plan, "plan")}, value).def.tag) {`,
      ...members.map((member) => `case ${literal(member.def.tag)}: ${call(member)}`),
      "}",
      module.decline,
    ];
  }

  /** A member with what its layout puts around it. */
  #member({ variants }: VariantsPlan, member: StructPlan): string {
    const { module } = this;
    const { layout, tagKey, contentKey } = variants;
    if (layout === "internal") return this.of(member);
    return module.define("wrap", member, PARAMETERS, () => {
      const tag = JSON.stringify(member.def.tag);
      const key = contentKey ?? String(member.def.tag);
      if (layout !== "array" && reordersKeys([tagKey, key])) return [module.decline];
      const before = (layout === "adjacent" ? keyText(tagKey) + tag : "") + keyText(key);
      return [
        "let view;",
        layout === "adjacent" && `if (${module.use(keptBesideTag, "kept")}.has(value)) ${module.decline}`,
        storeText(layout === "array" ? `[${tag},` : `{${before.slice(1)}`),
        `p = ${this.of(member)}(out, value, p, depth + 1, neededBy);`,
        storeText(layout === "array" ? "]" : "}"),
        "return p;",
      ];
    });
  }
}

/** Lets the reference engine give the JSON of one value. */
function handOff(plan: Plan, out: Save, value: unknown, p: number, depth: number): number {
  const json = plainJson(plan, value, out.settings, depth);
  if (json === undefined || (plan.kind === "struct" && isPlain(json) && reordersKeys(Object.keys(json))))
    decline();
  return writeJson(out, json, p, depth);
}
