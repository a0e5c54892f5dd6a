import type { ts as TS } from "ts-morph";
import type { Constant, Declaration, Type } from "../model/model.js";
import type { Problems } from "../model/problems.js";
import type { Catalog } from "./catalog.js";
import type { Program } from "./compiler.js";
import type { Settings } from "./settings.js";
import type { Static, Statics } from "./statics.js";
import type { Usage } from "./usage/origins.js";

/** What all steps of reading the sources share. */
export interface Reading {
  readonly program: Program;
  readonly catalog: Catalog;
  readonly problems: Problems;
  readonly settings: Settings;
  readonly usage: Usage;
  readonly statics: Statics;
  /** Where each plain object and container stands, to learn which are held in two places. */
  readonly sites: Map<Type, Pick<Use, "node" | "depth">>;
  /** Options of unions that no type declares, but that the game's code puts there. */
  readonly found: Set<Type>;
  /** A reference to a schema of these constants, which all fields that hold them share. */
  constantsOf(name: string, values: readonly Constant[]): Type;
  /** The model's declaration for a class, enum, interface or alias. It is filled in later. */
  declare(symbol: TS.Symbol): Declaration;
}

/** Where a type is being read. */
export interface Use {
  readonly reading: Reading;
  /** What messages call the property, and where they point. */
  readonly subject: string;
  readonly node: TS.Node;
  /** How many containers deep in the property. */
  readonly depth: number;
  /** The type parameters of the enclosing declaration. */
  readonly parameters: readonly TS.Type[];
  /** Types without a name of their own that are being written out, to notice one that holds itself. */
  readonly inlining: Set<TS.Type>;
  /** Set under `@int`, and counts the numbers that it applied to. */
  readonly integers?: { count: number; takesEnums?: boolean } | undefined;
  /** What `@constants` names. */
  readonly constants?: readonly Static[] | undefined;
  /** Shared by everything inside one property. */
  readonly outcome: { needsCast: boolean };
}

export function useAt(reading: Reading, owner: TS.Symbol, subject: string, node: TS.Node): Use {
  const { ts, checker } = reading.program;
  const declaration = owner.declarations?.find((each) => "typeParameters" in each && each.typeParameters);
  const declared = declaration
    ? ts.getEffectiveTypeParameterDeclarations(declaration as TS.ClassDeclaration)
    : [];
  const parameters = declared.map((each) => checker.getTypeAtLocation(each));
  return { reading, subject, node, depth: 0, parameters, inlining: new Set(), outcome: { needsCast: false } };
}
