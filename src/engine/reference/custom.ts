import type { CustomPlan, StructPlan } from "../plan/plan.js";
import type { Reader } from "./reader.js";
import type { Writer } from "./writer.js";

/** How a custom plan walks its values. Identity, limits, paths and linking stay the engine's work. */
export interface CustomWalk extends CustomPlan {
  write(writer: Writer, value: unknown, neededBy: number): unknown;
  read(reader: Reader, json: unknown): unknown;
  /** Reads an object in this plan's own form into a class that now has fields, or gives undefined. */
  readInto?(reader: Reader, struct: StructPlan, json: Record<string, unknown>): unknown;
}
