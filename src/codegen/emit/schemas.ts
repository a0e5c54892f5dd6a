import type { Declaration, EnumDeclaration } from "../model/model.js";
import { dependenciesOf, schemaOwner, schemaParameters } from "../model/types.js";
import { type Code, list, render } from "../text/layout.js";
import { access, literal, propertyKey } from "../text/quote.js";
import { classSchemaCode } from "./class-schema.js";
import { registryStatements } from "./registry.js";
import { builder, schemaCode, schemaType } from "./schema-code.js";
import type { Scope } from "./scope.js";
import { angled, boundOf, parameterNames, widest } from "./type-code.js";

/** A statement for each schema, after those that it uses. Only a cycle needs `t.lazy`. */
export function schemaStatements(declarations: readonly Declaration[], scope: Scope): string[] {
  const statements: string[] = [];
  const visited = new Set<Declaration>();
  const visit = (owner: Declaration): void => {
    if (visited.has(owner)) return;
    visited.add(owner);
    dependenciesOf(owner).forEach(visit);
    scope.current = owner;
    const isGeneric = schemaParameters(owner).length > 0;
    statements.push(isGeneric ? schemaFunction(owner, scope) : schemaConstant(owner, scope));
    scope.defined.add(owner);
  };
  declarations.map(schemaOwner).forEach(visit);
  scope.current = undefined;
  return statements;
}

function schemaConstant(owner: Declaration, scope: Scope): string {
  const isHidden = owner.kind === "alias" && owner.isHidden;
  // Without it, editors would show the structure in place of the user's name for it.
  const isAnnotated = owner.kind !== "class" && !isHidden && !(owner.kind === "alias" && owner.needsCast);
  const annotation = isAnnotated ? `: ${schemaType(scope, scope.nameOf(owner, "type"))}` : "";
  const name = scope.schemaOf(owner);
  return definition(`${isHidden ? "" : "export "}const ${name}${annotation} = `, name, owner, scope, "");
}

/** The compiler cannot check fields against an open type parameter, so the body takes each at its widest. */
function schemaFunction(owner: Declaration, scope: Scope): string {
  const { parameters } = owner;
  const name = scope.schemaOf(owner);
  for (const each of parameters) scope.nameSchema(each, `of${each.name}`);
  const signature = (types: string[]): Code =>
    list(
      "()",
      parameters.map((each, index) => `${scope.schemaOf(each)}: ${schemaType(scope, types[index])}`),
    );
  const bounds = parameters.map((each) => boundOf(each, scope));
  const declared = parameters.map(
    (each, index) => each.name + (each.constraint ? ` extends ${bounds[index]}` : ""),
  );
  const names = parameterNames(owner);
  const result = schemaType(scope, scope.nameOf(owner, "type") + angled(names));
  const start = `const schema: ${schemaType(scope, widest(owner, scope, "type"))} = `;
  return [
    render([`export function ${name}${angled(declared)}`, signature(names), `: ${result};`]),
    render([`export function ${name}`, signature(bounds), `: ${schemaType(scope, "unknown")} {`]),
    definition(start, "schema", owner, scope, "  "),
    "  return schema;\n}",
  ].join("\n");
}

function definition(start: string, name: string, owner: Declaration, scope: Scope, margin: string): string {
  if (owner.kind === "enum") return render([start, enumCode(owner, scope), ";"], margin);
  if (owner.kind === "alias") {
    const cast =
      owner.needsCast && !owner.isHidden ? ` as ${schemaType(scope, widest(owner, scope, "type"))}` : "";
    return render([start, schemaCode(owner.type, scope), cast, ";"], margin);
  }
  if (!owner.hierarchy) return render([start, classSchemaCode(owner, scope), ";"], margin);

  return registryStatements(start, name, owner.hierarchy, scope, margin);
}

function enumCode(declaration: EnumDeclaration, scope: Scope): Code {
  const { members, source, isConst } = declaration;
  if (source) {
    const name = scope.nameOf(declaration, "value");
    return builder(
      scope,
      "enum",
      isConst
        ? list(
            "[]",
            members.map((each) => name + access(each.name)),
          )
        : name,
    );
  }
  const names = list(
    "[]",
    members.map(({ name }) => literal(name)),
  );
  if (members.every(({ name, wire }) => name === wire)) return builder(scope, "enum", names);
  const table = list(
    "{}",
    members.map(({ name, wire }) => `${propertyKey(name)}: ${literal(wire)}`),
  );
  return builder(scope, "enum", names, list("{}", [["wire: ", table]]));
}
