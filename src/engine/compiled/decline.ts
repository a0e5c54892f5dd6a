/**
 * Hands the whole document to the reference engine, which has the last word on anything unusual and
 * words every refusal. When loading, this happens only before any of the user's code has run.
 */
export function decline(): never {
  throw DECLINED;
}

export const DECLINED: unique symbol = Symbol("declined");
