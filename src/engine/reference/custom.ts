import type { StructPlan } from "../plan/plan.js";
import type { CustomReading, Reader } from "./reader.js";
import type { CustomWriting } from "./writer.js";

/** How a custom plan walks its values. Identity, limits, paths and linking stay the engine's work. */
export interface CustomWalk extends CustomReading, CustomWriting {
  /** Reads an object in this plan's own form into a class that now has fields, or gives undefined. */
  readInto?(reader: Reader, struct: StructPlan, json: Record<string, unknown>): unknown;
}
