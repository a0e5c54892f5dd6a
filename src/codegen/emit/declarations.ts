import type { ClassDeclaration, Declaration, Field } from "../model/model.js";
import { alike, ancestorsOf, hasField, isOptional, present, typesWithin } from "../model/types.js";
import { alternatives, type Code, render, typeLiteral } from "../text/layout.js";
import { access, literal, propertyKey } from "../text/quote.js";
import type { Scope } from "./scope.js";
import { angled, memberCode, parameterNames, typeCode } from "./type-code.js";

/** The class or type for a declaration that no file of the user's has. It uses only erasable syntax. */
export function declarationStatement(declaration: Declaration, scope: Scope): string {
  const parameters = parameterNames(declaration);
  const name = scope.nameOf(declaration, "type") + angled(parameters);
  if (declaration.kind === "class") return classStatement(declaration, name, scope);
  const type =
    declaration.kind === "enum"
      ? alternatives(declaration.members.map((member) => literal(member.name)))
      : typeCode(declaration.type, scope, parameters);
  return render([`export type ${name} = `, type, ";"]);
}

function classStatement(declaration: ClassDeclaration, name: string, scope: Scope): string {
  const { construction, isAbstract } = declaration;
  const hasConstructor = construction.by === "constructor" && construction.args.length > 0;
  const inherited = declaration.parent?.fields ?? [];
  const isInherited = ({ name }: Field): boolean =>
    hasField(inherited, name) || Boolean(declaration.contract?.inherited.includes(name));
  const own = declaration.fields.filter((field) => !isInherited(field));
  const narrowed = declaration.fields.filter((field) =>
    inherited.some((other) => other.name === field.name && !alike(other.type, field.type)),
  );
  const properties = [
    ...tagProperty(declaration),
    ...narrowed.map((field) => ["declare ", property(field, "", declaration, scope)]),
    ...own.map((field) => property(field, hasConstructor ? "" : "!", declaration, scope)),
  ].map((member) => render([member, ";"], "  "));

  const body = [
    properties.join(scope.style.blankLines ? "\n\n" : "\n"),
    hasConstructor && (own.length > 0 || declaration.contract)
      ? constructorMember(declaration, own, scope)
      : "",
  ].filter(Boolean);
  const head = `export ${isAbstract ? "abstract " : ""}class ${name}${heritage(declaration, scope)}`;
  return body.length > 0 ? `${head} {\n${body.join("\n\n")}\n}` : `${head} {}`;
}

function heritage(declaration: ClassDeclaration, scope: Scope): string {
  const { parent, contract } = declaration;
  if (contract?.superArgs) return ` extends ${scope.imported(contract.source, "value")}`;
  if (contract) return ` implements ${scope.imported(contract.source, "type")}`;
  if (!parent) return "";
  const passed = parent.parameters.map((_, index) => declaration.parameters[index]?.name ?? "unknown");
  return ` extends ${scope.nameOf(parent, "value")}${angled(passed)}`;
}

function tagProperty(declaration: ClassDeclaration): string[] {
  const { hierarchy, tag, parent } = declaration;
  if (!hierarchy) return [];
  const key = propertyKey(hierarchy.tagKey);
  const anyTag =
    [...new Set(hierarchy.members.map((member) => typeof member.tag?.value))].join(" | ") || "string";
  if (!tag) return parent ? [] : [`abstract readonly ${key}: ${anyTag}`];
  const overrides = ancestorsOf(declaration).some((above) => above.tag);
  const isExtended = hierarchy.members.some((member) => ancestorsOf(member).includes(declaration));
  return [
    `${overrides ? "override " : ""}readonly ${key}${isExtended ? `: ${anyTag}` : ""} = ${literal(tag.value)}`,
  ];
}

function property(field: Field, mark: "" | "!", owner: ClassDeclaration, scope: Scope): Code {
  const { contract } = owner;
  const isBeyondModel = field.needsCast || typesWithin(field.type).some(({ kind }) => kind === "custom");
  if (!contract || !isBeyondModel) return memberCode(field, mark, scope, parameterNames(owner));
  const type = `${scope.imported(contract.source, "type")}[${literal(field.name)}]`;
  return isOptional(field)
    ? `${propertyKey(field.name)}?: Exclude<${type}, undefined>`
    : `${propertyKey(field.name)}${mark}: ${type}`;
}

function constructorMember(owner: ClassDeclaration, assigned: readonly Field[], scope: Scope): string {
  const { parent, contract } = owner;
  const isTaken = ({ name }: Field): boolean =>
    !contract?.inherited.includes(name) || !!contract.superArgs?.includes(name);
  const parameters = owner.fields
    .filter(isTaken)
    .map((field) =>
      property(
        field.initial ? { ...field, type: { kind: "optional", item: present(field.type) } } : field,
        "",
        owner,
        scope,
      ),
    );
  const assignments = assigned.map((field) => {
    const [target, given] = ["this", "fields"].map((object) => object + access(field.name));
    if (field.initial) return `${target} = ${given} ?? ${field.initial};`;
    return `${isOptional(field) ? `if (${given} !== undefined) ` : ""}${target} = ${given};`;
  });
  const passed = parent?.fields.length
    ? ["fields"]
    : parent
      ? []
      : contract?.superArgs?.map((name) => `fields${access(name)}`);
  const superCall = passed ? [`super(${passed.join(", ")});`] : [];
  return [
    render(["constructor(fields: ", typeLiteral(parameters), ") {"], "  "),
    ...[...superCall, ...assignments].map((line) => `    ${line}`),
    "  }",
  ].join("\n");
}
