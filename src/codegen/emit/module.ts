import type { Declaration, Model } from "../model/model.js";
import { ancestorsOf, isHidden, schemaOwner, schemaParameters } from "../model/types.js";
import { render } from "../text/layout.js";
import { schemaName } from "../text/names.js";
import { declarationStatement } from "./declarations.js";
import { lookupStatements } from "./lookup.js";
import { schemaCode, schemaType } from "./schema-code.js";
import { schemaStatements } from "./schemas.js";
import { Scope, type Style } from "./scope.js";
import { typeCode } from "./type-code.js";

type Root = NonNullable<Model["root"]>;

/** The TypeScript for a checked model. It ends in `rootSchema` if the model has a root, or else in `schemaOf`. */
export function emitModule(
  model: Model,
  style: Style,
  specifierOf: (file: string) => string = String,
  firstOf?: (files: readonly string[]) => string | undefined,
): string {
  const { declarations, root } = model;
  const scope = new Scope(style, specifierOf);
  const written = parentsFirst(declarations.filter((each) => !each.source && !isHidden(each)));
  // Names are handed out in the model's order, so that they do not depend on what refers to what.
  for (const each of declarations) if (!isHidden(each)) scope.nameOf(each, "type");
  const rootOwner = root && ownerOfRoot(root);
  if (root) {
    const name = scope.claim("rootSchema");
    if (rootOwner && schemaName(rootOwner.name) === name) scope.nameSchema(rootOwner, name);
  }

  const statements = written.map((each) => declarationStatement(each, scope));
  const makesIds = written.some(
    (each) => each.kind === "class" && each.fields.some(({ initial }) => initial),
  );
  if (makesIds) statements.unshift("declare const crypto: { randomUUID(): string };");
  const rootType = root && !declarations.some(({ name }) => name === root.name) && scope.claim(root.name);
  if (rootType) statements.push(render([`export type ${rootType} = `, typeCode(root.type, scope, []), ";"]));

  if (!style.classesOnly) {
    statements.push(...schemaStatements(declarations, scope));
    if (!root) statements.push(...lookupStatements(declarations, scope));
    else if (!rootOwner || scope.schemaOf(rootOwner) !== "rootSchema") {
      const annotation = rootType && !rootOwner ? `: ${schemaType(scope, rootType)}` : "";
      statements.push(render([`export const rootSchema${annotation} = `, schemaCode(root.type, scope), ";"]));
    }
    statements.push(...scope.helpers);
  }
  return `${[scope.importStatements(firstOf).join("\n"), ...statements].filter(Boolean).join("\n\n")}\n`;
}

/** The declaration whose schema is the root's as it stands. */
function ownerOfRoot({ type }: Root): Declaration | undefined {
  if (type.kind !== "named") return undefined;
  const { target } = type;
  return schemaOwner(target) === target && schemaParameters(target).length === 0 ? target : undefined;
}

function parentsFirst(declarations: readonly Declaration[]): Declaration[] {
  const lineage = (each: Declaration): Declaration[] =>
    each.kind === "class" ? [...ancestorsOf(each), each] : [each];
  return [...new Set(declarations.flatMap(lineage))];
}
