import type { ts as TS } from "ts-morph";
import type { Type } from "../model/model.js";
import type { Use } from "./reading.js";
import { docsOf, listed, type Static } from "./statics.js";
import { classOf, isCode, isCollection, isFromLibrary, placeOf, shownPlace } from "./symbols.js";

/** The schema of the named values that a position of these types can hold, if there are any. */
export function constantsIn(types: readonly TS.Type[], use: Use): Type[] {
  const { program, statics } = use.reading;
  const values = listed(
    types.flatMap((type) => {
      const fits = (each: Static): boolean => program.checker.isTypeAssignableTo(each.type, type);
      const isTable = type.symbol && isFromLibrary(type.symbol) && isCollection(type);
      const asked = use.constants?.filter((each) => !isTable && (fits(each) || each.declared === type)) ?? [];
      if (isCode(type)) return asked.length > 0 ? asked : codeIn(type, use);
      return [
        ...asked,
        ...statics.all.filter((each) => isOfType(each, type, use) && isConstant(each, type, use)),
      ];
    }),
  );
  if (values.length === 0) return [];
  use.outcome.needsCast ||= !classOf(program, types[0]);
  const name = (types[0].aliasSymbol ?? types[0].symbol)?.name ?? "__";
  return [use.reading.constantsOf(name.startsWith("__") ? use.subject : name, values)];
}

/** Functions are constants when all that arrive here have a name. Classes are when they fit. */
function codeIn(type: TS.Type, use: Use): Static[] {
  const { program, statics, usage, catalog } = use.reading;
  const { ts, checker } = program;
  const isImportable = ({ value, node }: Static): boolean =>
    value !== undefined && !statics.avoided.has(node.getSourceFile());
  const classes = statics.all.filter((each) => ts.isClassDeclaration(each.node) && isImportable(each));
  const origins = usage.originsOf(use.node, use.depth).filter(({ node }) => {
    const held = checker.getNonNullableType(checker.getTypeAtLocation(node));
    return isCode(held) || held.getProperty("prototype");
  });
  const made = type.getConstructSignatures().map((signature) => signature.getReturnType());
  // `component.constructor` is any of the classes that the expression before it can be.
  const instances = origins.flatMap(({ node, depth }) =>
    depth === 0 ? [checker.getTypeAtLocation(node)] : [],
  );
  const roots = [
    ...made,
    ...instances.flatMap((each) =>
      each.getConstructSignatures().map((signature) => signature.getReturnType()),
    ),
  ];
  if (type.getCallSignatures().length === 0) {
    const bases = [...roots, ...usage.constructorsIn(use.node, use.depth)].flatMap((each) => {
      const { symbol } = each.isTypeParameter() ? (checker.getBaseConstraintOfType(each) ?? each) : each;
      return symbol ? [symbol, ...catalog.implementersOf(symbol)] : [];
    });
    const fitting = classes.filter(({ type: { symbol } }) =>
      catalog.lineageOf(symbol).some((each) => bases.includes(each)),
    );
    if (fitting.length > 0) return fitting;
  }
  const named = origins.map(({ node }) =>
    statics.all.find((each) => each.node === node && isImportable(each)),
  );
  return named.includes(undefined) ? [] : (named as Static[]);
}

function isOfType(candidate: Static, type: TS.Type, { reading }: Use): boolean {
  const { program, catalog } = reading;
  const { ts, checker } = program;
  const [own, wanted] = [classOf(program, candidate.type), classOf(program, type)];
  if (ts.isFunctionLike(candidate.node) || ts.isClassLike(candidate.node)) return false;
  if (type.symbol && isFromLibrary(type.symbol) && isCollection(type)) return false;
  if (own) {
    const roots = wanted ? [wanted] : type.symbol ? catalog.implementersOf(type.symbol) : [];
    if (catalog.lineageOf(own).some((each) => roots.includes(each))) return true;
  }
  const declared = candidate.declared?.isUnion() ? candidate.declared.types : [candidate.declared];
  if (wanted || !checker.isTypeAssignableTo(candidate.type, type) || type.getProperties().length === 0)
    return false;
  if (candidate.type === type || declared.includes(type)) return true;
  const keys = candidate.type.getProperties();
  const isUntyped = !own && !candidate.declared && ts.isObjectLiteralExpression(candidate.node);
  return isUntyped && keys.length > 0 && keys.every(({ name }) => type.getProperty(name));
}

/** Saving an object that the game changes as a name would lose the changes. */
function isConstant(candidate: Static, heldAs: TS.Type, { reading, node }: Use): boolean {
  const { program, statics, problems } = reading;
  const { name, value, holder, type } = candidate;
  const docs = docsOf(program, holder);
  const file = holder.getSourceFile();
  const isNear = [node, type.symbol?.declarations?.[0]].some((each) => each?.getSourceFile() === file);
  if (docs.has("ignore")) return false;
  if (docs.has("constants") && value) return true;
  if (!statics.looksConstant(candidate) || (type.symbol && isFromLibrary(type.symbol))) return false;
  const change = statics.changeOf(candidate, heldAs) ?? statics.chanceIn(candidate);
  const isOutOfReach = !value || (statics.avoided.has(file) && !isNear);
  if (!change && !isOutOfReach) return true;
  const why = change
    ? `${shownPlace(change)} may change it; if it is always the same, mark it @constants`
    : "it cannot be imported; export it from a file that does not start the game";
  if (classOf(program, type) || (isOutOfReach && !change))
    problems.warn(`a field that holds ${name} loads a copy, since ${why}`, placeOf(holder));
  return false;
}
