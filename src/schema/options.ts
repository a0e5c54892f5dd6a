import { invalidDefinition, quote } from "../errors/error.js";
import { suggest } from "../errors/suggest.js";
import type { Bag } from "../json/value.js";
import type { FieldStyle, Migration, StructDef, Tag, Variants, Warning } from "./def.js";

/** The options of a class, registry, branch or `t.object`, with their types erased. */
export interface StructOptions extends FieldStyle {
  readonly fields?: Bag;
  readonly privateFields?: Bag;
  readonly args?: readonly string[];
  readonly create?: StructDef["create"];
  readonly construct?: boolean;
  readonly partial?: boolean;
  readonly afterLoad?: StructDef["afterLoad"][number];
  readonly version?: number;
  readonly migrations?: Readonly<Record<number, Migration>>;
}

export interface VariantOptions {
  readonly tag?: string;
  readonly content?: string;
  readonly layout?: "external" | "array";
  readonly unknownTags?: Variants["unknownTags"];
  readonly defaultTag?: Tag;
  readonly retired?: readonly Tag[];
}

export interface MemberOptions extends StructOptions {
  readonly aliases?: readonly Tag[];
}

export interface BranchOptions extends StructOptions {
  readonly name?: string;
}

const JSON_STYLE_OPTIONS = ["naming", "unknownFields", "omitNull", "omitDefaults"];
export const STYLE_OPTIONS: readonly string[] = [...JSON_STYLE_OPTIONS, "putBack"];
export const OBJECT_OPTIONS: readonly string[] = [...JSON_STYLE_OPTIONS, "version", "migrations"];
export const CLASS_OPTIONS: readonly string[] = [
  "fields",
  "privateFields",
  "args",
  "create",
  "construct",
  "partial",
  "afterLoad",
  "putBack",
  ...OBJECT_OPTIONS,
];

/** Untyped code can misspell an option, which then does nothing. */
export function unknownOptions(label: string, options: object, known: readonly string[]): Warning[] {
  return Object.keys(options)
    .filter((name) => !known.includes(name))
    .map((name) => ({
      topic: `option ${name}`,
      reason: `${label} has the unknown option ${quote(name)}, which does nothing${suggest(name, known)}`,
    }));
}

export function checkOption(name: string, value: unknown, choices: readonly unknown[]): void {
  if (value !== undefined && !choices.includes(value)) {
    invalidDefinition(`${name} cannot be ${quote(value)}${suggest(value, choices)}`);
  }
}

/** `own` on top of `inherited`; an option left undefined does not override. */
export function mergeStyle(inherited: FieldStyle | undefined, own: FieldStyle): FieldStyle {
  checkOption("unknownFields", own.unknownFields, ["error", "ignore", "keep"]);
  checkOption("putBack", own.putBack, [true, false]);
  return {
    naming: own.naming ?? inherited?.naming,
    unknownFields: own.unknownFields ?? inherited?.unknownFields,
    omitNull: own.omitNull ?? inherited?.omitNull,
    omitDefaults: own.omitDefaults ?? inherited?.omitDefaults,
    putBack: own.putBack ?? inherited?.putBack,
  };
}

export function migrationSteps(label: string, { version = 1, migrations = {} }: StructOptions): Migration[] {
  if (!Number.isSafeInteger(version) || version < 1) {
    invalidDefinition(`the version of ${label} must be a whole number from 1, got ${quote(version)}`);
  }
  const steps: Migration[] = [];
  for (let from = 1; from < version; from++) {
    if (typeof migrations[from] !== "function") {
      invalidDefinition(`${label} is at version ${version} but has no migration from ${from} to ${from + 1}`);
    }
    steps.push(migrations[from]);
  }
  const unused = Object.keys(migrations).find((from) => !(Number(from) - 1 in steps));
  if (unused) invalidDefinition(`${label} is at version ${version}, so migration ${unused} would never run`);
  return steps;
}
