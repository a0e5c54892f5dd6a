import { type Bag, isPlain } from "../../../json/value.js";
import { NOBODY } from "../../graph/cycles.js";
import type { Field, Plan, StructPlan } from "../../plan/plan.js";
import { isOmitted } from "../../reference/defaults.js";
import { keptFields } from "../../reference/kept.js";
import { OPEN_OBJECT } from "../bytes/codes.js";
import { decline } from "../decline.js";
import { headText, keyText, type Lines, literal, type Module, storeText } from "../module.js";
import type { Save } from "./save.js";
import { writeEntries, writeJson } from "./values.js";

/** Gives an expression that writes the variable `item` one level down and is the new `p`. */
export type WriteItem = (plan: Plan, neededBy: string) => string;

/** A JavaScript object puts such keys first, so the reference engine's order is not the declared one. */
export function reordersKeys(keys: readonly unknown[]): boolean {
  return keys.some((key) => /^\d+$/.test(key as string));
}

export function structWriter(module: Module, plan: StructPlan, writeItem: WriteItem): Lines {
  const { def, fields, inlineTagKey, audit } = plan;
  if (reordersKeys([inlineTagKey, ...fields.map((field) => field.key)])) return [module.decline];

  // Constant text gathers here until something variable has to be written.
  let text = headText(plan);
  // Where the first key is always written, the opening bracket takes the place of its comma right away.
  const startsFixed =
    text !== "" || (fields.length > 0 && !fields[0].optional && !fields[0].fallback?.isOmitted);
  let isFirst = startsFixed;
  const flush = (more = ""): string => {
    const all = isFirst ? `{${(text + more).slice(1)}` : text + more;
    [text, isFirst] = ["", false];
    return all && storeText(all);
  };
  const writeField = (field: Field): string[] => {
    const name = literal(field.name);
    const value = `${field.ownOnly ? `!Object.hasOwn(value, ${name}) ? undefined : ` : ""}value[${name}]`;
    const get = `try { item = ${value}; } catch { ${module.decline} }`;
    const write = `p = ${writeItem(field.plan, field.isArg || !def.ctor ? "neededBy" : `${NOBODY}`)};`;
    const key = keyText(field.key);
    const omitted =
      field.fallback?.isOmitted &&
      `item !== undefined && ${module.use(isOmitted, "isOmitted")}(${module.use(field, "field")}, item, out.settings)`;
    const skips = [field.optional && "item === undefined", omitted].filter(Boolean).join(" || ");
    if (skips) return [flush(), get, `if (!(${skips})) {`, flush(key), write, "}"];
    if (field.plan.kind !== "nullable" || text !== "" || isFirst) return [get, flush(key), write];
    return [
      get,
      `if (item === ${field.plan.empty}) {`,
      flush(`${key}null`),
      "} else {",
      flush(key),
      write,
      "}",
    ];
  };

  const check = `${module.use(audit, "audit")}.check(value, out);`;
  const prototype = module.use((def.ctor ?? Object).prototype, "prototype");
  const keeps = plan.unknownFields === "keep";
  return [
    "const start = p; let view, item;",
    `if (depth >= out.maxDepth${def.ctor ? "" : ` || !${module.use(isPlain, "isPlain")}(value)`}) ${module.decline}`,
    def.tagKey !== undefined &&
      `if ((item = value[${literal(def.tagKey)}]) !== ${literal(def.tag)} && item !== undefined) ${module.decline}`,
    // Right after a property is read, V8 knows the prototype without a call.
    def.ctor &&
      `item = value.constructor; if (Object.getPrototypeOf(value) !== ${prototype}) ${module.decline}`,
    `if (${module.use(audit, "audit")}.stamp !== out.stamp) ${check}`,
    // The audit remembers the names that it has passed, so it is asked only about a value with others.
    !audit.allowsMore &&
      `item = 0; for (const name in value) if (name !== ${module.use(audit.order, "order")}[item++]) { ${check} break; }`,
    ...fields.flatMap(writeField),
    flush(startsFixed && !keeps ? "}" : ""),
    keeps && `p = ${module.use(writeKept, "writeKept")}(out, value, p, depth, ${module.use(plan, "plan")});`,
    startsFixed && !keeps ? "return p;" : `return out.close(start, p, ${OPEN_OBJECT});`,
  ];
}

function writeKept(out: Save, value: Bag, p: number, depth: number, plan: StructPlan): number {
  const kept = keptFields.get(value);
  if (!kept) return p;
  const { json, links } = kept;
  if (links?.size || !isPlain(json)) decline();
  const keys = Object.keys(json);
  if (reordersKeys(keys) || keys.some((key) => plan.indexByKey.has(key) || key === plan.inlineTagKey))
    decline();
  return writeEntries(out, json, p, depth + 1, NOBODY, writeJson);
}
