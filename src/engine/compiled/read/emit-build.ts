import { within } from "../../../errors/fault.js";
import { argumentIndexes, assignmentFault, constructorFault } from "../../plan/construct.js";
import type { StructPlan } from "../../plan/plan.js";
import { finishStruct } from "../../reference/read-struct.js";
import { literal, Source } from "../source.js";
import { emitBuild, isFinal } from "./drafts.js";
import { type Build, FIRST_FIELD_SLOT } from "./scan.js";

export function compileBuilder(plan: StructPlan): Build {
  const { fields, def } = plan;
  const source = new Source();
  const self = source.use(plan, "plan");
  const foreign =
    plan.unknownFields === "error" ? "undefined" : `tape[at + ${FIRST_FIELD_SLOT + fields.length}]`;

  const steps = fields.flatMap((field, index) => {
    const part = `f${index}`;
    const present = emitBuild(source, field.plan, part);
    const missing = field.fallback ? `${source.use(field.fallback, "fallback")}(load.rules)` : "undefined";
    if (present === part && !field.fallback) return [];
    return `field = ${index}; ${part} = ${part} === undefined ? ${missing} : ${present};`;
  });
  const generic = `return ${source.use(finishStruct, "finish")}(reader, ${self}, [${fields.map((_, index) => `f${index}`).join(", ")}], before, ${foreign});`;

  return source.compile("build(reader, tape, at)", [
    "const load = reader.load, before = load.waiting;",
    `let field, piece, value${fields.map((_, index) => `, f${index} = tape[at + ${FIRST_FIELD_SLOT + index}]`).join("")};`,
    ...guarded(steps, () => `${source.use(within, "within")}(error, ${self}.fields[field].key)`),
    ...(def.create
      ? [generic]
      : [
          `if (load.waiting !== before || ${foreign}) ${generic}`,
          ...(def.ctor ? construct(source, plan) : assemblePlain(plan)),
          "return value;",
        ]),
  ]);
}

function guarded(statements: string[], fault: () => string): string[] {
  return statements.length > 0 ? ["try {", ...statements, `} catch (error) { throw ${fault()}; }`] : [];
}

function construct(source: Source, plan: StructPlan): string[] {
  const { fields, def } = plan;
  const self = source.use(plan, "plan");
  const args = argumentIndexes(def).map((index) => (index < 0 ? literal(def.tag) : `f${index}`));
  const assignments = fields.flatMap(({ name, isArg }, index) => {
    const property = `value[${literal(name)}]`;
    return isArg
      ? []
      : `field = ${index}; if (f${index} !== undefined || ${property} !== undefined) ${property} = f${index};`;
  });
  const finish = `${self}.recipe.finish(value, undefined, load);`;
  const settlesTag =
    def.tagKey === undefined ? "" : `if (value[${literal(def.tagKey)}] !== ${literal(def.tag)}) ${finish}`;
  return [
    ...guarded(
      [`value = new ${source.use(def.ctor, "Class")}(${args.join(", ")});`],
      () => `${source.use(constructorFault, "constructorFault")}(${self}.def, error)`,
    ),
    ...guarded(
      assignments,
      () => `${source.use(assignmentFault, "assignmentFault")}(value, ${self}.fields[field], error)`,
    ),
    def.afterLoad.length > 0 ? finish : settlesTag,
  ];
}

/** Leading fields that are always there go into one literal, which gives the object its final layout at once. */
function assemblePlain({ fields, def }: StructPlan): string[] {
  const firstLoose = fields.findIndex((field) => field.optional || field.fallback || !isFinal(field.plan));
  const fixed = firstLoose < 0 ? fields : fields.slice(0, firstLoose);
  const members = fixed.map(({ name }, index) => `${literal(name)}: f${index}`);
  if (def.tagKey !== undefined) members.unshift(`${literal(def.tagKey)}: ${literal(def.tag)}`);
  return [
    `value = { ${members.join(", ")} };`,
    ...fields.map(({ name }, index) =>
      index < fixed.length ? "" : `if (f${index} !== undefined) value[${literal(name)}] = f${index};`,
    ),
  ];
}
