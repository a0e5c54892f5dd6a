import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { auto, createMapper, parse, stringify, t } from "tagwire";
import { toJsonSchema } from "tagwire/json-schema";
import { breakingChanges, lockOf, verify } from "tagwire/testing";
import { beforeEach, describe, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { lossesOf } from "../../support/exact.js";
import { refuses } from "../../support/helpers.js";

beforeEach(allowFallback);

const bufferOf = (...bytes) => Uint8Array.from(bytes).buffer;
const bytesOf = (buffer) => [...new Uint8Array(buffer)];

describe("t.arrayBuffer", () => {
  it("is base64, from any realm, and takes nothing else", () => {
    expect(stringify(t.arrayBuffer, runInNewContext("Uint8Array.of(1, 2, 3).buffer"))).toBe('"AQID"');
    const loaded = parse(t.arrayBuffer, '"AQID"');
    expect([loaded.constructor, bytesOf(loaded)]).toEqual([ArrayBuffer, [1, 2, 3]]);
    refuses(() => stringify(t.arrayBuffer, new Uint8Array(1)), "wrong_type", []);
    refuses(
      () => stringify(t.arrayBuffer, new ArrayBuffer(1, { maxByteLength: 2 })),
      "invalid_value",
      [],
      /resizable/,
    );
  });

  it("is known to JSON Schema and to the lock", () => {
    expect(toJsonSchema(t.arrayBuffer)).toMatchObject({ type: "string", contentEncoding: "base64" });
    expect(breakingChanges(lockOf(t.arrayBuffer), t.arrayBuffer)).toEqual([]);
    expect(breakingChanges(lockOf(t.arrayBuffer), t.int)).toHaveLength(1);
  });

  it('keeps its identity under shared: "all", and verify sees when it does not', () => {
    const [pair, buffer] = [t.array(t.arrayBuffer), bufferOf(1)];
    const [first, second] = createMapper({ shared: "all" }).clone(pair, [buffer, buffer]);
    expect(first).toBe(second);
    expect(verify(pair, [buffer, buffer])).toHaveLength(1);
  });

  it("is filled in a read-only property, and by into", () => {
    class Ram {
      #cells = new ArrayBuffer(3);
      get cells() {
        return this.#cells;
      }
    }
    const ram = t.class(Ram, { fields: { cells: t.arrayBuffer } });
    expect(bytesOf(parse(ram, '{"cells":"AQID"}').cells)).toEqual([1, 2, 3]);
    refuses(() => parse(ram, '{"cells":"AQ=="}'), "callback_failed", ["cells"], /read-only/);
    const live = new Ram();
    const view = new Uint8Array(live.cells);
    parse(ram, '{"cells":"AQID"}', { into: live });
    expect([...view]).toEqual([1, 2, 3]);
  });
});

describe("auto", () => {
  const any = auto({});

  it("reads and writes the frozen save of a buffer and a view", () => {
    const frozen = readFileSync(
      new URL("../../frozen/v1-additions-2/array-buffer.json", import.meta.url),
      "utf8",
    );
    const loaded = parse(any, frozen);
    expect(bytesOf(loaded.ram)).toEqual([1, 2, 3]);
    expect(loaded.again).toBe(loaded.ram);
    expect(loaded.view.getUint16(0)).toBe(0x0506);
    const ram = bufferOf(1, 2, 3);
    expect(stringify(any, { ram, again: ram, view: new DataView(bufferOf(4, 5, 6), 1) })).toBe(frozen);
    expect(verify(any, loaded)).toEqual([]);
  });

  it.each([DataView, Uint8Array])("warns that a buffer and its %o would come apart", (View) => {
    const ram = bufferOf(1);
    expect(lossesOf((options) => stringify(any, { ram, view: new View(ram) }, options))).toEqual([
      [["view"], expect.stringMatching(/shares its buffer/)],
    ]);
  });

  it.each([
    [Uint8Array, [2], (value) => value.fill(7), (value) => value[1]],
    [DataView, [bufferOf(0, 0)], (value) => value.setUint8(1, 7), (value) => value.getUint8(1)],
    [Date, [0], (value) => value.setTime(7), (value) => value.getTime()],
  ])("puts the content of a %o in what create makes", (Base, args, change, read) => {
    class Own extends Base {}
    const create = () => new Own(...structuredClone(args));
    const schema = auto({}).register("Own", Own, { create });
    const value = create();
    change(value);
    expect(read(parse(schema, stringify(schema, value)))).toBe(7);
  });

  it("still loads a view that 0.2.0 saved without its bytes", () => {
    class Packet extends DataView {}
    const schema = auto({}).register("Packet", Packet, { create: () => new Packet(bufferOf(9)) });
    const loaded = parse(schema, '{"$type":"Packet","at":1}');
    expect([loaded.at, loaded.getUint8(0)]).toEqual([1, 9]);
  });
});
