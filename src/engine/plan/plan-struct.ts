import { type Def, type FieldStyle, peel, type StructDef, type Variants } from "../../schema/def.js";
import { mergeStyle } from "../../schema/struct.js";
import { inlineTagKey } from "../../schema/variants.js";
import { wireKeys } from "../../schema/wire-keys.js";
import { auditExtraProperties, auditFrozen } from "./audit.js";
import { classRecipe, plainRecipe } from "./construct.js";
import { type Copier, defaultMaker, defaultMatcher } from "./defaults.js";
import type { Field, Plan, StructPlan } from "./plan.js";

export interface FieldPlanner {
  readonly style: FieldStyle;
  readonly copier: Copier;
  plan(def: Def): Plan;
}

export function planStruct(planner: FieldPlanner, def: StructDef, variants?: Variants): StructPlan {
  const style = mergeStyle(planner.style, def.style);
  const keys = wireKeys(def, inlineTagKey(variants), style.naming, true);
  const fields = def.fields.map(({ name, def: fieldDef }, index): Field => {
    const [key, ...aliases] = keys[index];
    const ownOnly = !def.ctor && name in Object.prototype;
    return {
      name,
      key,
      aliases,
      ownOnly,
      isArg: def.args.includes(name),
      ...presence(planner, fieldDef, style),
    };
  });
  const { ctor } = def;
  const unknownFields = style.unknownFields ?? "error";
  const sharesClass = (): boolean => (variants?.byPrototype.get(ctor?.prototype)?.length ?? 0) > 1;
  return {
    kind: "struct",
    def,
    fields,
    indexByKey: new Map(keys.flatMap((all, index) => all.map((key) => [key, index]))),
    inlineTagKey: inlineTagKey(variants),
    markers: def.versions
      .filter(({ steps }) => steps.length > 0)
      .map(({ key, steps }) => [key, steps.length + 1]),
    unknownFields,
    audit: ctor
      ? auditFrozen(def, fields, sharesClass)
      : unknownFields === "ignore"
        ? undefined
        : auditExtraProperties(def),
    recipe: ctor ? classRecipe(def, fields, sharesClass) : plainRecipe(def, fields),
  };
}

/** What it means for a field to be missing. Of `.optional` and `.default`, the last one applied wins. */
function presence(
  planner: FieldPlanner,
  def: Def,
  style: FieldStyle,
): Pick<Field, "plan" | "optional" | "fallback" | "omits"> {
  const { modifiers, core } = peel(def, true);
  const absence = modifiers.find(({ kind }) => kind === "optional" || kind === "default");
  const present = absence
    ? modifiers.reduceRight(
        (inner, each) => (each.kind === "optional" ? inner : { ...each, inner }),
        lazily(core),
      )
    : def;
  const plan = planner.plan(present);
  const optional = absence?.kind === "optional";
  const isNull = (value: unknown): boolean => value === null;
  const omitsNull = style.omitNull && modifiers.some(({ kind }) => kind === "nullable");

  if (absence?.kind !== "default") {
    // An optional field needs its null written, to tell it from undefined.
    const omits = omitsNull && !optional ? isNull : undefined;
    return { plan, optional, omits, fallback: omits && (() => null) };
  }
  const { value } = absence;
  const omitsDefault = style.omitDefaults || (omitsNull && value === null);
  return {
    plan,
    optional,
    fallback: defaultMaker(plan, value, planner.copier),
    omits: omitsDefault ? defaultMatcher(plan, value, planner.copier) : undefined,
  };
}

/** `core` may be the very schema that is being planned. */
function lazily(core: Def): Def {
  return { kind: "lazy", resolve: () => core };
}
