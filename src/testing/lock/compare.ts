import { mayReferTo } from "../../engine/plan/compatible.js";
import type { ListPlan, Plan, SharedPlan } from "../../engine/plan/plan.js";
import { quote } from "../../errors/error.js";
import type { StructDef } from "../../schema/def.js";
import { compareAuto } from "./auto.js";
import { isCandidate, refusalOf } from "./candidates.js";
import { type Current, describe, identityOf } from "./describe.js";
import { compareFields } from "./fields.js";
import {
  type Form,
  formsOf,
  kindOfPlan,
  kindOfShape,
  nameOfForm,
  nameOfOption,
  type Option,
  optionsOf,
} from "./forms.js";
import { compareVariants, compareWithTagged } from "./members.js";
import { Overlap } from "./overlap.js";
import { planOfKeys } from "./parts.js";
import { type Finding, MIGRATE, type Place } from "./place.js";
import { checkRetired, mayLackIn } from "./retired.js";
import { mergedPair, misreading } from "./scalars.js";
import { fieldsOf, isSameShape, keysOf, type Release, type Shape, unwrap } from "./shape.js";
import { compareWrappers } from "./wrappers.js";

/** How deep a union's options are tried, to find the one that took over from an old one. */
const TRIAL_DEPTH = 3;

/** What a lock may know of an `auto` or not, while the schema is the same. */
const LEARNED = ["properties", "unsampled", "paths"];

const JSON_PLAN: Plan = { kind: "json" };

/** Walks what one release wrote beside the present plan, breadth first, so that paths are short. */
export class Comparison {
  readonly findings: Finding[] = [];
  /** The lock's name for each present type. */
  readonly names = new Map<object, string>();
  /** Counts differences that are no break. Of a union's options, the one with the fewest is the successor. */
  changes = 0;
  migrates = false;
  readonly #queue: [Shape, Plan, Place][] = [];
  readonly #met = new Map<unknown, Map<Plan, boolean>>();
  readonly #successors = new Map<object, { successor: object; subject: string }>();

  constructor(
    readonly release: Release,
    readonly current: Current,
    /** By class, the branch that a later release moved its `$version` to. */
    readonly heirs: Map<StructDef, string>,
    private readonly maxDepth = Number.POSITIVE_INFINITY,
  ) {}

