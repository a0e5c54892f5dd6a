import { call, toError } from "../errors/fault.js";

/** Runs the user's code, so that whatever it throws arrives as the cause of a `callback_failed`. */
export function callOrThrow<T>(role: string, callback: () => T): T {
  try {
    return call(role, () => callback());
  } catch (fault) {
    throw toError(fault);
  }
}
