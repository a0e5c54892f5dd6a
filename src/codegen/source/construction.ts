import type { ts as TS } from "ts-morph";
import type { Argument, ClassDeclaration, Construction } from "../model/model.js";
import { argumentNames, hasField, typesWithin } from "../model/types.js";
import type { Origin } from "./assignments.js";
import type { Program } from "./compiler.js";
import { isFromLibrary, isPrivate, refuse } from "./symbols.js";
import { nodesIn, selvesIn } from "./usage/syntax.js";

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
  /** Its instances freeze themselves, so that nothing can be assigned afterwards. */
  readonly isFrozen: boolean;
  /** Whether the constructor does nothing with values of this type but store and pass them. */
  isUnused(type: TS.Type): boolean;
  /** The constructor is called by a subclass, and so may be protected. */
  readonly isSuper?: boolean;
}

/** How a constructor would be called, and why that would not do. */
export interface Call {
  readonly construction: Construction & { by: "constructor" };
  readonly faults: readonly { readonly reason: string; readonly fix: string; readonly node: TS.Node }[];
}

export const USE_FACTORY = "name a static method that builds it with @create";

export function constructorsOf({ checker }: Program, symbol: TS.Symbol): readonly TS.Signature[] {
  return checker.getTypeOfSymbol(symbol).getConstructSignatures();
}

/** Gives nothing for an inherited method that can only build the class that declares it. */
export function readFactory(
  blueprint: Blueprint,
  method: string,
  isInherited: boolean,
): Construction | undefined {
  const { program, declaration, symbol, node } = blueprint;
  const { checker } = program;
  const property = checker.getTypeOfSymbol(symbol).getProperty(method);
  const declared = property?.valueDeclaration;
  const [signature] = property ? checker.getTypeOfSymbol(property).getCallSignatures() : [];
  if (!signature || !declared || isPrivate(program, declared) || signature.parameters.length === 0) {
    if (isInherited) return undefined;
    const fault = `${declaration.name} has no such public static method that takes the fields`;
    refuse(`@create names ${method}, but ${fault}; add it`, node);
  }
  const isOwn = declared.parent === node;
  const builds = nodesIn(declared, program.ts.isNewExpression).some(
    (call) => checker.getTypeAtLocation(call).symbol === symbol,
  );
  if (isInherited && !isOwn && !builds && selvesIn(program, declared).length === 0) return undefined;
  // Fields that it does not take are assigned afterwards, which lets cycles through them load.
  const taken = checker.getNonNullableType(checker.getTypeOfSymbol(signature.parameters[0])).getProperties();
  const args = taken.map(({ name }) => name).filter((name) => hasField(declaration.fields, name));
  const isPart =
    args.length > 0 &&
    args.length < declaration.fields.length &&
    blueprint.unassignable.every((name) => args.includes(name)) &&
    !blueprint.isFrozen;
  const takesContext = signature.parameters.length > 1;
  return { by: "factory", method, takesContext, args: isPart ? args : undefined, isInherited: !isOwn };
}

/** Works out which field goes to which parameter, by following the constructor's assignments. */
export function readConstructor(blueprint: Blueprint): Call {
  const { program, declaration, symbol, node, unassignable } = blueprint;
  const { name } = declaration;
  const signature = constructorsOf(program, symbol).at(-1);
  const { declaration: declared, parameters = [] } = signature ?? {};
  const matcher = new Matcher(blueprint);
  const { faults, restored } = matcher;
  if (declared && !blueprint.isSuper && isPrivate(program, declared))
    faults.push({ reason: `the constructor of ${name} is not public`, fix: USE_FACTORY, node: declared });
  const args = parameters.map((parameter, index) => matcher.argumentFor(parameter, index));
  while (args.length > 0 && matcher.isDispensable(args.at(-1), parameters[args.length - 1])) args.pop();

  const construction = { by: "constructor", args, restored } as const;
  const passed = argumentNames({ ...declaration, construction });
  for (const field of unassignable.filter((each) => !passed.includes(each) || restored.includes(each))) {
    const reason = `${name}.${field} has no setter, and the constructor does not store it as given`;
    faults.push({ reason, fix: `add a setter, or ${USE_FACTORY}`, node });
  }
  return { construction, faults };
}

class Matcher {
  readonly restored: string[] = [];
  readonly faults: Call["faults"][number][] = [];

  constructor(readonly blueprint: Blueprint) {}

  argumentFor(parameter: TS.Symbol, index: number): Argument {
    const { program, declaration, origins } = this.blueprint;
    const { ts, checker } = program;
    const node = parameter.valueDeclaration as TS.ParameterDeclaration;
    const type = checker.getTypeOfSymbol(parameter);
    const isOptional = this.#isOptional(parameter);
    const place = isFromLibrary(parameter) ? this.blueprint.node : node;
    const missing = (name: string): undefined => {
      const reason = `the constructor of ${declaration.name} needs ${name}, which no saved field of that type gives`;
      this.faults.push({ reason, fix: `make it optional, or ${USE_FACTORY}`, node: place });
    };
    if (node.dotDotDotToken) return undefined;
    const whole = this.#fieldFor(parameter.name, type, isOptional, index, undefined);
    if (whole !== undefined) return whole;

    const isNamed =
      ts.isObjectBindingPattern(node.name) ||
      [...origins.values()].some((origin) => "key" in origin && origin.index === index);
    const isStored = [...origins].some(
      ([name, origin]) => "index" in origin && origin.index === index && !hasField(declaration.fields, name),
    );
    if (!isNamed && !isOptional && isStored && this.blueprint.isUnused(type)) return false;
    if (!isNamed) return isOptional ? undefined : missing(parameter.name);
    const fieldByKey = new Map<string, string>();
    for (const key of checker.getNonNullableType(type).getProperties()) {
      const mayLack = (key.flags & ts.SymbolFlags.Optional) !== 0;
      const field = this.#fieldFor(key.name, checker.getTypeOfSymbol(key), mayLack, index, key.name);
      if (field === undefined && !mayLack && isOptional) return undefined;
      if (field === undefined && !mayLack) missing(key.name);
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
    return Boolean(isLink) && this.#isOptional(parameter) && !mayDerive && !this.blueprint.isFrozen;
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
    // A service is the same object whatever the constructor does with it.
    if (
      namesake &&
      !declaration.fields.some((field) => field.name === namesake && field.type.kind === "context")
    )
      this.restored.push(namesake);
    return namesake;
  }
}
