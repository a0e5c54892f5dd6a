import { type Bag, setOwn } from "../../../json/value.js";
import { number } from "../../leaves/scalars.js";
import { type ListPlan, type Plan, type StructPlan, type TuplePlan, unwrapLazy } from "../../plan/plan.js";
import { CLOSE_ARRAY, CLOSE_OBJECT, COMMA, NULL, OPEN_ARRAY, OPEN_OBJECT, QUOTE } from "../bytes/codes.js";
import { readBoolean, readJson, takeNull } from "../bytes/read-json.js";
import { readFinite } from "../bytes/read-number.js";
import { readKey, readQuoted } from "../bytes/read-string.js";
import { decline } from "../decline.js";
import { Source } from "../source.js";
import { perObject, Unit } from "../unit.js";
import { compileBuilder } from "./emit-build.js";
import { compileStructScanner, type EmitScan, SCAN_SIGNATURE } from "./emit-struct.js";
import type { Scan, Scanner } from "./scan.js";
import { scanForReference, scanRef, variantScanner } from "./variants.js";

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
  return input.peek() === QUOTE ? number.decode(readQuoted(input), input.rules) : readFinite(input);
}

const SCALARS: Partial<Record<string, Scan>> = {
  string: readQuoted,
  int: scanInt,
  number: scanNumber,
  boolean: readBoolean,
};

export const scannerOf: (plan: Plan) => Unit<Scan> = perObject((plan) => new Unit(() => createScanner(plan)));

const emit: EmitScan = (source, given) => {
  const plan = unwrapLazy(given);
  const scalar = plan.kind === "leaf" && SCALARS[plan.def.kind];
  if (scalar) return `${source.use(scalar, plan.def.kind)}(input)`;
  if (plan.kind === "nullable") {
    const isNull = `input.pos + 4 <= input.end && input.view.getInt32(input.pos, true) === ${NULL}`;
    return `${isNull} ? (input.pos += 4, null) : ${source.use(takeNull, "takeNull")}(input) ? null : ${emit(source, plan.inner)}`;
  }
  const isRegistry = plan.kind === "shared" && plan.inner.kind === "variants";
  return `${source.use(scannerOf(isRegistry ? plan.inner : plan), plan.kind)}.run(input, depth + 1, ${isRegistry}, false)`;
};

function createScanner(given: Plan): Scan {
  const plan = unwrapLazy(given);
  switch (plan.kind) {
    case "leaf":
      return (
        SCALARS[plan.def.kind] ?? ((input, depth) => plan.leaf.decode(readJson(input, depth), input.rules))
      );
    case "json":
      return readJson;
    case "list":
      return compileList(plan);
    case "tuple":
      return compileTuple(plan);
    case "union":
      return scanForReference;
    case "struct":
      return compileStructScanner(plan, new Unit(() => compileBuilder(plan)), emit);
    case "variants":
      return variantScanner(plan, scannerOf as (member: StructPlan) => Unit<Scan>);
  }
  const inner = scannerOf(plan.inner);
  switch (plan.kind) {
    case "shared":
      if (plan.inner.kind === "variants") return (input, depth) => inner.run(input, depth, true);
      return plan.isKeyed
        ? (input, depth) => scanRef(input, depth) ?? inner.run(input, depth, true)
        : scanForReference;
    case "nullable":
      return (input, depth) => (takeNull(input) ? null : inner.run(input, depth, false));
    case "record":
      return (input, depth) => scanRecord(input, depth, inner);
    default:
      return (input, depth) => inner.run(input, depth, false);
  }
}

function scanRecord(input: Scanner, depth: number, values: Unit<Scan>): Bag {
  const record: Bag = {};
  for (let more = input.open(OPEN_OBJECT, depth); more; more = input.more(CLOSE_OBJECT)) {
    const key = readKey(input);
    if (key === "$root") decline();
    setOwn(record, key, values.run(input, depth + 1, false));
  }
  return record;
}

/** Pairs and triples become literals: an array grown by `push` has room for 17 items. */
function compileList(plan: ListPlan): Scan {
  const source = new Source();
  const item = emit(source, plan.inner);
  const more = `input.more(${CLOSE_ARRAY})`;
  return source.compile(SCAN_SIGNATURE, [
    `if (!input.open(${OPEN_ARRAY}, depth)) return [];`,
    "let first, second, third, items;",
    "for (let count = 0; ; count++) {",
    `const item = ${item};`,
    "if (count > 3) items.push(item);",
    "else if (count === 0) first = item;",
    "else if (count === 1) second = item;",
    "else if (count === 2) third = item;",
    "else items = [first, second, third, item];",
    `if (!${more}) return items ?? (count === 1 ? [first, second] : count === 0 ? [first] : [first, second, third]);`,
    "}",
  ]);
}

function compileTuple({ items }: TuplePlan): Scan {
  const source = new Source();
  return source.compile(SCAN_SIGNATURE, [
    `if (input.open(${OPEN_ARRAY}, depth) !== ${items.length > 0}) ${source.use(decline, "decline")}();`,
    ...items.map(
      (item, index) =>
        `const item${index} = ${emit(source, item)}; input.expect(${index + 1 < items.length ? COMMA : CLOSE_ARRAY});`,
    ),
    `return [${items.map((_, index) => `item${index}`).join(", ")}];`,
  ]);
}
