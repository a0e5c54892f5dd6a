import { readFileSync } from "node:fs";
import { crc32, gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { auto, createMapper, stringify, t, toBytes } from "tagwire";
import { exportSave, importSave } from "tagwire/store";
import { afterEach, describe, expect, it, vi } from "vitest";
import { world } from "../../examples/world/schema.js";
import { generateWorld } from "../../examples/world/terrain.js";

const hero = t.object({ name: t.string, day: t.int, bag: t.array(t.string) });
const zoe = { name: "Zoë 🐉 世界", day: 50, bag: ["rope", "rope", "lamp"] };
const frozen = (name: string) =>
  readFileSync(new URL(`../frozen/v1-additions-2/export-${name}.txt`, import.meta.url), "utf8").trim();
const line = frozen("gzip");
const wrap = (width: number, joint: string) =>
  line.match(new RegExp(`.{1,${width}}`, "g"))?.join(joint) ?? "";
const failure = (text, options?) =>
  importSave(hero, text, options).then(
    () => expect.unreachable(`loaded ${text}`),
    (error) => error,
  );

afterEach(() => vi.unstubAllGlobals());

describe("the format", () => {
  it.each(["gzip", "plain"])("opens the frozen %s export", async (name) => {
    expect(await importSave(hero, frozen(name))).toEqual(zoe);
  });

  it("is what its description says, for a save of many pieces", async () => {
    const digits = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";
    const map = generateWorld(160, 160, 3);
    const text = await exportSave(world, map);
    expect(text).toMatch(/^tagwire1[^\W_]+$/);
    const groups = (text.slice(8).match(/.{1,7}/g) ?? []).map((group) => {
      const number = [...group].reduce((sum, digit) => sum * 58 + digits.indexOf(digit), 0);
      return number.toString(16).padStart(Math.floor((group.length * 5) / 7) * 2, "0");
    });
    const bytes = Buffer.from(groups.join(""), "hex");
    const content = bytes.subarray(10);
    expect(content.length).toBeGreaterThan(2 ** 16);
    expect([bytes.readUint32BE(0), bytes.readUint32BE(4), bytes.readUint16BE(8)]).toEqual([
      crc32(content),
      content.length,
      crc32(bytes.subarray(0, 8)) & 0xffff,
    ]);
    expect(gunzipSync(content).toString()).toBe(stringify(world, map));
    expect(stringify(world, await importSave(world, text))).toBe(stringify(world, map));
  });

  it.each([true, false])("brings any text back (with CompressionStream: %s)", async (hasStreams) => {
    if (!hasStreams) vi.stubGlobal("CompressionStream", undefined);
    const comesBack = fc.asyncProperty(fc.string({ unit: "binary" }), async (text) => {
      expect(await importSave(t.string, await exportSave(t.string, `${text}\ud800`))).toBe(`${text}\ud800`);
    });
    await fc.assert(comesBack, { seed: 1, numRuns: 40 });
  });

  it("is uncompressed where the runtime cannot compress, which then asks for a polyfill", async () => {
    for (const name of ["CompressionStream", "DecompressionStream"]) vi.stubGlobal(name, undefined);
    expect(await exportSave(hero, zoe)).toBe(frozen("plain"));
    expect((await failure(line)).message).toMatch(/no DecompressionStream; add a polyfill/);
  });
});

describe("importSave", () => {
  it.each([
    ["spaces around it", `\ufeff \n\t${line}\u00a0\r\n`],
    ["wrapped lines", wrap(76, "\r\n")],
    ["a break inside the mark", wrap(3, "\n")],
    ["a quoted reply", `On Monday, Zoë wrote:\n> > ${wrap(40, "\n> > ")}\n\n-- \nSent from my phone`],
    ["quoted-printable breaks", wrap(75, "=\r\n")],
    ["a mail server's breaks", wrap(90, "!\n ")],
    ["soft hyphens and zero-width spaces", wrap(20, "\u00ad\u200b")],
    ["HTML breaks", `&gt;&nbsp;${wrap(30, "<wbr>").replace("<wbr>", "<br />&gt; ")}`],
    ["a code fence", `\`\`\`text\n${line}\n\`\`\``],
    ["a forum's tags", `[code]${line}[/code]`],
    ["quotes and a full stop", `My tagwire 1 save is “${line}”.`],
    ["a chat log", `[12:03] Zoë: ${line}\n[12:04] Sam: thanks`],
    ["straight quotes", `"${line}"`],
    ["a capital letter", `T${line.slice(1)}`],
    ["a URL", `https://example.com/?save=${encodeURIComponent(wrap(50, "\r\n"))}&lang=en`],
    ["a second paste", line + line],
    ["a text file in UTF-16", Buffer.from(`\ufeff${line}\r\n`, "utf16le")],
  ])("takes an export with %s", async (_, text) => {
    expect(await importSave(hero, text)).toEqual(zoe);
  });

  it("takes a long text whose pieces part inside an escape", async () => {
    for (let shift = 0; shift < 9; shift++)
      expect(await importSave(hero, " ".repeat(2 ** 15 - 50 - shift) + wrap(1, "&#8203;"))).toEqual(zoe);
  });

  it("takes JSON, as text or as the bytes of a file", async () => {
    const json = stringify(hero, zoe, { pretty: true });
    for (const input of [` ${json}\n`, toBytes(hero, zoe).buffer, gzipSync(json)])
      expect(await importSave(hero, input)).toEqual(zoe);
    expect(await importSave(t.number, "123456789012e-10")).toBe(12.3456789012);
  });

  it("leaves an export inside JSON alone", async () => {
    expect(await importSave(hero, JSON.stringify({ ...zoe, name: line }))).toMatchObject({ name: line });
    expect(await importSave(t.array(t.string), JSON.stringify([line]))).toEqual([line]);
  });

  it("says that the text is cut short, wherever the cut is", async () => {
    for (let length = 8; length < line.length; length++)
      expect((await failure(`${line.slice(0, length)}…`)).code).toBe("truncated");
    expect((await failure(line.slice(0, 100))).message).toContain(`100 of its ${line.length} characters`);
  });

  it.each(["gzip", "plain"])(
    "notices each mistyped, swapped, extra or missing character (%s)",
    async (name) => {
      const text = frozen(name);
      for (let at = 8; at < text.length - 1; at++) {
        const [before, [a, b], after] = [text.slice(0, at), text.slice(at), text.slice(at + 2)];
        const other = a === "x" ? "y" : "x";
        for (const typed of [other + b, other + a + b, ...(a === b ? [] : [b + a])])
          expect((await failure(before + typed + after)).message).toContain("mistyped or changed");
        expect((await failure(before + b + after)).message).toMatch(/mistyped|cut short/);
      }
    },
  );

  it.each([
    [
      "a letter that no export has",
      `${line.slice(0, 39)}O${line.slice(40)}`,
      "bad_gzip",
      '"O" at character 40',
    ],
    ["capitals", line.toUpperCase(), "bad_gzip", "mistyped or changed"],
    ["a missing start", line.slice(30), "not_json", "copy it from its start"],
    ["a later format", line.replace("1", "2"), "newer_version", "tagwire2"],
    ["two saves", `${line}\n> ${frozen("plain")}`, "invalid_argument", "more than one"],
    ["nothing", " \n", "empty_input", ""],
    ["JSON that is cut short", '{"name":"Z', "truncated", ""],
    ["JSON in Base64", Buffer.from('{"name":"Zoe","day":1}').toString("base64"), "syntax", "base64"],
    ["a cancelled prompt", null, "invalid_argument", "null"],
  ])("names the cause for %s", async (_, text, code, words) => {
    const error = await failure(text, { file: "clipboard" });
    expect(error).toMatchObject({ code, file: "clipboard", message: expect.stringContaining(words) });
  });

  it("calls no saved then", async () => {
    class Hero {}
    const patrol = vi.fn();
    const schema = auto({ Hero }, { constants: { patrol } }).of(Hero);
    await expect(importSave(schema, '{"$type":"Hero","then":{"$constant":"patrol"}}')).rejects.toThrow(
      '"then"',
    );
    const into = new Hero();
    const text = '{"$type":"Hero","hp":1,"then":{"$constant":"patrol"}}';
    await expect(importSave(schema, text, { into })).rejects.toThrow('"then"');
    expect(Object.keys(into)).toEqual([]);
    expect(patrol).not.toHaveBeenCalled();
  });

  it("loads into a running game, and merges", async () => {
    const schema = auto({});
    const into = { bag: ["map"], gold: 3 };
    const { bag } = into;
    expect(await importSave(schema, line, { into, merge: true })).toBe(into);
    expect(into).toEqual({ ...zoe, gold: 3 });
    expect(into.bag).toBe(bag);
    expect(await importSave(schema, line, { into })).toEqual(zoe);
  });
});

describe("the calls", () => {
  it("export the value as it is during the call, and let the game run meanwhile", async () => {
    const list = Array.from({ length: 300_000 }, (_, index) => index);
    const exporting = exportSave(t.array(t.int), list);
    list.fill(0);
    const turn = new Promise((done) => setImmediate(done, "the game"));
    expect(await Promise.race([turn, exporting])).toBe("the game");
    expect((await importSave(t.array(t.int), await exporting))[299_999]).toBe(299_999);
  });

  it("reject, and never throw", async () => {
    await expect(exportSave(hero, { ...zoe, day: 0.5 })).rejects.toMatchObject({ path: ["day"] });
  });

  it("use the mapper and the options", async () => {
    const [schema, mapper] = [t.object({ maxHp: t.int }), createMapper({ naming: "snake_case" })];
    const text = await exportSave(schema, { maxHp: 1 }, { mapper });
    expect(await importSave(t.json, text)).toEqual({ max_hp: 1 });
    expect(await importSave(schema, text, { mapper })).toEqual({ maxHp: 1 });
    expect(await importSave(schema, '{"maxHp":"1"}', { lenient: true })).toEqual({ maxHp: 1 });
  });

  it("obey the same limits, for the text and for what it unpacks to", async () => {
    const long = "a".repeat(100_000);
    const text = await exportSave(t.string, long);
    const fitting = { bytes: text.length, decompressedBytes: long.length + 2 };
    expect(await exportSave(t.string, long, { limits: fitting })).toBe(text);
    expect(await importSave(t.string, text, { limits: fitting })).toBe(long);
    for (const [name, most] of Object.entries(fitting)) {
      const limits = { ...fitting, [name]: most - 1 };
      await expect(exportSave(t.string, long, { limits })).rejects.toThrow(`limits.${name}`);
      await expect(importSave(t.string, text, { limits })).rejects.toThrow(`limits.${name}`);
    }
    await expect(importSave(t.string, text, { limits: { bytes: 5000 } })).rejects.toThrow(
      "decompressedBytes",
    );
  });
});
