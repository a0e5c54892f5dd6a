import { readCompiled, writeCompiled } from "../engine/compiled/engine.js";
import { checkReference, expectedBy, mayReferTo } from "../engine/plan/compatible.js";
import { sharedStructFor } from "../engine/plan/members.js";
import { KindPlanner } from "../engine/plan/plan-kinds.js";
import { type Planner, schemaPlanning } from "../engine/plan/planner.js";
import { checkChoices } from "../engine/reference/check-choices.js";
import { readKind, readShared } from "../engine/reference/read-kinds.js";
import { readFields } from "../engine/reference/read-struct.js";
import { schemaReading } from "../engine/reference/reader.js";
import { misfit, writeKind, writeShared } from "../engine/reference/write-kinds.js";
import { flatForm } from "../engine/reference/write-struct.js";
import { schemaWriting } from "../engine/reference/writer.js";
import { compiledEngine } from "../mapper/choice.js";
import type { Def } from "../schema/def.js";

let isInPlace = false;

/** Every description of `t` and `registry` passes through here, and so brings the code that serves it. */
export function withItsCode(def: Def): Def {
  if (isInPlace) return def;
  isInPlace = true;
  const kindsFor = (planner: Planner): KindPlanner => new KindPlanner(planner);
  schemaPlanning.fill({ kindsFor, mayReferTo, checkReference, expectedBy, sharedStructFor });
  schemaReading.fill({ read: readKind, readShared, readFields, misfit });
  schemaWriting.fill({ write: writeKind, writeShared, flatForm, checkChoices });
  compiledEngine.fill({ read: readCompiled, write: writeCompiled });
  return def;
}
