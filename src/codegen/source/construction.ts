import type { ts as TS } from "ts-morph";
import type { Argument, ClassDeclaration, Construction } from "../model/model.js";
import { hasField, typesWithin } from "../model/types.js";
import type { Origin } from "./assignments.js";
import type { Program } from "./compiler.js";
import { hasModifier, refuse } from "./symbols.js";

/** What is known about a class once its fields are read. */
export interface Blueprint {
  readonly program: Program;
  readonly declaration: ClassDeclaration;
  readonly symbol: TS.Symbol;
  readonly node: TS.Declaration;
  /** By the name of the field. */
  readonly origins: ReadonlyMap<string, Origin>;
  /** Fields that have a getter but no setter, and so can only go in through the constructor. */
  readonly unassignable: readonly string[];
  /** The constructor is called by a subclass, and so may be protected. */
  readonly isSuper?: boolean;
}

const USE_FACTORY = "name a static method that builds it with @create";

export function constructorsOf({ checker }: Program, symbol: TS.Symbol): readonly TS.Signature[] {
  return checker.getTypeOfSymbol(symbol).getConstructSignatures();
}

export function readFactory({ program, declaration, symbol, node }: Blueprint, method: string): Construction {
  const { ts, checker } = program;
  const property = checker.getTypeOfSymbol(symbol).getProperty(method);
  const [signature] = property ? checker.getTypeOfSymbol(property).getCallSignatures() : [];
  const isHidden =
    property?.valueDeclaration &&
    hasModifier(program, property.valueDeclaration, ts.ModifierFlags.NonPublicAccessibilityModifier);
  if (!signature || isHidden || signature.parameters.length === 0) {
    refuse(
      `@create names ${method}, but ${declaration.name} has no such public static method that takes the fields; add it`,
      node,
    );
  }
  return { by: "factory", method, takesContext: signature.parameters.length > 1 };
}

/** Works out which field goes to which parameter, by following the constructor's assignments. */
export function readConstructor(blueprint: Blueprint): Construction {
  const { program, declaration, symbol, node, unassignable } = blueprint;
  const { name } = declaration;
  const signature = constructorsOf(program, symbol).at(-1) as TS.Signature;
  const declared = signature.declaration;
  if (
    declared &&
    !blueprint.isSuper &&
    hasModifier(program, declared, program.ts.ModifierFlags.NonPublicAccessibilityModifier)
  ) {
    refuse(`the constructor of ${name} is not public; ${USE_FACTORY}`, declared);
  }
  const matcher = new Matcher(blueprint);
  const args = signature.parameters.map((parameter, index) => matcher.argumentFor(parameter, index));
  while (args.length > 0 && matcher.isDispensable(args.at(-1), signature.parameters[args.length - 1]))
    args.pop();

  const passed = args.flatMap((arg) => (typeof arg === "object" ? [...arg.values()] : (arg ?? [])));
  const stuck = unassignable.find((field) => !passed.includes(field) || matcher.restored.includes(field));
  if (stuck) {
    refuse(
      `${name}.${stuck} has no setter, and the constructor does not store it as given; add a setter, or ${USE_FACTORY}`,
      node,
    );
  }
  return { by: "constructor", args, restored: matcher.restored };
}

class Matcher {
  readonly restored: string[] = [];

  constructor(readonly blueprint: Blueprint) {}

  argumentFor(parameter: TS.Symbol, index: number): Argument {
    const { program, declaration, origins } = this.blueprint;
    const { ts, checker } = program;
    const node = parameter.valueDeclaration as TS.ParameterDeclaration;
    const type = checker.getTypeOfSymbol(parameter);
    const isOptional = this.#isOptional(parameter);
    const missing = (name: string): never => {
      const fault = `the constructor of ${declaration.name} needs ${name}, which no saved field of that type gives`;
      return refuse(`${fault}; store it in a property, make it optional, or ${USE_FACTORY}`, node);
    };
    if (node.dotDotDotToken) return undefined;
    const whole = this.#fieldFor(parameter.name, type, isOptional, index, undefined);
    if (whole !== undefined) return whole;

    const isNamed =
      ts.isObjectBindingPattern(node.name) ||
      [...origins.values()].some((origin) => "key" in origin && origin.index === index);
    if (!isNamed) return isOptional ? undefined : missing(parameter.name);
    const fieldByKey = new Map<string, string>();
    for (const key of checker.getNonNullableType(type).getProperties()) {
      const mayLack = (key.flags & ts.SymbolFlags.Optional) !== 0;
      const field = this.#fieldFor(key.name, checker.getTypeOfSymbol(key), mayLack, index, key.name);
      if (field === undefined && !mayLack) return isOptional ? undefined : missing(key.name);
      // Under exactOptionalPropertyTypes, an optional key does not take a field that may be undefined.
      if (field !== undefined && !(mayLack && this.#mayBeAbsent(field))) fieldByKey.set(key.name, field);
    }
    return fieldByKey.size === 0 && isOptional ? undefined : fieldByKey;
  }

  /** An optional link to other instances is assigned afterwards, so that cycles through it can load. */
  isDispensable(arg: Argument, parameter: TS.Symbol): boolean {
    if (typeof arg !== "string") return arg === undefined;
    const { declaration, unassignable } = this.blueprint;
    const field = declaration.fields.find(({ name }) => name === arg);
    const isLink =
      field && typesWithin(field.type).some((type) => type.kind === "named" && type.target.kind === "class");
    const mayDerive = declaration.ignored.length > 0 || unassignable.length > 0;
    const freezes = this.blueprint.node.getText().includes("freeze(");
    return Boolean(isLink) && this.#isOptional(parameter) && !mayDerive && !freezes;
  }

  #isOptional(parameter: TS.Symbol): boolean {
    return this.blueprint.program.checker.isOptionalParameter(
      parameter.valueDeclaration as TS.ParameterDeclaration,
    );
  }

  #mayBeAbsent(name: string): boolean {
    const { declaration, unassignable } = this.blueprint;
    return (
      !unassignable.includes(name) &&
      declaration.fields.some((field) => field.name === name && field.type.kind === "optional")
    );
  }

  /** The field that the constructor stores this input in or, where it must have one, the field of that name. */
  #fieldFor(
    input: string,
    type: TS.Type,
    isOptional: boolean,
    index: number,
    key: string | undefined,
  ): string | undefined {
    const { program, declaration, symbol, origins } = this.blueprint;
    const { checker } = program;
    const fits = (name: string): boolean => {
      const property = checker.getDeclaredTypeOfSymbol(symbol).getProperty(name);
      if (!property || !hasField(declaration.fields, name)) return false;
      // An inherited constructor has its own copies of the type parameters, which compare as different.
      return (
        declaration.parameters.length > 0 ||
        checker.isTypeAssignableTo(checker.getTypeOfSymbol(property), type)
      );
    };
    const stored = [...origins].find(
      ([name, origin]) => "index" in origin && origin.index === index && origin.key === key && fits(name),
    );
    if (stored || isOptional) return stored?.[0];
    const namesake = [input, `_${input}`].find(fits);
    if (namesake) this.restored.push(namesake);
    return namesake;
  }
}
