import type { ts as TS } from "ts-morph";
import type { ClassDeclaration, Field } from "../model/model.js";
import { hasField, namedArguments, present } from "../model/types.js";
import { isIdentifier } from "../text/quote.js";
import type { Program } from "./compiler.js";
import { readConstructor } from "./construction.js";
import { DocTags } from "./doc-tags.js";
import { CLASS_MARKS } from "./marks.js";
import { readMembers } from "./members.js";
import { blueprintOf } from "./read-class.js";
import type { Reading } from "./reading.js";
import { hasModifier, localName, nodeOf, refuse, requireExport } from "./symbols.js";

const ENTITY_FIELDS: readonly Field[] = [
  { name: "id", key: "id", type: { kind: "string" }, initial: "crypto.randomUUID()" },
  { name: "createdAt", key: "createdAt", type: { kind: "date" }, initial: "new Date()" },
  { name: "updatedAt", key: "updatedAt", type: { kind: "date" }, initial: "new Date()" },
];

/** The name of the class to write: the one in the tag, or else User for IUser and UserImpl for User. */
export function concreteName(program: Program, symbol: TS.Symbol): string {
  const docs = new DocTags(symbol.declarations ?? []);
  const tag = CLASS_MARKS.find((each) => docs.text(each));
  const own = localName(program, symbol);
  const bare = own.replace(/^(I|Abstract|Base)(?=[A-Z][a-z])|(?<=.)Base$/, "");
  const name = tag ? (docs.word(tag) as string) : bare === own ? `${own}Impl` : bare;
  return isIdentifier(name)
    ? name
    : refuse(`@${tag} takes the name of the class to write, or nothing`, nodeOf(program, symbol));
}

export function readConcrete(reading: Reading, symbol: TS.Symbol, declaration: ClassDeclaration): void {
  const { program, catalog } = reading;
  const { ts, checker } = program;
  const node = nodeOf(program, symbol);
  const source = requireExport(program, symbol);
  const isClass = ts.isClassDeclaration(node);
  const cannot = (why: string, fix: string, at: TS.Node = node): never =>
    refuse(`no class can be written for ${source.local}, as ${why}; ${fix}`, at);
  if (isClass && !hasModifier(program, node, ts.ModifierFlags.Abstract))
    cannot("it is concrete already", "mark it @serializable");
  if (isClass && catalog.descendantsOf(symbol).length > 0)
    cannot("it has subclasses", "mark it @serializable");
  if (declaration.parameters.length > 0) cannot("it is generic", "write the class yourself");

  const properties = checker.getDeclaredTypeOfSymbol(symbol).getProperties();
  const isOwed = ({ valueDeclaration }: TS.Symbol): boolean =>
    !isClass ||
    (valueDeclaration !== undefined && hasModifier(program, valueDeclaration, ts.ModifierFlags.Abstract));
  const known = reading.problems.count;
  const blueprint = blueprintOf(reading, symbol, declaration, readMembers(reading, symbol));
  if (reading.problems.count > known) return;
  const unmet = properties.find(
    (each) =>
      isOwed(each) && !hasField(declaration.fields, each.name) && !(each.flags & ts.SymbolFlags.Optional),
  );
  if (unmet)
    cannot(
      `${unmet.name} needs code`,
      "implement it in an abstract class, or make it optional",
      unmet.valueDeclaration,
    );

  const inherited = properties.filter((each) => !isOwed(each)).map(({ name }) => name);
  const { construction: above, faults = [] } = isClass
    ? readConstructor({ ...blueprint, isSuper: true })
    : {};
  const superArgs = above?.args.filter((arg) => typeof arg === "string");
  if (above && (faults.length + above.restored.length > 0 || superArgs?.length !== above.args.length)) {
    cannot("its constructor does more than store positional parameters", "write the class yourself");
  }
  declaration.ignored = declaration.ignored.filter((name) => inherited.includes(name));
  if (new DocTags(symbol.declarations ?? []).has("entity"))
    declaration.fields = withEntityFields(declaration.fields, inherited);
  declaration.contract = { source, inherited, superArgs };
  const taken = declaration.fields.filter(
    ({ name }) => !inherited.includes(name) || superArgs?.includes(name),
  );
  declaration.construction = namedArguments(taken);
}

/** A property that the user declared keeps its place and tags, and gets the initial value if that fits. */
function withEntityFields(fields: readonly Field[], inherited: readonly string[]): Field[] {
  const own = fields.map((field) => {
    const usual = ENTITY_FIELDS.find(
      ({ name, type }) => name === field.name && type.kind === present(field.type).kind,
    );
    return usual && !field.needsCast && !inherited.includes(field.name)
      ? { ...field, initial: usual.initial }
      : field;
  });
  return [
    ...ENTITY_FIELDS.filter(({ name }) => !hasField(fields, name) && !inherited.includes(name)),
    ...own,
  ];
}
