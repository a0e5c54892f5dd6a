import { transformSync } from "esbuild";
import * as tagwire from "tagwire";
import { type InferOptions, infer } from "tagwire/codegen";
import { expect } from "vitest";

/** The modules that the compiler checks, in one run after the last test. */
export const modules = new Set<string>();

export const from = (text: string | Uint8Array, options?: InferOptions) =>
  infer({ name: "a.json", text }, options);

const scripts = new Map<string, string>();

/** Runs a module that imports only tagwire. */
export function run(code: string) {
  const module = { exports: {} };
  const script =
    scripts.get(code) ?? transformSync(code, { loader: "ts", format: "cjs", target: "es2022" }).code;
  scripts.set(code, script);
  new Function("module", "require", script)(module, () => tagwire);
  return module.exports as { rootSchema: tagwire.Schema<never> } & Record<string, never>;
}

const STRICT = { onLoss: "error" } as const;

export const load = (code: string, json: unknown) =>
  tagwire.parse(run(code).rootSchema, typeof json === "string" ? json : JSON.stringify(json), STRICT);

/** What a document says, whatever the order of its keys, the spelling of its numbers and the ids of its objects. */
function dataIn(text: string): string {
  const exact = text.replace(/"(?:[^"\\]|\\.)*"|[-\d][-+\d.e]*/gi, (token) =>
    /^-?\d{16,}$/.test(token) && String(Number(token)) !== token ? `"digits ${token}"` : token,
  );
  const byId = new Map();
  const root = JSON.parse(exact, (_, value) => {
    if (typeof value?.$id === "string" && /^\d+$/.test(value.$id)) byId.set(value.$id, value);
    return value;
  });
  const numbers = new Map();
  const parts = [];
  // A stack, as references make chains longer than the call stack.
  for (const pending = [root?.$objects ? root.$root : root]; pending.length > 0; ) {
    const next = pending.pop();
    const value = byId.get(next?.$ref) ?? next;
    if (typeof value !== "object" || value === null) parts.push(value);
    else if (numbers.has(value)) parts.push({ same: numbers.get(value) });
    else {
      numbers.set(value, numbers.size);
      const keys = Object.keys(value)
        .filter((key) => key !== "$id" || !byId.has(value.$id))
        .sort();
      parts.push(Array.isArray(value) ? [value.length] : { keys });
      for (const key of keys) pending.push(value[key]);
    }
  }
  return JSON.stringify(parts);
}

/** Checks that the module loads each text and writes back the same data. */
export function expectToKeep(code: string, ...samples: unknown[]): void {
  const { rootSchema } = run(code);
  for (const sample of samples) {
    const text = typeof sample === "string" ? sample : JSON.stringify(sample);
    const written = tagwire.stringify(rootSchema, tagwire.parse(rootSchema, text, STRICT), STRICT);
    expect(dataIn(written)).toBe(dataIn(text));
  }
}

/** Infers from JSON texts, and checks that the result keeps each. */
export function inferFaithfully(texts: readonly string[], options?: InferOptions): string {
  const { code } = infer(
    texts.map((text, index) => ({ name: `sample${index}.json`, text })),
    options,
  );
  expectToKeep(code, ...texts);
  return code;
}

/** As `inferFaithfully`, and the module must compile. */
export function modelOfTexts(texts: readonly string[], options?: InferOptions): string {
  const code = inferFaithfully(texts, options);
  modules.add(code);
  return code;
}

export const modelOfAll = (samples: unknown[], options?: InferOptions) =>
  modelOfTexts(
    samples.map((sample) => JSON.stringify(sample)),
    options,
  );

export const modelOf = (sample: unknown, options?: InferOptions) => modelOfAll([sample], options);
