import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { describe, expect, it } from "vitest";

const fromRoot = (path: string) =>
  fileURLToPath(new URL(`../../${path}`, import.meta.url)).replaceAll("\\", "/");
const MODEL = readFileSync(fromRoot("type-tests/model.ts"), "utf8");

const options: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  types: [],
  paths: { tagwire: [fromRoot("src/index.ts")] },
};
const host = ts.createCompilerHost(options);
const parsed = new Map<string, ts.SourceFile | undefined>();

/** Checks pieces of code in one program. Each is a module that starts with the model's own code. */
function compileAll(codes: string[], overrides: ts.CompilerOptions = {}) {
  const names = codes.map((_, index) => fromRoot(`type-tests/in-memory${index}.ts`));
  const getSourceFile: ts.CompilerHost["getSourceFile"] = (name, version) => {
    if (names.includes(name)) return ts.createSourceFile(name, MODEL + codes[names.indexOf(name)], version);
    if (!parsed.has(name)) parsed.set(name, host.getSourceFile(name, version));
    return parsed.get(name);
  };
  const program = ts.createProgram(names, { ...options, ...overrides }, { ...host, getSourceFile });
  return names.map((name) => {
    const file = program.getSourceFile(name) as ts.SourceFile;
    const errors = program.getSemanticDiagnostics(file).map(({ start = 0, length = 0, messageText }) => ({
      at: file.text.slice(start, start + length),
      message: ts.flattenDiagnosticMessageText(messageText, "\n"),
    }));
    return { program, file, errors };
  });
}

const compile = (code: string, overrides?: ts.CompilerOptions) => compileAll([code], overrides)[0];

/** A `compile` for the first column of a table, whose rows share one program. */
function sharedBy(table: string[][], toCode = (cell: string) => cell) {
  const cells = table.map(([cell]) => cell);
  let results: ReturnType<typeof compileAll>;
  return (cell: string) => {
    results ??= compileAll(cells.map(toCode));
    return results[cells.indexOf(cell)];
  };
}

describe("a mistake is one short error that names its subject", () => {
  const river = (given: string) => `noTiles.register("RIVER", RiverTile, ${given})`;
  const point = (given: string) => `
    class Point { constructor(readonly x: number, readonly label: string) {} }
    t.class(Point, { fields: { x: t.int, label: t.string }, ${given} })`;

  const mistakes = [
    ['noTiles.register("RIVER", RiverTile)', "RiverTile", "'flow' is not in fields"],
    [river("{ fields: {} }"), "RiverTile", "'flow' is not in fields"],
    [river("{ afterLoad: (tile) => tile.x }"), "RiverTile", "'flow' is not in fields"],
    ["registry(MapTile, { fields: { x: t.int } })", "MapTile", "'y' is not in fields"],
    ["t.class(GrassTile, { fields: place })", "GrassTile", "'type' is not in fields"],
    [river("{ fields: { flow: t.int } }"), "flow", "'flow' does not give the property's type"],
    [river('{ fields: { flow: t.enum(["UP", "DOWN"]) } }'), "flow", "'flow' does not cover every value"],
    [river("{ fields: { flow: 1 } }"), "flow", "'flow' needs a schema"],
    [river("{ fields: { flow, depth: t.int } }"), "depth", "'depth' is not a public property"],
    [river("{ fields: { flow, x: t.int } }"), "x", "'x' is saved by the registry"],
    [river("{ feilds: { flow } }"), "feilds", "Did you mean to write 'fields'?"],
    [point('args: ["x", "lable"]'), "Point", "'lable' in args is not a field"],
    [point('args: ["x", "x"]'), "Point", "'x' in args does not fit"],
    [point('args: ["x", "label", "label"]'), "Point", "'label' in args has no fitting parameter"],
    [point('args: ["x"]'), "Point", "the constructor needs more arguments"],
    [point('construct: false, args: ["x"]'), "Point", "args would never be used"],
    ["noTiles.branch(RiverTile)", "RiverTile", "'flow' is not in fields"],
    ["noTiles.branch(WorldMap)", "WorldMap", "does not extend the registry's base"],
    ['noTiles.register("BASE", MapTile)', "MapTile", "abstract or its constructor is not public"],
    ['noTiles.register("MAP", WorldMap)', "WorldMap", "does not extend the registry's base"],
    ['noTiles.register("GRAS", GrassTile)', '"GRAS"', "tag 'GRAS' differs from the class's own 'type'"],
    ['tiles.register("GRASS", GrassTile)', '"GRASS"', "tag 'GRASS' is already registered"],
  ];
  const compileMistake = sharedBy(mistakes);

  it.each(mistakes)("%s", (code, at, sentence) => {
    const { errors } = compileMistake(code);
    expect(errors).toEqual([{ at, message: expect.stringContaining(sentence) }]);
    expect(errors[0].message).not.toContain("\n");
    if (!code.includes("feilds")) expect(errors[0].message.length).toBeLessThan(180);
  });
});

