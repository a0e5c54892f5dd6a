import { knownToAllCopies } from "./copies.js";
import { className, describe } from "./describe.js";
import { type ErrorCode, type PathKey, shorten, TagwireError } from "./error.js";

/**
 * A refusal on its way out of an engine. Each level adds its key as the stack unwinds, so paths cost
 * nothing on success. It is no `Error`: unions try and drop many, and stack traces are slow.
 */
export class Fault {
  /** Innermost key first. */
  readonly trail: PathKey[] = [];

  constructor(
    readonly code: ErrorCode,
    readonly reason: string,
    readonly cause?: unknown,
  ) {}
}
knownToAllCopies(Fault, "Fault");

export function fail(code: ErrorCode, reason: string, key?: PathKey): never {
  throw within(new Fault(code, reason), key);
}

export function wrongType(expected: string, got: unknown, fix = ""): never {
  return fail("wrong_type", `expected ${expected}, got ${describe(got)}${fix}`);
}

export function refuseSubclass(value: object): never {
  const name = className(Object.getPrototypeOf(value)?.constructor);
  return fail("wrong_type", `${name} would come back as its parent class; save it with t.convert`);
}

export function limitReason(what: string, limit: string, value: number): string {
  return `${what} exceeds the limit of ${value}; raise limits.${limit} if this is intended`;
}

/** Puts a fault at the end of a path that starts at the root. */
export function below(path: readonly PathKey[], thrown: unknown): unknown {
  for (let at = path.length - 1; at >= 0; at--) within(thrown, path[at]);
  return thrown;
}

export function within(thrown: unknown, key: PathKey | undefined): unknown {
  if (thrown instanceof Fault && key !== undefined) thrown.trail.push(key);
  return thrown;
}

/** Also one of another realm, as Node's own errors are under Jest. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === "[object Error]";
}

export function callbackFault(role: string, cause: unknown, fix = ""): Fault {
  const said = isError(cause) ? shorten(String(cause.message), 200) : describe(cause);
  return new Fault("callback_failed", `${role} threw: ${said}${fix}`, cause);
}

/** Runs the user's code, so that whatever it throws arrives as a cause. */
export function call<A, R>(role: string, callback: (argument: A) => R, argument?: A): R {
  try {
    return callback(argument as A);
  } catch (cause) {
    throw callbackFault(role, cause);
  }
}

/** What the caller sees of anything thrown inside an operation. */
export function toError(thrown: unknown, prefix: readonly PathKey[] = []): TagwireError {
  if (thrown instanceof TagwireError) return thrown;
  if (thrown instanceof Fault) {
    const path = prefix.concat(thrown.trail.reverse());
    return new TagwireError(thrown.code, thrown.reason, { path, cause: thrown.cause });
  }
  // The stack, a string or a Set is full. Firefox has its own class for the first.
  if (isError(thrown) && (thrown.name === "RangeError" || thrown.name === "InternalError")) {
    const reason = "the data is too deep or too large for this runtime; split it or lower the limits";
    return new TagwireError("limit_exceeded", reason, { cause: thrown });
  }
  // Proxies and overridden iterators are user code that the engines do not call on purpose.
  return toError(callbackFault("reading the value", thrown), prefix);
}
