// Has each class record its fields. One with #private members or arrow fields also learns to make a blank instance.
import type {
  AccessorProperty,
  Class,
  Function as FunctionNode,
  Node,
  Program,
  PropertyDefinition,
} from "oxc-parser";
import type { Initialiser } from "../../discovered/record.js";
import { guardConstructor, satisfyingEach, skipWhenBlank } from "./constructors.js";
import type { Output } from "./output.js";
import { bare, isFunction, keyName, namesIn, pathOf, walk } from "./syntax.js";

type Field = PropertyDefinition | AccessorProperty;

const json = JSON.stringify;

export function transformClasses(out: Output, program: Program): void {
  walk(program, (node) => {
    if ("declare" in node && node.declare) return false;
    if (node.type === "ClassDeclaration" || node.type === "ClassExpression") transformClass(out, node);
    return true;
  });
}

function transformClass(out: Output, node: Class): void {
  const members = node.body.body.filter((member) => "key" in member && !member.static) as (Node & Field)[];
  const fields = members.filter(
    (member) => /^(?:PropertyDefinition|AccessorProperty)$/.test(member.type) && !member.declare,
  );
  const ctor = constructorOf(node);
  const hasPrivate = members.some(isHidden);
  const needsBlank = hasPrivate || fields.some((field) => initialiserOf(field) === "arrow");
  const records = [
    ...parameterFields(ctor),
    ...fields.flatMap((field) => recordOf(out, field, needsBlank)),
    ...(needsBlank ? assignedIn(ctor) : []).map((name) => json([name, "none"])),
  ];
  if (records.length === 0 && !needsBlank) return;

  const args = [`[${records.join(", ")}]`];
  if (needsBlank) {
    const isDerived = node.superClass !== null;
    const isCovered = fields.every((field) => !isHidden(field) || nameOf(field) !== undefined);
    args.push(
      json({ args: satisfyingEach(ctor?.params ?? []), isDerived, hasPrivate: hasPrivate && isCovered }),
    );
    for (const field of fields) guardField(out, field);
    if (ctor) guardConstructor(out, ctor, isDerived);
  }

  const isDecorated = node.decorators.length > 0;
  if (node.type === "ClassDeclaration" && node.id && !hasPrivate && !isDecorated) {
    // From outside where that works: compilers rename a class whose static parts they have to move.
    out.insert(node.end, `;${out.call("class", node.id.name, ...args)};`);
    return;
  }
  // With TypeScript's older decorators, `this` is not allowed there.
  const call = out.call("class", (isDecorated && node.id?.name) || "this", ...args);
  // A static block is the newer syntax, so it goes only where a compiler follows.
  const member = out.isTypeScript || isDecorated ? `static { ${call}; }` : `static #tagwire = ${call};`;
  out.insert(node.body.start + 1, member);
}

function constructorOf({ body }: Class): FunctionNode | undefined {
  for (const member of body.body) {
    if (member.type === "MethodDefinition" && member.kind === "constructor" && member.value.body)
      return member.value;
  }
  return undefined;
}

const nameOf = ({ key, computed }: Field): string | undefined => keyName(key, computed);

const isHidden = ({ key, type }: Field): boolean =>
  key.type === "PrivateIdentifier" || type === "AccessorProperty";

function initialiserOf(field: Field): Initialiser {
  if (!field.value) return "none";
  return isFunction(bare(field.value)) && nameOf(field) !== undefined ? "arrow" : "value";
}

/** The text of a `FieldRecord`. A field with no initialiser matters only to a blank instance. */
function recordOf(out: Output, field: Field, needsBlank: boolean): string[] {
  const name = nameOf(field);
  if (name === undefined || (!field.value && !needsBlank)) return [];
  const parts = [json(name), json(initialiserOf(field))];
  if (field.key.type === "PrivateIdentifier") {
    const access = `o.${out.textOf(field.key)}`;
    parts.push(out.typed(`[(o«: any») => ${access}, (o«: any», v«: any») => { ${access} = v; }]`));
  } else if (isHidden(field)) parts.push('"accessor"');
  return [`[${parts.join(", ")}]`];
}

/** TypeScript's `constructor(public hp = 10)`. */
function parameterFields(ctor: FunctionNode | undefined): string[] {
  return (ctor?.params ?? []).flatMap((each) => {
    if (each.type !== "TSParameterProperty") return [];
    return json([namesIn(each)[0], each.parameter.type === "AssignmentPattern" ? "value" : "none"]);
  });
}

/** They show where the arrow fields stand among an instance's keys. */
function assignedIn(ctor: FunctionNode | undefined): string[] {
  return (ctor?.body?.body ?? []).flatMap((statement) => {
    const step = statement.type === "ExpressionStatement" ? statement.expression : undefined;
    const path = step?.type === "AssignmentExpression" ? pathOf(step.left) : undefined;
    return path?.length === 2 && path[0] === "this" && path[1][0] !== "#" ? path[1] : [];
  });
}

function guardField(out: Output, field: Field): void {
  const { value, typeAnnotation } = field;
  if (!value || (value.type === "Literal" && !isHidden(field))) return;
  // The next line could otherwise continue the expression.
  if (value.end === field.end) out.insert(field.end, ";");
  const name = nameOf(field);
  const isArrow = initialiserOf(field) === "arrow";
  if (isArrow) {
    const [opening] = out.call("arrow", "this", json(name), "\0").split("\0");
    out.wrap(value, opening, ")");
  } else skipWhenBlank(out, value);
  if (name === undefined || (!isArrow && bare(value).type !== "ClassExpression")) return;
  // A function takes its name from the field, and now takes it from this property.
  out.wrap(value, `{ ${name === "__proto__" ? `[${json(name)}]` : json(name)}: `, ` }[${json(name)}]`);
  // Its parameters take their types from the field's.
  if (typeAnnotation && isArrow) {
    const type = out.textOf(typeAnnotation.typeAnnotation);
    out.wrap(value, "(", `) as ${/\/\//.test(type) ? type : type.replace(/\s+/g, " ")}`);
  }
}
