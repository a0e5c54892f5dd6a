import { type Bag, setOwn } from "../../../json/value.js";
import { ROOT } from "../../../schema/wire.js";
import { number } from "../../leaves/scalars.js";
import type { ListPlan, Plan, StructPlan, TuplePlan } from "../../plan/plan.js";
import { CLOSE_ARRAY, CLOSE_OBJECT, COMMA, NULL, OPEN_ARRAY, OPEN_OBJECT, QUOTE } from "../bytes/codes.js";
import { readBoolean, readJson, takeNull } from "../bytes/read-json.js";
import { readFinite } from "../bytes/read-number.js";
import { readKey, readQuoted } from "../bytes/read-string.js";
import { decline } from "../decline.js";
import { hasKnownJson } from "../known.js";
import type { Lines, Module } from "../module.js";
import { SCAN_PARAMETERS, structScanner } from "./scan-struct.js";
import { scanForReference, scanRef, variantsScanner } from "./scan-variants.js";
import type { Scanner } from "./tape.js";

export type Scan = (input: Scanner, depth: number, hasIdentity: boolean, isGuess: boolean) => unknown;

/** Whether this engine reads a plan itself. The note of any other value is its JSON. */
export function isScanned(plan: Plan): boolean {
  if (plan.kind === "struct") return hasKnownJson(plan.def);
  if (plan.kind === "variants") return ["internal", "adjacent", "external"].includes(plan.variants.layout);
  if (plan.kind === "shared") return plan.isKeyed && isScanned(plan.inner);
  return ["leaf", "json", "nullable", "list", "tuple", "record", "convert", "refine"].includes(plan.kind);
}

/** Small enough for V8 to inline. It takes up to eight digits that a comma ends, and passes on the rest. */
function scanInt(input: Scanner): number {
  const { bytes, pos: start } = input;
  let p = start;
  let value = 0;
  let code = bytes[p];
  for (; code >= 0x30 && code <= 0x39; code = bytes[++p]) value = (Math.imul(value, 10) + code - 0x30) | 0;
  if (code !== COMMA || (p - start - 1) >>> 0 > 7 || (bytes[start] === 0x30 && p > start + 1))
    return scanAnyInt(input);
  input.pos = p;
  return value;
}

function scanAnyInt(input: Scanner): number {
  const value = readFinite(input);
  return Number.isSafeInteger(value) ? value : decline();
}

function scanNumber(input: Scanner): unknown {
  if (input.peek() !== QUOTE) return readFinite(input);
  const value = number.decode(readQuoted(input), input.settings);
  return typeof value === "number" ? value : decline();
}

function scanRecord(input: Scanner, depth: number, scanValue: Scan): Bag {
  const record: Bag = {};
  for (let more = input.open(OPEN_OBJECT, depth); more; more = input.more(CLOSE_OBJECT)) {
    const key = readKey(input);
    if (key === ROOT) decline();
    setOwn(record, key, scanValue(input, depth + 1, false, false));
  }
  return record;
}

const SCALARS: Partial<Record<string, (input: Scanner) => unknown>> = {
  string: readQuoted,
  int: scanInt,
  number: scanNumber,
  boolean: readBoolean,
};

/** Writes the functions of the first pass. */
export class Scanners {
  readonly #numbers = new Map<StructPlan, number>();

  constructor(private readonly module: Module) {}

  /** What a struct's records on the tape start with. */
  numberOf(plan: StructPlan): number {
    return this.#numbers.get(plan) ?? this.#numbers.set(plan, this.#numbers.size).size - 1;
  }

  /** The name of the `Scan` for a plan. */
  of(given: Plan): string {
    const { module } = this;
    const plan = module.resolve(given);
    if (!isScanned(plan)) return module.use(scanForReference, "forReference");
    if (plan.kind === "json") return module.use(readJson, "json");
    if (plan.kind === "convert" || plan.kind === "refine") {
      return module.define("scan", plan, SCAN_PARAMETERS, () => [
        `return ${this.#call(plan.inner, "depth")};`,
      ]);
    }
    const scalar = plan.kind === "leaf" && SCALARS[plan.def.kind];
    return scalar
      ? module.use(scalar, plan.def.kind)
      : module.define("scan", plan, SCAN_PARAMETERS, () => this.#body(plan));
  }

  /** An expression that scans a value and is its note. */
  #call(given: Plan, depth = "depth + 1"): string {
    const { module } = this;
    const plan = module.resolve(given);
    if (plan.kind === "leaf" && SCALARS[plan.def.kind]) return `${this.of(plan)}(input)`;
    // Only a nullable that is written out is expanded in place, as a lazy one may lead to itself.
    if (given.kind === "nullable") {
      const isNull = `input.pos + 4 <= input.end && input.view.getInt32(input.pos, true) === ${NULL}`;
      return `${isNull} ? (input.pos += 4, null) : ${module.use(takeNull, "takeNull")}(input) ? null : ${this.#call(given.inner, depth)}`;
    }
    const isRegistry = plan.kind === "shared" && plan.inner.kind === "variants" && isScanned(plan);
    return `${this.of(isRegistry ? plan.inner : plan)}(input, ${depth}, ${isRegistry}, false)`;
  }

  #body(plan: Plan): Lines {
    const { module } = this;
    switch (plan.kind) {
      case "leaf":
        return [
          `return ${module.use(plan.leaf, "leaf")}.decode(${module.use(readJson, "json")}(input, depth), input.settings);`,
        ];
      case "nullable":
        return [`return ${this.#call(plan, "depth")};`];
      case "list":
        return this.#list(plan);
      case "tuple":
        return this.#tuple(plan);
      case "record":
        return [`return ${module.use(scanRecord, "record")}(input, depth, ${this.of(plan.inner)});`];
      case "struct":
        return structScanner(module, plan, this.numberOf(plan), (each) => this.#call(each));
      case "variants":
        return variantsScanner(module, plan, (member) => this.of(member));
      case "shared":
        return [
          `return ${module.use(scanRef, "ref")}(input, depth) ?? ${this.of(plan.inner)}(input, depth, true, false);`,
        ];
      default:
        return [module.decline];
    }
  }

  /** Pairs and triples become literals: an array grown by `push` has room for 17 items. */
  #list(plan: ListPlan): Lines {
    return [
      `if (!input.open(${OPEN_ARRAY}, depth)) return [];`,
      "let first, second, third, items;",
      "for (let count = 0; ; count++) {",
      `const item = ${this.#call(plan.inner)};`,
      "if (count > 3) items.push(item);",
      "else if (count === 0) first = item;",
      "else if (count === 1) second = item;",
      "else if (count === 2) third = item;",
      "else items = [first, second, third, item];",
      `if (!input.more(${CLOSE_ARRAY})) return items ?? (count === 1 ? [first, second] : count === 0 ? [first] : [first, second, third]);`,
      "}",
    ];
  }

  #tuple({ items }: TuplePlan): Lines {
    return [
      `if (input.open(${OPEN_ARRAY}, depth) !== ${items.length > 0}) ${this.module.decline}`,
      ...items.map(
        (item, index) =>
          `const item${index} = ${this.#call(item)}; input.expect(${index + 1 < items.length ? COMMA : CLOSE_ARRAY});`,
      ),
      `return [${items.map((_, index) => `item${index}`).join(", ")}];`,
    ];
  }
}
