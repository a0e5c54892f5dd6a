import { TagwireError } from "../../errors/error.js";
import { withoutNotices } from "../../errors/losses.js";
import { defaultMapper, setupOf } from "../../mapper/mapper.js";
import type { EngineOptions, Mapper } from "../../mapper/options.js";
import { defOf } from "../../schema/def.js";
import type { Schema } from "../../schema/schema.js";
import { classesIn } from "./classes.js";
import { Comparison } from "./compare.js";
import { type Difference, listDifferences, type Reported } from "./findings.js";
import { Identities } from "./identity.js";
import { locate } from "./locate.js";

/** Options of `verify`. */
export interface VerifyOptions extends Omit<EngineOptions, "onLoss"> {
  /** The mapper that the game saves with. */
  readonly mapper?: Mapper;
  /** Passed to converters, `create` and `afterLoad`. */
  readonly context?: unknown;
  /** Also reports what was left out on purpose and did not come back, and `#private` fields that cannot be compared. */
  readonly strict?: boolean;
}

/** Bounds on the objects that only getters lead to. Between the two it is one for each character of the save. */
const [FEW_HIDDEN, MANY_HIDDEN] = [10_000, 2_000_000];

/**
 * Saves the value, loads it, and compares the copy with the original by reflection: classes, properties,
 * getters, functions, containers and sharing. Gives nothing if the copy is exact. Reported losses, and a
 * save or load that fails, are differences too. Constructors and hooks run, as in any load.
 *
 * @example
 * expect(verify(world, playedGame(), { strict: true })).toEqual([]);
 */
export function verify<T>(schema: Schema<T>, value: NoInfer<T>, options: VerifyOptions = {}): Difference[] {
  const { mapper = defaultMapper, strict = false, ...given } = options;
  const setup = setupOf(mapper);
  const plan = setup.plan(schema);
  const losses: Reported[] = [];
  const onLoss = withoutNotices(({ path, reason }: TagwireError): void => {
    // A misspelt option is reported by the save and by the load.
    if (!losses.some((loss) => loss.reason === reason)) losses.push({ ...locate(plan, value, path), reason });
  });

  let text: string | undefined;
  let copy: T;
  try {
    text = mapper.stringify(schema, value, { ...given, onLoss });
    copy = mapper.parse(schema, text, { ...given, onLoss });
  } catch (error) {
    if (!(error instanceof TagwireError)) throw error;
    const message = `${text === undefined ? "cannot be saved" : "is saved, but does not load"}: ${error.reason}`;
    return [{ path: locate(plan, value, error.path).path, message }, ...listDifferences([], losses)];
  }

  const classes = classesIn(defOf(schema), setup);
  const identities = new Identities(classes.keys(), () => {
    const second = mapper.safeParse(schema, text, { ...given, onLoss: "ignore" });
    return second.ok ? second.value : undefined;
  });
  const maxHidden = Math.min(FEW_HIDDEN + text.length, MANY_HIDDEN);
  const findings = new Comparison(classes, identities, strict).run(value, copy, maxHidden);
  return listDifferences(findings, losses, classes);
}
