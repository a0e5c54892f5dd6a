import { utf8 } from "../../json/encoding.js";
import type { StructDef, Variants } from "../../schema/def.js";
import { membersOf } from "../../schema/variants.js";
import { admits } from "../plan/members.js";
import type { Plan, StructPlan, VariantsPlan } from "../plan/plan.js";
import { decline } from "./decline.js";
import { instantiate } from "./instantiate.js";

export type Lines = readonly (string | false | undefined)[];

/** A generic schema can make new plans without end. Past this many `t.lazy`, the rest is not compiled. */
const MAX_LAZY_PLANS = 2000;

/** The only way for a key, tag or other text of the user's to enter generated code, other than as bytes. */
export function literal(value: string | number | boolean | null | undefined): string {
  // JSON leaves two characters as they are that would end a comment's line.
  return (JSON.stringify(value) ?? "undefined").replace(
    /[\u2028\u2029]/g,
    (end) => `\\u${end.charCodeAt(0).toString(16)}`,
  );
}

/** The generated functions for one schema, which call each other directly, and the values that they use. */
export class Module {
  readonly #values = new Map<unknown, string>();
  readonly #functions = new Map<string, Map<object, string>>();
  readonly #unwritten: [signature: string, body: () => Lines][] = [];
  readonly #revisions = new Map<Variants, number>();
  readonly #resolved = new Map<Plan, Plan | undefined>();

  /** A statement that hands the document over. */
  readonly decline: string = `${this.use(decline, "decline")}();`;

  /** The name under which the code sees a value. `hint` is ours, never the user's. */
  use(value: unknown, hint: string): string {
    if (!this.#values.has(value)) this.#values.set(value, `${hint}_${this.#values.size}`);
    return this.#values.get(value) as string;
  }

  /** The name of the function that does `job` for `subject`. Its body is written later, so schemas may be recursive. */
  define(job: string, subject: object, parameters: string, body: () => Lines): string {
    const names = this.#functions.get(job) ?? new Map<object, string>();
    this.#functions.set(job, names);
    if (!names.has(subject)) {
      names.set(subject, `${job}${names.size}`);
      this.#unwritten.push([`${names.get(subject)}(${parameters})`, body]);
    }
    return names.get(subject) as string;
  }

  /** What a lazy plan leads to, or that plan itself where it has to be left to the reference engine. */
  resolve(plan: Plan): Plan {
    if (plan.kind !== "lazy") return plan;
    if (!this.#resolved.has(plan)) {
      this.#resolved.set(plan, this.#resolved.size < MAX_LAZY_PLANS ? ifPlannable(plan.resolve) : undefined);
    }
    const target = this.#resolved.get(plan);
    return target ? this.resolve(target) : plan;
  }

  membersOf(plan: VariantsPlan): StructPlan[] {
    this.#revisions.set(plan.variants, plan.variants.revision);
    const planned = (member: StructDef): StructPlan | never[] => ifPlannable(() => plan.member(member)) ?? [];
    return membersOf(plan.variants)
      .filter((member) => admits(plan, member))
      .flatMap(planned);
  }

  /** Gives the value of `result`, an expression, and a test of whether no registry has changed since. */
  compile<T>(result: string): Compiled<T> {
    const functions: string[] = [];
    for (const [signature, body] of this.#unwritten) {
      functions.push(`function ${signature} {\n${body().filter(Boolean).join("\n")}\n}`);
    }
    const code = `const [${[...this.#values.values()].join(", ")}] = values;\n${functions.join("\n")}\nreturn ${result};`;
    const revisions = [...this.#revisions];
    return {
      code: instantiate(code, [...this.#values.keys()]) as T,
      isCurrent: () => revisions.every(([variants, revision]) => variants.revision === revision),
    };
  }
}

interface Compiled<T> {
  readonly code: T;
  isCurrent(): boolean;
}

/** Remembers the code for each schema, until one of its registries changes. */
export function compiledOnce<T>(generate: (module: Module, plan: Plan) => string): (plan: Plan) => T {
  const known = new WeakMap<Plan, Compiled<T>>();
  return (plan) => {
    let compiled = known.get(plan);
    if (!compiled?.isCurrent()) {
      const module = new Module();
      compiled = module.compile<T>(generate(module, plan));
      known.set(plan, compiled);
    }
    return compiled.code;
  };
}

/**
 * Planning runs the user's `t.lazy` and naming functions, for parts that a document may never use. If one
 * throws, the reference engine meets the same error when it is needed.
 */
function ifPlannable<T>(plan: () => T): T | undefined {
  try {
    return plan();
  } catch {
    return undefined;
  }
}

let encoded = new Uint8Array(0);

/** Valid until the next call. */
export function bytesOf(text: string): DataView {
  if (3 * text.length > encoded.length) encoded = new Uint8Array(3 * text.length + 256);
  return new DataView(encoded.buffer, 0, utf8.encodeInto(text, encoded).written);
}

/**
 * Constant text in pieces of eight bytes where it is long enough, else four or one; the last piece
 * overlaps. Eight bytes of JSON text are never a NaN or a zero, so doubles store and compare them exactly.
 */
function piecesOf(text: string): [pieces: [type: string, at: number, value: number][], length: number] {
  const view = bytesOf(text);
  const length = view.byteLength;
  const type = length >= 8 ? "Float64" : length >= 4 ? "Int32" : "Uint8";
  const size = length >= 8 ? 8 : length >= 4 ? 4 : 1;
  const pieces: [string, number, number][] = [];
  for (let start = 0; start < length; start += size) {
    const at = Math.min(start, length - size);
    pieces.push([type, at, view[`get${type}`](at, true)]);
  }
  return [pieces, length];
}

/** A line that appends constant text at `p`. */
export function storeText(text: string): string {
  const [pieces, length] = piecesOf(text);
  const stores = pieces.map(([type, at, value]) => `view.set${type}(p + ${at}, ${value}, true);`);
  return `if (p + ${length} > out.capacity) out.grow(p + ${length}); view = out.view; ${stores.join(" ")} p += ${length}; // ${literal(text)}`;
}

/** A line that moves the input past constant text, or else runs `otherwise`, which must jump. */
export function expectText(text: string, otherwise: string): string {
  const [pieces, length] = piecesOf(text);
  const misses = pieces.map(([type, at, value]) => `view.get${type}(p + ${at}, true) !== ${value}`);
  return `p = input.pos; if (p + ${length} > input.end || ${misses.join(" || ")}) { ${otherwise} } input.pos = p + ${length}; // ${literal(text)}`;
}

/** A key with the comma before it and the colon after it. */
export function keyText(key: string): string {
  return `,${JSON.stringify(key)}:`;
}

/** The tag and the version markers that stand before a struct's fields, each with a comma before it. */
export function headText({ inlineTagKey, markers, def }: StructPlan): string {
  const entries = inlineTagKey === undefined ? markers : [[inlineTagKey, def.tag] as const, ...markers];
  return entries.map(([key, value]) => keyText(key) + JSON.stringify(value)).join("");
}
