import { Fault } from "../../errors/fault.js";

export const DECLINED: unique symbol = Symbol.for("tagwire.declined");

/**
 * Hands the whole document to the reference engine, which has the last word on anything unusual and
 * words every refusal. When loading, this happens only before any of the user's code has run.
 */
export function decline(): never {
  throw DECLINED;
}

/** A refusal by a rule that both engines share is a way to decline too. Any other exception is passed on. */
export function unlessDeclined<T>(run: () => T): T | typeof DECLINED {
  try {
    return run();
  } catch (thrown) {
    if (thrown === DECLINED || thrown instanceof Fault) return DECLINED;
    throw thrown;
  }
}
