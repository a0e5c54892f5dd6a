export type { Difference } from "./testing/verify/findings.js";
export { type VerifyOptions, verify } from "./testing/verify/verify.js";
