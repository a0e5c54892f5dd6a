import type { Objection } from "./def.js";

/** The part of Standard Schema 1 (standardschema.dev) that tagwire reads from other libraries. */
export interface StandardSchema<Input = unknown> {
  readonly "~standard": {
    readonly version: 1;
    readonly validate: (value: unknown) => StandardResult<unknown> | Promise<StandardResult<unknown>>;
    readonly types?: { readonly input: Input } | undefined;
  };
}

export type StandardResult<T> =
  { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly StandardIssue[] };

export interface StandardIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** Only the verdict is used: a transformed output could not be saved again. */
export function standardObjection(schema: StandardSchema, value: unknown): Objection | undefined {
  const result = schema["~standard"].validate(value);
  if (result instanceof Promise) {
    result.catch(() => undefined);
    throw new Error("the Standard Schema is asynchronous; use a synchronous one");
  }
  if (!result.issues) return undefined;
  const { message = "rejected", path = [] } = result.issues[0] ?? {};
  const keys = path.map((step) => (typeof step === "object" ? step.key : step));
  return { message, path: keys.map((key) => (typeof key === "symbol" ? String(key) : key)) };
}
