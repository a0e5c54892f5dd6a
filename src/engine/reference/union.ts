import { Fault, wrongType } from "../../errors/fault.js";
import { isObject } from "../../json/value.js";
import { expectedBy } from "../plan/compatible.js";
import { type Plan, type UnionPlan, unwrapLazy } from "../plan/plan.js";
import { isRetired } from "./retired.js";

/** Faults of the whole document, which another option must not paper over. */
const FATAL: readonly string[] = ["limit_exceeded", "cycle"];

/** Runs a trial without effects, and gives its fault if it has one. */
export type Trial = (option: Plan, subject: unknown) => Fault | undefined;

export function faultOf(run: () => unknown): Fault | undefined {
  try {
    run();
    return undefined;
  } catch (thrown) {
    if (thrown instanceof Fault && !FATAL.includes(thrown.code)) return thrown;
    throw thrown;
  }
}

/** False only where a value, or its JSON, clearly cannot fit. */
export function mayFit(option: Plan, subject: unknown): boolean {
  const plan = unwrapLazy(option);
  if (plan.kind === "leaf") return plan.leaf.mayFit(subject);
  return isObject(subject) || !["list", "tuple", "record", "variants"].includes(plan.kind);
}

/** Finds the first option that fits. Verdicts are remembered, or nested unions would take exponential time. */
export class Chooser {
  readonly #verdicts = new Map<UnionPlan, Map<unknown, number | Fault>>();

  constructor(
    /** Each is tried on every option before the next. */
    readonly trials: readonly Trial[],
    /** Tried when nothing fits as it stands. It must leave exactly one reading. */
    readonly lenientTrial?: Trial,
  ) {}

  choose(union: UnionPlan, subject: unknown): number {
    let verdict: number | Fault | undefined;
    if (isObject(subject)) {
      const known = this.#verdicts.get(union) ?? new Map();
      this.#verdicts.set(union, known);
      verdict = known.get(subject) ?? this.#decide(union, subject);
      known.set(subject, verdict);
    } else verdict = this.#decide(union, subject);
    if (typeof verdict === "number") return verdict;
    // The remembered fault must not collect this caller's path.
    const { code, reason, cause, trail } = verdict as Fault;
    throw Object.assign(new Fault(code, reason, cause), { trail: [...trail] });
  }

  #decide(union: UnionPlan, subject: unknown): number | Fault {
    const { options } = union;
    let faults: Fault[] = [];
    let retiring = -1;
    for (const trial of this.trials) {
      faults = [];
      for (let index = 0; index < options.length; index++) {
        if (!mayFit(options[index], subject)) continue;
        const fault = trial(options[index], subject);
        if (!fault) return index;
        if (isRetired(fault)) retiring = index;
        faults.push(fault);
      }
    }
    // No option loads it, so the one that has retired it leaves it out.
    if (retiring >= 0) return retiring;
    const readings = options.filter((option) => this.lenientTrial && !this.lenientTrial(option, subject));
    if (readings.length === 1) return options.indexOf(readings[0]);
    // The option that got furthest is the one most likely meant.
    const progress = ({ trail, code }: Fault): number =>
      2 * trail.length + (code === "newer_version" ? 2 : Number(code !== "wrong_type"));
    const best = faults.sort((a, b) => progress(b) - progress(a))[0];
    return best && progress(best) > 0
      ? best
      : (faultOf(() => wrongType(expectedBy(union), subject)) as Fault);
  }
}
