import type { ts as TS } from "ts-morph";
import { shorten } from "../../errors/error.js";
import type { Primitive } from "../../schema/def.js";
import type { Literal, Snippet, Type } from "../model/model.js";
import { isOptional } from "../model/types.js";
import { access, literal, propertyKey } from "../text/quote.js";
import type { Program } from "./compiler.js";
import type { Use } from "./reading.js";
import { literalOf, refuse } from "./symbols.js";

/**
 * The argument of `.default` for `@default VALUE`, or for a bare `@default` with the property's initialiser.
 * The value is parsed, checked against the type and written anew, so a comment never becomes code.
 */
export function readDefault(text: string, type: Type, use: Use): Snippet {
  const { subject, node, reading } = use;
  const { ts } = reading.program;
  const source = text.replace(/^`(.*)`$/, "$1") || initialiserOf(reading.program, node);
  if (!source) return refuse(`@default of ${subject} needs a value, such as 0, "text" or []`, node);
  const [statement] = ts.createSourceFile(
    "default.ts",
    `(${source})`,
    ts.ScriptTarget.Latest,
    true,
  ).statements;
  const parsed =
    statement &&
    ts.isExpressionStatement(statement) &&
    statement.getText() === `(${source})` &&
    statement.expression;
  const value =
    parsed && ts.isParenthesizedExpression(parsed) && new Defaults(use).write(parsed.expression, type);
  if (!value) {
    const fix = "write a literal, an enum member or an empty collection";
    return refuse(`@default ${shorten(source, 40)} does not fit the type of ${subject}; ${fix}`, node);
  }
  return value.some((part) => typeof part === "string" && part.startsWith("new "))
    ? ["() => ", ...(value[0] === "{ " ? ["(", ...value, ")"] : value)]
    : value;
}

/** A constant such as `Colors.red` stands for its value. */
function initialiserOf(program: Program, node: TS.Node): string | undefined {
  const { initializer } = node as TS.PropertyDeclaration;
  const constant = initializer && literalOf(program, program.checker.getTypeAtLocation(initializer));
  return constant ? literal(constant.value) : initializer?.getText();
}

function primitiveOf({ ts }: Program, node: TS.Expression): Primitive | undefined {
  if (ts.isStringLiteralLike(node)) return node.text;
  const text = node.getText();
  if (/^(true|false|null)$/.test(text)) return JSON.parse(text);
  return /^-?([\d.]|Infinity$)/.test(text) ? Number(text.replaceAll("_", "")) : undefined;
}

class Defaults {
  constructor(readonly use: Use) {}

  /** Gives nothing when the value does not fit. */
  write(node: TS.Expression, type: Type): Snippet | undefined {
    const { program } = this.use.reading;
    const { ts } = program;
    const value = primitiveOf(program, node);
    const when = (fits: boolean, code: string): Snippet | undefined => (fits ? [code] : undefined);
    const isEmpty = (name: string): boolean =>
      new RegExp(`^(\\[\\s*\\]|\\{\\s*\\}|new ${name}(<.*>)?\\(\\))$`).test(node.getText());
    const elements = ts.isArrayLiteralExpression(node) ? node.elements : undefined;
    switch (type.kind) {
      case "string":
      case "boolean":
        return when(typeof value === type.kind, literal(value ?? null));
      case "int":
        return when(Number.isSafeInteger(value), String(value));
      case "number":
        return when(typeof value === "number" && !Number.isNaN(value), String(value));
      case "bigint":
        return when(/^-?(0|[1-9]\d*)n?$/.test(node.getText()), node.getText().replace(/n?$/, "n"));
      case "date":
        if (node.getText() === "new Date()") return ["new Date()"];
        return when(
          typeof value === "string" &&
            /^\d{4}-\d\d-\d\d(T.*Z)?$/.test(value) &&
            !Number.isNaN(Date.parse(value)),
          `new Date(${literal(String(value))})`,
        );
      case "nullable":
        return value === null ? ["null"] : this.write(node, type.item);
      case "optional":
      case "shared":
        return this.write(node, type.item);
      case "literals":
        return this.#choice(node, type.values);
      case "union":
        return type.items.map((item) => this.write(node, item)).find(Boolean);
      case "set":
        return when(isEmpty("Set"), "new Set()");
      case "map":
        return when(isEmpty("Map"), "new Map()");
      case "array":
        return (
          elements &&
          listed(
            "[",
            "]",
            elements.map((each) => this.write(each, type.item)),
          )
        );
      case "tuple":
        return elements?.length === type.items.length
          ? listed(
              "[",
              "]",
              elements.map((each, at) => this.write(each, type.items[at])),
            )
          : undefined;
      case "record":
        return this.#object(node, () => type.item, []);
      case "object": {
        const required = type.fields.filter((field) => !isOptional(field)).map(({ name }) => name);
        return this.#object(node, (key) => type.fields.find(({ name }) => name === key)?.type, required);
      }
      case "json":
      case "custom":
        if (value !== undefined) return when(!Number.isNaN(value), literal(value));
        return this.write(node, { kind: elements ? "array" : "record", item: type });
      case "named":
        return this.#named(node, type);
      default:
        return undefined;
    }
  }

  #choice(node: TS.Expression, choices: readonly Literal[]): Snippet | undefined {
    const value = primitiveOf(this.use.reading.program, node);
    const member = node.getText().replace(/^[^.]*\.|^/, ".");
    const choice = choices.find(
      (each) =>
        each.value === value ||
        each.spelling?.[1] === member ||
        literal(each.value) === literal(member.slice(1)),
    );
    return choice && (choice.spelling ?? [literal(choice.value)]);
  }

  #named(node: TS.Expression, { target }: Type & { kind: "named" }): Snippet | undefined {
    const { source } = target;
    if (target.kind === "enum" && source) {
      return this.#choice(
        node,
        target.members.map(({ name, wire }) => ({ value: wire, spelling: [source, access(name)] })),
      );
    }
    if (target.kind === "class") {
      return source && node.getText() === `new ${target.name}()` ? ["new ", source, "()"] : undefined;
    }
    return target.kind === "alias" ? this.write(node, target.type) : undefined;
  }

  #object(
    node: TS.Expression,
    typeAt: (key: string) => Type | undefined,
    required: string[],
  ): Snippet | undefined {
    const { ts } = this.use.reading.program;
    if (!ts.isObjectLiteralExpression(node)) return undefined;
    const keys = node.properties.map(({ name }) => (name && "text" in name ? name.text : ""));
    if (required.some((key) => !keys.includes(key))) return undefined;
    const members = node.properties.map((member, index) => {
      const type = typeAt(keys[index]);
      const value =
        type && ts.isPropertyAssignment(member) ? this.write(member.initializer, type) : undefined;
      return value && [`${propertyKey(keys[index])}: `, ...value];
    });
    return members.length === 0 ? ["{}"] : listed("{ ", " }", members);
  }
}

function listed(open: string, close: string, items: readonly (Snippet | undefined)[]): Snippet | undefined {
  if (items.includes(undefined)) return undefined;
  return [open, ...items.flatMap((item = [], index) => (index > 0 ? [", ", ...item] : item)), close];
}
