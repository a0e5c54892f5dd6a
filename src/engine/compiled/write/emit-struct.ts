import { type Bag, isPlain } from "../../../json/value.js";
import { findProperty } from "../../../schema/struct.js";
import { NO_OWNER } from "../../graph/cycles.js";
import type { Field, Plan, StructPlan } from "../../plan/plan.js";
import { keptFields } from "../../reference/kept.js";
import { OPEN_OBJECT } from "../bytes/codes.js";
import { decline } from "../decline.js";
import { literal, Source, storeText } from "../source.js";
import type { Save, Write } from "./save.js";
import { writeJson, writeMembers } from "./values.js";

export const WRITE_SIGNATURE = "write(out, value, p, depth, owner)";

/** Gives an expression that writes the variable `item` one level down and is the new `p`. */
export type EmitWrite = (source: Source, plan: Plan, owner: string) => string;

/** A JavaScript object puts such keys first, so the reference engine's order is not the declared one. */
export function reordersKeys(keys: readonly unknown[]): boolean {
  return keys.some((key) => /^\d+$/.test(key as string));
}

export function compileStructWriter(plan: StructPlan, emit: EmitWrite): Write {
  const { def, fields, inlineTagKey, markers, audit } = plan;
  if (reordersKeys([inlineTagKey, ...fields.map((field) => field.key)])) return decline;
  const source = new Source();
  const bail = `${source.use(decline, "decline")}();`;
  const member = (key: string): string => `,${JSON.stringify(key)}:`;
  const headers = inlineTagKey === undefined ? markers : [[inlineTagKey, def.tag] as const, ...markers];

  // Constant text gathers here until something variable has to be written.
  let text = headers.map(([key, value]) => member(key) + JSON.stringify(value)).join("");
  const flush = (more = ""): string => {
    const statements = text || more ? storeText(text + more) : "";
    text = "";
    return statements;
  };
  const writeField = (field: Field): string[] => {
    const name = literal(field.name);
    const get = `item = ${field.ownOnly ? `!Object.hasOwn(value, ${name}) ? undefined : ` : ""}value[${name}];`;
    const write = `p = ${emit(source, field.plan, field.isArg || !def.ctor ? "owner" : `${NO_OWNER}`)};`;
    const omitted =
      field.omits && `item !== undefined && ${source.use(field.omits, "omits")}(item, out.rules)`;
    const skips = [field.optional && "item === undefined", omitted].filter(Boolean).join(" || ");
    if (!skips && field.plan.kind === "nullable" && text === "") {
      return [
        get,
        `if (item === ${field.plan.empty}) {`,
        flush(`${member(field.key)}null`),
        "} else {",
        flush(member(field.key)),
        write,
        "}",
      ];
    }
    if (!skips) return [get, flush(member(field.key)), write];
    return [flush(), get, `if (!(${skips})) {`, flush(member(field.key)), write, "}"];
  };

  const held = def.tagKey !== undefined && `value[${literal(def.tagKey)}]`;
  return source.compile(WRITE_SIGNATURE, [
    "const start = p; let view, item;",
    `if (depth >= out.maxDepth) ${bail}`,
    held && `if ((item = ${held}) !== ${literal(def.tag)} && item !== undefined) ${bail}`,
    `if (Object.getPrototypeOf(value) !== ${source.use((def.ctor ?? Object).prototype, "prototype")}${def.ctor ? "" : ` && !${source.use(isPlain, "isPlain")}(value)`}) ${bail}`,
    def.ctor &&
      fields.some(({ name }) => findProperty(def.ctor?.prototype, name)) &&
      "out.seen.expectChanges();",
    audit && `${source.use(audit, "audit")}(value);`,
    ...fields.flatMap(writeField),
    flush(),
    plan.unknownFields === "keep" &&
      `p = ${source.use(writeKept, "writeKept")}(out, value, p, depth, ${source.use(plan, "plan")});`,
    `return out.close(start, p, ${OPEN_OBJECT});`,
  ]);
}

function writeKept(out: Save, value: Bag, p: number, depth: number, plan: StructPlan): number {
  const kept = keptFields.get(value);
  if (!kept) return p;
  const { json, links } = kept;
  if (links.size > 0 || !isPlain(json)) decline();
  const keys = Object.keys(json);
  if (reordersKeys(keys) || keys.some((key) => plan.indexByKey.has(key) || key === plan.inlineTagKey))
    decline();
  return writeMembers(out, json, p, depth + 1, NO_OWNER, writeJson);
}
