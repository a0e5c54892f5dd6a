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
import { assignmentsIn, boundMethod, markAround } from "./bound.js";
import { guardConstructor, satisfyingEach, skipWhenBlank } from "./constructors.js";
import type { Output } from "./output.js";
import { bare, isFunction, keyName, namesIn, walk } from "./syntax.js";

type Field = PropertyDefinition | AccessorProperty;

const json = JSON.stringify;

export function transformClasses(out: Output, program: Program): void {
  const deleted = new Set<string | undefined>();
  walk(program, (node) => {
    const target = node.type === "UnaryExpression" && node.operator === "delete" && bare(node.argument);
    if (target && target.type === "MemberExpression") deleted.add(keyName(target.property, target.computed));
  });
  walk(program, (node) => {
    if ("declare" in node && node.declare) return false;
    if (node.type === "ClassDeclaration" || node.type === "ClassExpression")
      transformClass(out, node, deleted);
    return true;
  });
}

/** `deleted` are the properties that the file deletes from anything, and so a save may rightly lack. */
function transformClass(out: Output, node: Class, deleted: ReadonlySet<string | undefined>): void {
  const members = node.body.body.filter((member) => "key" in member && !member.static) as (Node & Field)[];
  const fields = members.filter(
    (member) => /^(?:PropertyDefinition|AccessorProperty)$/.test(member.type) && !member.declare,
  );
  const ctor = constructorOf(node);
  const hasPrivate = members.some(isHidden);
  const assignments = assignmentsIn(ctor?.body?.body ?? []);
  const bindings = assignments.filter(({ value }) => boundMethod(value, node) !== undefined);
  const isBound = (name: string | undefined): boolean => bindings.some((each) => each.name === name);
  const always = assignmentsIn(beforeReturn(ctor?.body?.body ?? [])).map(({ name }) => name);
  const assigned = (name: string | undefined): Initialiser =>
    isBound(name) ? "arrow" : always.includes(name as string) && !deleted.has(name) ? "assigned" : "none";
  const recorded = (field: Field): Initialiser =>
    field.value && !isBound(nameOf(field)) ? initialiserOf(field, node) : assigned(nameOf(field));
  const needsBlank = hasPrivate || bindings.length > 0 || fields.some((field) => recorded(field) === "arrow");
  const records = [
    ...parameterFields(ctor),
    // A field with no initialiser matters only to a blank instance.
    ...fields.flatMap((field) => (field.value || needsBlank ? recordOf(out, field, recorded(field)) : [])),
    // What the constructor assigns also shows where the arrow fields stand among an instance's keys.
    ...assignments.flatMap(({ name }) => (name[0] === "#" ? [] : json([name, assigned(name)]))),
  ];
  if (records.length === 0 && !needsBlank) return;

  const args = [`[${records.join(", ")}]`];
  if (needsBlank) {
    const isDerived = node.superClass !== null;
    const isCovered = fields.every((field) => !isHidden(field) || nameOf(field) !== undefined);
    args.push(
      json({ args: satisfyingEach(ctor?.params ?? []), isDerived, hasPrivate: hasPrivate && isCovered }),
    );
    for (const field of fields) guardField(out, field, node);
    const remade = bindings.map(({ name, target, value }) => {
      const [before, after] = markAround(out, name, boundMethod(value, node));
      out.wrap(value, before, after);
      return `${out.textOf(target)} = ${before}${out.textOf(value)}${after}; `;
    });
    if (ctor) guardConstructor(out, ctor, isDerived, remade.join(""));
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

/** The statements that every construction runs. */
function beforeReturn(statements: readonly Node[]): readonly Node[] {
  const first = statements.findIndex((statement) => {
    let returns = false;
    walk(statement, (node) => {
      returns ||= node.type === "ReturnStatement";
      return !isFunction(node);
    });
    return returns;
  });
  return first < 0 ? statements : statements.slice(0, first);
}

const nameOf = ({ key, computed }: Field): string | undefined => keyName(key, computed);

const isHidden = ({ key, type }: Field): boolean =>
  key.type === "PrivateIdentifier" || type === "AccessorProperty";

function initialiserOf(field: Field, owner: Class): Initialiser {
  if (!field.value) return "none";
  const isRemade = isFunction(bare(field.value)) || boundMethod(field.value, owner) !== undefined;
  return isRemade && nameOf(field) !== undefined ? "arrow" : "value";
}

/** The text of a `FieldRecord`. */
function recordOf(out: Output, field: Field, initialiser: Initialiser): string[] {
  const name = nameOf(field);
  if (name === undefined) return [];
  const parts = [json(name), json(initialiser)];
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
    const { parameter } = each;
    const withNoDefault = parameter.optional ? "none" : "assigned";
    return json([namesIn(each)[0], parameter.type === "AssignmentPattern" ? "value" : withNoDefault]);
  });
}

function guardField(out: Output, field: Field, owner: Class): void {
  const { value, typeAnnotation } = field;
  if (!value || (value.type === "Literal" && !isHidden(field))) return;
  // The next line could otherwise continue the expression.
  if (value.end === field.end) out.insert(field.end, ";");
  const name = nameOf(field);
  const isArrow = initialiserOf(field, owner) === "arrow";
  if (isArrow) out.wrap(value, ...markAround(out, name as string, boundMethod(value, owner)));
  else skipWhenBlank(out, value);
  if (name === undefined || !/(?:Function|Class)Expression$/.test(bare(value).type)) return;
  // A function takes its name from the field, and now takes it from this property.
  out.wrap(value, `{ ${name === "__proto__" ? `[${json(name)}]` : json(name)}: `, ` }[${json(name)}]`);
  // Its parameters take their types from the field's.
  if (typeAnnotation && isArrow) {
    const type = out.textOf(typeAnnotation.typeAnnotation);
    out.wrap(value, "(", `) as ${/\/\//.test(type) ? type : type.replace(/\s+/g, " ")}`);
  }
}
