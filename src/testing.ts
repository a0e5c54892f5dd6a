export { checkLock } from "./testing/lock/check-lock.js";
export { type BreakingChange, breakingChanges, type LockOptions, lockOf } from "./testing/lock/lock.js";
export type { Difference } from "./testing/verify/findings.js";
export { type VerifyOptions, verify } from "./testing/verify/verify.js";
