import { parse, registry, type Schema, stringify, t } from "tagwire";
import { describe, expect, it } from "vitest";
import { classesIn } from "../support.js";
import { expectToKeep, from, inferFaithfully, load, modelOf, modelOfTexts, run } from "./models.js";

describe("reserved keys", () => {
  abstract class Cell {
    abstract readonly type: string;
    next: Cell | null = null;
  }
  class Wet extends Cell {
    readonly type = "wet";
    depth = 1;
  }
  class Dry extends Cell {
    readonly type = "dry";
  }
  const cells: Schema<Cell> = registry(Cell, { fields: { next: t.lazy(() => cells).nullable() } })
    .register("wet", Wet, { version: 2, migrations: { 1: (old) => old }, fields: { depth: t.int } })
    .register("dry", Dry);
  const chain = (length: number): Cell[] => {
    const all = Array.from({ length }, (_, index) => (index % 2 ? new Wet() : new Dry()));
    for (const [index, cell] of all.entries()) cell.next = all[(index + 1) % length];
    return all;
  };

  it.each([false, true])(
    "follows a save's references, cycles and versions (constructors: %s)",
    (constructors) => {
      const text = stringify(t.object({ cells: t.array(cells) }), { cells: chain(4) });
      const code = modelOfTexts([text], { constructors });
      expect(classesIn(code)).toEqual(["Root", "Cell", "DryCell < Cell", "WetCell < Cell"]);
      const loaded = parse(run(code).rootSchema, text) as { cells: Cell[] };
      expect(loaded.cells[3].next).toBe(loaded.cells[0]);
      expect(from(text).warnings).toEqual([expect.stringContaining("fill in the migrations")]);
    },
  );

  it("reads a save whose long chain was moved to a table", () => {
    const text = stringify(cells, chain(5000)[0]);
    expect(text).toContain('"$objects"');
    expect(classesIn(modelOfTexts([text]))).toHaveLength(3);
  });

  it("models foreign JSON that uses them as data", () => {
    const schema = { $id: "urn:a", $$ref: 1, items: { $ref: "#/a", title: "x" }, $version: "1.0" };
    const code = modelOf(schema);
    expect(classesIn(code)).toEqual(["Root", "Items"]);
    expect(parse(run(code).rootSchema, JSON.stringify(schema))).toMatchObject({
      id: "urn:a",
      items: { ref: "#/a" },
    });
  });

  it("keeps a save with shared containers as it is", () => {
    const [list, shared] = [[1], t.shared(t.array(t.int))];
    expect(modelOfTexts([stringify(t.tuple([shared, shared]), [list, list])])).toContain("withReservedKeys(");
  });
});

describe("other programs' references", () => {
  const orc = { $id: "2", $type: "G.Orc, G", hp: 3 };
  const elf = { $id: "3", $type: "G.Elf, G", mp: 1 };
  const army = { $id: "1", units: [orc, elf], leader: { $ref: "2" } };

  it("follows them, though some ids are unused", () => {
    const code = modelOf(army);
    expect(classesIn(code)).toEqual(["Root", "Unit", "Orc < Unit", "Elf < Unit"]);
    const loaded = load(code, army);
    expect(loaded.leader).toBe(loaded.units[0]);
    expect(from(JSON.stringify(army)).warnings).toEqual([]);
  });

  it("writes an object where it is left when its first place is gone", () => {
    const { rootSchema } = run(modelOf(army));
    const loaded = parse(rootSchema, JSON.stringify(army));
    loaded.units.shift();
    expect(JSON.parse(stringify(rootSchema, loaded)).leader).toEqual({ $type: "G.Orc, G", hp: 3 });
  });

  it("has a class for each of a hundred types, and no marker among the data", () => {
    const parts = Array.from({ length: 100 }, (_, n) => ({
      $id: `${2 * n + 1}`,
      $type: `G.Parts.Part${n}, G`,
      [`field${n % 7}`]: n,
      links: { $id: `${2 * n + 2}`, [`id_${100 + n}`]: { $ref: "1" } },
      icon: { $type: "System.Byte[], mscorlib", $value: "AA==" },
    }));
    const code = inferFaithfully([JSON.stringify({ parts })]);
    expect(classesIn(code)).toEqual(["Root", "Part", ...parts.map((_, n) => `Part${n} < Part`)]);
    const loaded = load(code, { parts });
    expect(loaded.parts[7].links).toEqual({ id_107: loaded.parts[0] });
  });

  it("refuses a reference where the samples have only null", () => {
    const code = modelOf({ ...army, target: null });
    expectToKeep(code, { ...army, target: "gate" });
    expect(() => load(code, { ...army, target: { $ref: "3" } })).toThrow(/give the field a schema/);
  });

  it.each([
    ["a reference without a target", { a: { $id: "1", n: 1 }, b: { $ref: "2" } }],
    ["an id that is an address", { $id: "urn:a", n: 1 }],
    ["a dictionary that holds itself", { $id: "1", 17: { $ref: "1" } }],
  ])("reads %s as data", (_, sample) => {
    const text = JSON.stringify(sample);
    const { rootSchema } = run(modelOf(sample));
    expect(JSON.parse(stringify(rootSchema, parse(rootSchema, text)))).toEqual(sample);
    expect(from(text).warnings).toEqual([expect.stringContaining("plain data")]);
  });

  it("loads a long integer where they are data, and reports that it is rounded", () => {
    const text = '{"items":{"$ref":"#"},"maximum":9223372036854775807}';
    const losses = [];
    parse(run(from(text).code).rootSchema, text, { onLoss: (loss) => losses.push(loss.message) });
    expect(losses).toEqual([expect.stringContaining("9223372036854775807")]);
  });

  it("keeps a long integer beside Json.NET's bytes", () => {
    const text = '{"id":9007199254740993,"icon":{"$type":"System.Byte[], mscorlib","$value":"AA=="}}';
    expect(modelOfTexts([text])).toContain("id: t.int64");
  });

  it("shows records their own keys where those are data", () => {
    const schema = { type: "object", properties: { $ref: { title: "a" }, $$id: { title: "b" } } };
    expect(Object.keys(load(modelOf(schema), schema).properties)).toEqual(["$ref", "$$id"]);
  });
});
