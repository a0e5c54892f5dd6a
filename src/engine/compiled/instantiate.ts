let generated = 0;
let allowed: boolean | undefined;

/** The one place where text becomes code. */
export function instantiate(code: string, values: readonly unknown[]): unknown {
  // Equal sources would share one set of type feedback in V8, and slow each other down.
  return new Function("values", `"use strict"; // ${generated++}\n${code}`)(values);
}

/** Asked once, so that a Content-Security-Policy sees a single attempt. */
export function mayGenerateCode(): boolean {
  try {
    allowed ??= instantiate("return true;", []) === true;
  } catch {
    allowed = false;
  }
  return allowed;
}