describe("several mistakes at once", () => {
  const lamp = (options: string) => `
    class Lamp { lit = false; constructor(public oil: number, public color: string) {} }
    t.class(Lamp, ${options})`;
  const all = "fields: { lit: t.boolean, oil: t.int, color: t.string }";

  it.each([
    ["{ fields: { lit: t.boolean } }", ["these are not in fields", "'oil'", "'color'"]],
    [`{ ${all}, args: ["oyl", "colour"] }`, ["these in args are not fields", "'oyl'", "'colour'"]],
    [`{ ${all}, args: ["color", "oil"] }`, ["'color' in args does not fit", "'oil' in args does not fit"]],
    ['{ fields: { oil: t.int }, args: ["oyl"] }', ["'lit'", "'color'", "'oyl' in args is not a field"]],
  ])("are all named in one sentence: %s", (options, parts) => {
    const [error, ...others] = compile(lamp(options)).errors;
    expect(others).toEqual([]);
    expect(error.message).toMatch(/parameter of type '"[^"]+"'\.$/);
    for (const part of parts) expect(error.message).toContain(part);
  });

  it("names each of twenty unlisted properties", () => {
    const names = Array.from({ length: 20 }, (_, at) => `member${at}`);
    const [{ message }] = compile(`class Wide { ${names.join(" = 0; ")} = 0 }\nt.class(Wide)`).errors;
    expect(names.filter((name) => !message.includes(`'${name}'`))).toEqual([]);
  });

  it("marks each faulty field", () => {
    const { errors } = compile(
      lamp("{ construct: false, fields: { lit: t.int, oil: 1, color: t.string, wick: t.int } }"),
    );
    expect(errors.map(({ at }) => at)).toEqual(["lit", "oil", "wick"]);
  });
});

it("blames a t.lazy without a type on the missing annotation alone", () => {
  const { errors } = compile(`
    class Owner { constructor(readonly pet: Pet) {} }
    class Pet { friends: Owner[] = []; constructor(readonly owner: Owner | null) {} }
    const someone = t.lazy(() => owner);
    const pet = t.class(Pet, { args: ["owner"], fields: { owner: someone.nullable(), friends: t.array(t.lazy(() => owner)) } });
    const owner = t.class(Owner, { args: ["pet"], fields: { pet } });`);
  expect(errors.length).toBeGreaterThan(0);
  expect(errors.filter(({ message }) => !/does not have a (return )?type annotation/.test(message))).toEqual(
    [],
  );
});

const hovers = [
  ["world", "Schema<WorldMap>"],
  ["t.grid(tiles)", "Schema<MapTile[][]>"],
  ["tiles.seal()", 'SealedRegistry<GrassTile | RiverTile, "GRASS" | "RIVER">'],
  [
    "tiles",
    'Registry<MapTile, { tag: "type"; values: { x: number; y: number; }; ignored: never; args: readonly ["x", "y"]; }, GrassTile | RiverTile, "GRASS" | "RIVER">',
  ],
  [
    "t.object({ at: t.object(place), note: t.string.optional() })",
    "Schema<{ at: { x: number; y: number; }; note?: string | undefined; }>",
  ],
  [
    'load(t.tagged("kind", { a: t.object(place), b: t.object({}) }))',
    '{ kind: "a"; x: number; y: number; } | { kind: "b"; }',
  ],
  ["t.tuple([t.int, t.date.nullable()])", "Schema<[number, Date | null]>"],
  ["<T>(data: Schema<T>) => t.object({ data })", "<T>(data: Schema<T>) => Schema<{ data: T; }>"],
];
const compileHover = sharedBy(hovers, (code) => `const subject = ${code};`);

it.each(hovers)("the hover of %s is a plain type", (code, hover) => {
  const { program, file, errors } = compileHover(code);
  const checker = program.getTypeChecker();
  const [{ name }] = (file.statements.at(-1) as ts.VariableStatement).declarationList.declarations;
  const flags = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;
  expect(errors).toEqual([]);
  expect(checker.typeToString(checker.getTypeAtLocation(name), undefined, flags)).toBe(hover);
});

it("takes right definitions, and still names an unlisted field, without strict", () => {
  const code = `
    class Lamp { lit = false; note?: string; cache = 0; }
    const fields = { lit: t.boolean, note: t.string.optional(), cache: t.ignore };
    t.class(Lamp, { fields, create: (given) => Object.assign(new Lamp(), { lit: given.lit }) });
    registry(Lamp, { fields }).register("lamp", Lamp);
    noTiles.register("RIVER", RiverTile);`;
  expect(compile(code, { strict: false }).errors).toEqual([
    { at: "RiverTile", message: expect.stringContaining("'flow' is not in fields") },
  ]);
});

it("checks a chain of 300 registrations, down to the last one", () => {
  const chainOf = (count: number) => {
    const ids = Array.from({ length: count }, (_, id) => id);
    const classes = ids.map(
      (id) => `class C${id} extends MapTile { readonly type = "T${id}"; f${id} = 0; name = ""; }`,
    );
    const calls = ids.map(
      (id) => `.register("T${id}", C${id}, { fields: { f${id}: t.int, name: t.string } })`,
    );
    return compile(`${classes.join("\n")}
      const all = noTiles${calls.join("\n")};
      const tile = load(all.seal());
      if (tile.type === "T${count - 1}") tile.f${count - 1}.toFixed();
      all.register("T0", C0, { fields: { f0: t.int, name: t.string } });`);
  };
  const [half, whole] = [chainOf(150), chainOf(300)];
  expect(whole.errors).toEqual([{ at: '"T0"', message: expect.stringContaining("already registered") }]);
  expect(whole.program.getInstantiationCount()).toBeLessThan(500_000);
  expect(whole.program.getInstantiationCount() / half.program.getInstantiationCount()).toBeLessThan(2.5);
});
