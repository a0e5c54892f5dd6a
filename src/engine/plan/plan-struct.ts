import { type Def, type FieldStyle, peel, type StructDef, type Variants } from "../../schema/def.js";
import { mergeStyle } from "../../schema/options.js";
import { inlineTagKey } from "../../schema/variants.js";
import { wireKeys } from "../../schema/wire-keys.js";
import { asIsKinds } from "./as-is.js";
import { Audit } from "./audit.js";
import { InstanceSteps } from "./construct.js";
import { objectSteps } from "./object-steps.js";
import type { Fallback, Field, Plan, StructPlan } from "./plan.js";

export interface FieldPlanner {
  readonly style: FieldStyle;
  plan(def: Def): Plan;
}

export function planStruct(planner: FieldPlanner, def: StructDef, variants?: Variants): StructPlan {
  const { ctor } = def;
  const style = mergeStyle(planner.style, def.style);
  const keys = wireKeys(def, inlineTagKey(variants), style.naming, true);
  const indexByKey = new Map<string, number>();
  const fields = def.fields.map(({ name, def: fieldDef }, index): Field => {
    for (const each of keys[index]) indexByKey.set(each, index);
    const key = keys[index][0];
    const { plan, optional, fallback } = presence(planner, fieldDef, style);
    return {
      name,
      key,
      aliases: keys[index].slice(1),
      plan,
      asIs: fallback?.isOmitted || key === "__proto__" ? 0 : asIsKinds(plan),
      isArg: def.args.includes(name),
      optional,
      ownOnly: !ctor && name in Object.prototype,
      fallback,
    };
  });
  const unknownFields = style.unknownFields ?? "error";
  const sharesClass = (): boolean => (variants?.byPrototype.get(ctor?.prototype)?.length ?? 0) > 1;
  return {
    kind: "struct",
    def,
    fields,
    indexByKey,
    inlineTagKey: inlineTagKey(variants),
    markers: def.versions
      .filter(({ steps }) => steps.length > 0)
      .map(({ key, steps }) => [key, steps.length + 1]),
    unknownFields,
    audit: new Audit(
      def,
      variants,
      ctor ? def.partial || def.methods !== undefined : unknownFields === "ignore",
    ),
    layout: undefined,
    steps: ctor ? new InstanceSteps(def, fields, style.putBack, sharesClass) : objectSteps(def, fields),
  };
}

/** What it means for a field to be missing. Of `.optional` and `.default`, the last one applied wins. */
function presence(
  planner: FieldPlanner,
  def: Def,
  style: FieldStyle,
): Pick<Field, "plan" | "optional" | "fallback"> {
  const { modifiers, core } = peel(def, true);
  const absence = modifiers.find(({ kind }) => kind === "optional" || kind === "default");
  const present = absence
    ? modifiers.reduceRight(
        (inner, each) => (each.kind === "optional" ? inner : { ...each, inner }),
        core === peel(def, false).core ? core : lazily(core),
      )
    : def;
  const optional = absence?.kind === "optional";
  const omitsNull = Boolean(style.omitNull) && modifiers.some(({ kind }) => kind === "nullable");
  let fallback: Fallback | undefined;
  if (absence?.kind === "default") {
    const isOmitted = Boolean(style.omitDefaults) || (omitsNull && absence.value === null);
    fallback = { given: absence.value, isOmitted, fits: false };
  } else if (omitsNull && !optional) {
    // An optional field needs its null written, to tell it from undefined.
    fallback = { given: null, isOmitted: true, fits: true };
  }
  return { plan: planner.plan(present), optional, fallback };
}

/** What a `t.lazy` leads to may be the very schema that is being planned. */
function lazily(core: Def): Def {
  return { kind: "lazy", resolve: () => core };
}
