import { isPlain } from "../../../json/value.js";
import type { Primitive } from "../../../schema/def.js";
import { asTuple } from "../../plan/collections.js";
import {
  type ListPlan,
  type Plan,
  type StructPlan,
  type TuplePlan,
  unwrapLazy,
  type VariantsPlan,
} from "../../plan/plan.js";
import { plainJson } from "../../reference/engine.js";
import { COMMA, OPEN_ARRAY } from "../bytes/codes.js";
import { decline } from "../decline.js";
import { literal, Source, storeText } from "../source.js";
import { perObject, Unit } from "../unit.js";
import { compileStructWriter, type EmitWrite, reordersKeys, WRITE_SIGNATURE } from "./emit-struct.js";
import { selector, sharedWriter } from "./identity.js";
import { PREFETCHED, type Write } from "./save.js";
import {
  notNull,
  writeBoolean,
  writeInt,
  writeJson,
  writeNull,
  writeNumber,
  writeRecord,
  writeString,
} from "./values.js";

const SCALARS: Partial<Record<string, Write>> = {
  string: writeString,
  int: writeInt,
  number: writeNumber,
  boolean: writeBoolean,
};
/** Up to this many members, comparing with each beats a table. */
const SMALL_ENUM = 12;

export const writerOf: (plan: Plan) => Unit<Write> = perObject((plan) => new Unit(() => createWriter(plan)));

const bodyOf: (plan: StructPlan) => Unit<Write> = perObject(
  (plan) => new Unit(() => (plan.def.methods ? handOff(plan) : compileStructWriter(plan, emit))),
);

const emit: EmitWrite = (source, given, owner) => {
  const plan = unwrapLazy(given);
  const scalar = plan.kind === "leaf" && SCALARS[plan.def.kind];
  if (scalar) return `${source.use(scalar, plan.def.kind)}(out, item, p)`;
  if (plan.kind !== "nullable")
    return `${source.use(writerOf(plan), plan.kind)}.run(out, item, p, depth + 1, ${owner})`;
  const present = `${source.use(notNull, "notNull")}(out, p, ${emit(source, plan.inner, owner)})`;
  return `item === ${plan.empty} ? ${source.use(writeNull, "writeNull")}(out, p) : ${present}`;
};

function createWriter(given: Plan): Write {
  const plan = unwrapLazy(given);
  switch (plan.kind) {
    case "leaf": {
      const { def, leaf } = plan;
      if (def.kind === "enum" && def.values.length <= SMALL_ENUM) return compileEnum(def.values, def.wires);
      return (
        SCALARS[def.kind] ??
        ((out, value, p, depth) => writeJson(out, leaf.encode(value, out.rules), p, depth))
      );
    }
    case "json":
      return writeJson;
    case "list":
    case "tuple":
      return compileArray(plan);
    case "union":
      return handOff(plan);
    case "shared":
      return plan.isKeyed || plan.isClass
        ? sharedWriter(plan, selector(plan.inner as StructPlan | VariantsPlan, bodyOf, plan))
        : decline;
    case "struct":
    case "variants": {
      const select = selector(plan, bodyOf);
      return (out, value, p, depth, owner) => select(value).writer.run(out, value, p, depth, owner);
    }
  }
  const inner = writerOf(plan.inner);
  const write: Write = (out, value, p, depth, owner) => inner.run(out, value, p, depth, owner);
  switch (plan.kind) {
    case "nullable":
      return (out, value, p, depth, owner) =>
        value === plan.empty ? writeNull(out, p) : notNull(out, p, write(out, value, p, depth, owner));
    case "record":
      return (out, value, p, depth, owner) => writeRecord(out, value, p, depth, owner, write);
    case "convert":
      return (out, value, p, depth, owner) => {
        const moved = out.moved.length;
        out.seen.expectChanges();
        const end = write(out, plan.encode(value, out.rules), p, depth, owner);
        // This deep, the converter may be making new instances round a cycle.
        return out.moved.length > moved ? decline() : end;
      };
    case "refine":
      return (out, value, p, depth, owner) => {
        const end = write(out, value, p, depth, owner);
        out.seen.expectChanges();
        plan.check(value);
        return end;
      };
  }
}

/** Lets the reference engine give the JSON of one value. */
function handOff(plan: Plan): Write {
  return (out, value, p, depth) => {
    out.seen.expectChanges();
    const json = plainJson(plan, value, out.rules, depth);
    if (json === undefined || (plan.kind === "struct" && isPlain(json) && reordersKeys(Object.keys(json))))
      decline();
    return writeJson(out, json, p, depth);
  };
}

function compileEnum(values: readonly Primitive[], wires: readonly Primitive[]): Write {
  const source = new Source();
  return source.compile(WRITE_SIGNATURE, [
    "let view;",
    ...values.map((value, index) => {
      const spelled = typeof value === "number" ? source.use(value, "member") : literal(value);
      return `if (value === ${spelled}) {\n${storeText(JSON.stringify(wires[index]))}\nreturn p; }`;
    }),
    `${source.use(decline, "decline")}();`,
  ]);
}

function compileArray(plan: ListPlan | TuplePlan): Write {
  const source = new Source();
  const writeItem = (item: Plan, index: string | number): string =>
    `item = items[${index}]; p = out.byte(p, ${COMMA}); p = ${emit(source, item, "owner")};`;
  const holdsObjects = plan.kind === "list" && unwrapLazy(plan.inner).kind === "shared";
  const prefetch = holdsObjects ? `if (index % ${PREFETCHED} === 0) out.prefetch(items, index); ` : "";
  const isList = plan.kind === "list";
  return source.compile(WRITE_SIGNATURE, [
    `const items = ${source.use(isList ? plan.items : asTuple, "itemsOf")}(value${isList ? "" : `, ${plan.items.length}`});`,
    "const start = p; let item;",
    `if (depth >= out.maxDepth) ${source.use(decline, "decline")}();`,
    ...(isList
      ? [
          `for (let index = 0; index < items.length; index++) { ${prefetch}${writeItem(plan.inner, "index")} }`,
        ]
      : plan.items.map(writeItem)),
    `return out.close(start, p, ${OPEN_ARRAY});`,
  ]);
}