  run(plan: Plan): this {
    this.#queue.push([
      this.release.root,
      plan,
      { path: [], id: "root", subject: "the root", isMigrated: false, depth: 0 },
    ]);
    return this.#drain();
  }

  later(shape: Shape, plan: Plan, place: Place, mayLack?: Place["mayLack"]): void {
    if (place.depth < this.maxDepth)
      this.#queue.push([shape, plan, { ...place, depth: place.depth + 1, mayLack }]);
  }

  report(place: Place, what: string, message: string, isHarmless = false): void {
    this.changes++;
    if (place.isMigrated) return;
    const doubt = place.migratedIn ? ` (unless the migration of ${place.migratedIn} sees to it)` : "";
    this.findings.push({
      id: `${place.id}: ${what}`,
      path: place.path,
      message: message + doubt,
      isHarmless,
    });
  }

  /** Whether every value of the shape loads, as far as a short look shows. */
  fits(shape: Shape, plan: Plan): boolean {
    // Only messages depend on it, and a trial has none.
    if (Number.isFinite(this.maxDepth)) return false;
    const place = { path: [], id: "", subject: "", isMigrated: false, depth: 0 };
    return this.#trial(place, (trial) => trial.#queue.push([shape, plan, place])).#breaks() === 0;
  }

  /** References can join all the places that held one type, so those must still agree on a class or a schema. */
  keepsIdentity(type: object, successor: object, place: Place): void {
    if (place.isMigrated) return;
    const first = this.#successors.get(type) ?? { successor, subject: place.subject };
    this.#successors.set(type, first);
    const [a, b] = [first.successor, successor] as SharedPlan[];
    if (a === b || (a.kind === "shared" && b.kind === "shared" && !a.isClass && mayReferTo(a, b, undefined)))
      return;
    const reason = `${first.subject} and ${place.subject} can hold the same object in old saves`;
    this.report(place, "split", `${reason}, but their schemas now differ; give both the same one`);
  }

  #drain(): this {
    for (const [shape, plan, place] of this.#queue) {
      const forms = formsOf(this.release, shape);
      const options = optionsOf(plan);
      for (const form of forms) this.#choose(form, forms, options, place);
    }
    return this;
  }

  #trial(place: Place, start: (trial: Comparison) => void): Comparison {
    const trial = new Comparison(
      this.release,
      this.current,
      new Map(),
      Math.min(this.maxDepth, place.depth + TRIAL_DEPTH),
    );
    start(trial);
    return trial.#drain();
  }

  #breaks(): number {
    return this.findings.filter(({ isHarmless }) => !isHarmless).length;
  }

  #choose(form: Form, forms: readonly Form[], options: readonly Option[], place: Place): void {
    const option = this.#successor(form, forms, options, place);
    if (!option) {
      this.report(place, `${nameOfForm(form)} is refused`, refusalOf(form, options, place.subject));
      return;
    }
    this.#compare(form, option, place);
    // Bare digits are `t.bigint`'s second spelling, which a union tries after all first ones.
    const isLast = kindOfPlan(option.plan) === "bigint" && form.shape !== "bigint";
    const rivals = isLast
      ? options.filter((other) => other !== option)
      : options.slice(0, options.indexOf(option));
    const overlap = new Overlap(this.release, this.current.settings);
    const earlier = forms.slice(0, forms.indexOf(form));
    const rival = rivals.find(
      (other) => overlap.mayMisread(form, other) && !this.#wasEarlier(other, earlier),
    );
    if (!rival) return;
    const [was, now] = [nameOfForm(form), nameOfOption(rival)];
    const reason = `in ${place.subject}, what was saved as ${was} can now load as ${now}, since a union takes the first option that fits`;
    this.report(place, `${was} is ambiguous`, `${reason}; put ${now} later, or use t.tagged or a registry`);
  }

  /** Saving refused every value that an earlier option would read, so an unchanged one is no danger. */
  #wasEarlier(option: Option, earlier: readonly Form[]): boolean {
    const now = describe(option.plan, this.current);
    return earlier.some(({ shape, name, only, refinements }) => {
      const root = only && name !== undefined ? { ref: name, only } : shape;
      return (
        refinements <= option.refinements && isSameShape({ root, types: this.release.types }, now, LEARNED)
      );
    });
  }

  #successor(
    form: Form,
    forms: readonly Form[],
    options: readonly Option[],
    place: Place,
  ): Option | undefined {
    const candidates = options.filter((option) => isCandidate(form, option, this.current.settings));
    if (candidates.length < 2) return candidates[0];
    const position = [...new Set(forms.map(({ shape }) => shape))].indexOf(form.shape);
    const scores = candidates.map((option) => {
      const trial = this.#trial(place, (each) =>
        each.#compare(form, option, { ...place, isMigrated: false }),
      );
      const isOtherKind =
        kindOfPlan(option.plan) !== kindOfShape(form.shape) || form.isConverted !== option.isConverted;
      const isElsewhere = options[position] !== option;
      // A migration excuses every difference, which must not make its option the heir of all the others.
      const faults = [
        trial.migrates && isElsewhere,
        trial.#breaks(),
        isOtherKind,
        trial.changes,
        isElsewhere,
      ];
      return faults.reduce((score: number, fault) => score * 1000 + Math.min(Number(fault), 999), 0);
    });
    return candidates[scores.indexOf(Math.min(...scores))];
  }

  #compare(form: Form, option: Option, place: Place): void {
    const { shape, literal, name } = form;
    const { plan } = option;
    compareWrappers(this, form, option, place);
    if (literal) {
      const now = misreading(literal, plan, this.current.settings);
      if (now === undefined) return;
      const meant = literal.name ?? (literal.isConstant ? "a constant" : quote(literal.value));
      const reason = `in ${place.subject}, ${quote(literal.wire)} stood for ${meant} and would load as ${now}`;
      const fix =
        literal.wire !== null && kindOfPlan(plan) === "enum"
          ? "keep each member's wire value and add new ones last, or accept this if it was only renamed"
          : `restore the type, or ${MIGRATE}`;
      this.report(place, `${nameOfForm(form)} changed its meaning`, `${reason}; ${fix}`);
      return;
    }
    checkRetired(this, form, option, place);
    if (typeof shape === "string" || !this.#isNew(form, plan, place)) return;
    const [, inner] = unwrap(shape);
    const itemPlan = "inner" in plan ? plan.inner : JSON_PLAN;
    if (inner && plan.kind === "list") this.#checkKeys(inner, plan, place);
    if (keysOf(shape) || option.keys) {
      const at = { ...place, id: `${place.id} keys`, subject: `a key of ${place.subject}` };
      this.later(keysOf(shape) ?? "string", planOfKeys(option.keys), at);
    }
    if (inner) this.later(inner, itemPlan, place, mayLackIn(plan, place));
    else if ("tuple" in shape) {
      shape.tuple.forEach((item, at) => {
        this.later(
          item,
          plan.kind === "tuple" ? plan.items[at] : itemPlan,
          {
            ...place,
            path: [...place.path, at],
          },
          mayLackIn(plan, place),
        );
      });
    } else {
      if (name !== undefined && !this.names.has(identityOf(plan))) this.names.set(identityOf(plan), name);
      if ("auto" in shape) compareAuto(this, form, plan, place);
      else if ("members" in shape) compareVariants(this, form, option, place);
      else if (!("fields" in shape)) return;
      else if (plan.kind === "variants") compareWithTagged(this, form, option, place);
      else if (plan.kind === "struct") compareFields(this, { shape, id: name ?? place.id }, plan, place);
      else
        for (const [key, { type, omitted }] of fieldsOf(shape.fields)) {
          const at = { ...place, path: [...place.path, key] };
          if (omitted !== undefined)
            this.report(
              at,
              `${key} is omitted`,
              `old saves of ${place.subject} leave out ${quote(key)} when it is ${omitted}; keep t.object`,
            );
          this.later(type, itemPlan, at, mayLackIn(plan, place));
        }
    }
  }

  #checkKeys(item: Shape, { collection, inner }: ListPlan, place: Place): void {
    if (collection !== "set" && collection !== "map") return;
    const isMap =
      collection === "map" && inner.kind === "tuple" && typeof item === "object" && "tuple" in item;
    const [shape, plan] = isMap ? [item.tuple[0], inner.items[0]] : [item, inner];
    const pair = mergedPair(formsOf(this.release, shape), optionsOf(plan), this.current.settings);
    if (!pair) return;
    const both = pair.map(nameOfForm).join(" and ");
    this.report(
      place,
      `${both} are merged`,
      `${place.subject} can hold both ${both}, which are now one value; ${MIGRATE}`,
    );
  }

  /** A pair that was met under a migration is looked at again where there is none. */
  #isNew({ shape, only }: Form, plan: Plan, { isMigrated }: Place): boolean {
    const met = this.#met.get(only ?? shape) ?? new Map<Plan, boolean>();
    this.#met.set(only ?? shape, met);
    if (met.has(plan) && (isMigrated || !met.get(plan))) return false;
    met.set(plan, isMigrated);
    return true;
  }
}
