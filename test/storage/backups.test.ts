import fs from "node:fs";
import { registry } from "tagwire";
import { afterEach, describe, expect, it, vi } from "vitest";
import { contents, game, refusal, scratch, TWINS, throwing } from "./support.js";

afterEach(() => vi.restoreAllMocks());

const text = (turn: number) => `{"turn":${turn}}`;
const DAMAGED = ["", '{"turn":', "\0\0\0\0\0\0\0\0\0\0", '{"turn":"x"}', "\x1f\x8b\x08"];
const FROM_NEWER_PROGRAM = [
  ["newer_version", '{"$version":2,"turn":9}'],
  ["unknown_field", '{"turn":9,"weather":"rain"}'],
];

describe.each(TWINS)("$mode backups", ({ save, load }) => {
  /** Turn 3 in the file, with turns 2 and 1 behind it. */
  async function played() {
    const place = scratch("s");
    for (const turn of [0, 1, 2, 3]) await save(place.path, game, { turn }, { backups: 2 });
    return place;
  }

  it.each([true, false])("rotate, with hard links: %s", async (hasLinks) => {
    if (!hasLinks) vi.spyOn(fs, "linkSync").mockImplementation(throwing("EPERM"));
    const { folder } = await played();
    expect(contents(folder)).toEqual({ s: text(3), "s.bak1": text(2), "s.bak2": text(1) });
  });

  it.each([-1, 1.5, Number.NaN, true])("refuse a count of %s", async (backups) => {
    const error = await refusal(save(scratch().path, game, { turn: 1 }, { backups: backups as number }));
    expect(error.code).toBe("invalid_argument");
  });

  it.each([...DAMAGED, ...FROM_NEWER_PROGRAM.map(([, content]) => content)])(
    "set %j aside, outside the rotation",
    async (content) => {
      const { folder, path } = await played();
      fs.writeFileSync(path, content, "latin1");
      const original = fs.readFileSync(path, "utf8");
      await save(path, game, { turn: 4 }, { backups: 2 });
      const aside = fs.readdirSync(folder).find((name) => /^s\.unloadable-\d+$/.test(name)) ?? "missing";
      expect(contents(folder)).toEqual({
        s: text(4),
        "s.bak1": text(2),
        "s.bak2": text(1),
        [aside]: original,
      });
      for (const turn of [5, 6, 7]) await save(path, game, { turn }, { backups: 2 });
      expect(contents(folder)).toEqual({
        s: text(7),
        "s.bak1": text(6),
        "s.bak2": text(5),
        [aside]: original,
      });
    },
  );

  it("keep a file that loads only leniently", async () => {
    const { folder, path } = scratch("s");
    fs.writeFileSync(path, '{"turn":"7"}');
    await save(path, game, await load(path, game, { lenient: true }), { backups: 1 });
    expect(contents(folder)).toEqual({ s: text(7), "s.bak1": '{"turn":"7"}' });
  });

  it.each(["n".repeat(231), "n".repeat(251), "界".repeat(85)])("work for long name %#", async (name) => {
    const { folder, path } = scratch(name);
    const twin = `${path.slice(0, -1)}x`;
    for (const turn of [1, 2, 3]) await save(path, game, { turn }, { backups: 2 });
    for (const turn of [8, 9]) await save(twin, game, { turn }, { backups: 2 });
    fs.writeFileSync(path, "{");
    expect(await load(path, game, { recover: () => {} })).toEqual({ turn: 2 });
    await save(path, game, { turn: 4 }, { backups: 2 });
    expect(Object.values(contents(folder)).sort()).toEqual(["{", ...[1, 2, 4, 8, 9].map(text)]);
  });

  it("fill a gap before they drop the oldest", async () => {
    const { folder, path } = await played();
    fs.rmSync(`${path}.bak1`);
    await save(path, game, { turn: 4 }, { backups: 2 });
    expect(contents(folder)).toEqual({ s: text(4), "s.bak1": text(3), "s.bak2": text(1) });
  });

  it.each([...DAMAGED, undefined])("stand in for %j only when asked, and write nothing", async (content) => {
    const { folder, path } = await played();
    if (content === undefined) fs.rmSync(path);
    else fs.writeFileSync(path, content, "latin1");
    const before = contents(folder);
    const error = await refusal(load(path, game));
    const recover = vi.fn();
    expect(await load(path, game, { recover })).toEqual({ turn: 2 });
    expect(recover.mock.calls).toEqual([[{ error, backup: `${path}.bak1` }]]);
    expect(contents(folder)).toEqual(before);
  });

  it("are tried newest first, past gaps and damage", async () => {
    const { path } = scratch();
    const files = { "": "{", ".bak1": "[", ".bak3": text(3), ".bak10": text(10), ".bak02": text(2) };
    for (const [suffix, content] of Object.entries(files)) fs.writeFileSync(path + suffix, content);
    expect(await load(path, game, { recover: () => {} })).toEqual({ turn: 3 });
  });

  it("report nothing when the file loads, and its own error when no backup does", async () => {
    const { path } = await played();
    const recover = vi.fn();
    expect(await load(path, game, { recover })).toEqual({ turn: 3 });
    for (const suffix of ["", ".bak1", ".bak2"]) fs.writeFileSync(path + suffix, suffix ? "" : "{");
    expect(await refusal(load(path, game, { recover }))).toMatchObject({ code: "truncated", file: path });
    expect((await refusal(load(`${path}-none/s`, game, { recover }))).code).toBe("not_found");
    expect((await refusal(load(path, game, { recover: true as never }))).code).toBe("invalid_argument");
    expect(recover).not.toHaveBeenCalled();
  });

  it.each(FROM_NEWER_PROGRAM)("never stand in for a save refused as %s", async (code, content) => {
    const { path } = await played();
    const options = { recover: vi.fn() };
    fs.writeFileSync(path, content);
    expect(await refusal(load(path, game, options))).toMatchObject({ code, file: path });
    fs.renameSync(path, `${path}.bak1`);
    expect(await refusal(load(path, game, options))).toMatchObject({ code, file: `${path}.bak1` });
    expect(options.recover).not.toHaveBeenCalled();
  });

  it("never stand in for a save that needs a missing mod", async () => {
    class Item {}
    class Sword extends Item {}
    const item = registry(Item, {}).register("sword", Sword);
    const { path } = scratch();
    fs.writeFileSync(path, '{"type":"wand"}');
    fs.writeFileSync(`${path}.bak1`, '{"type":"sword"}');
    expect((await refusal(load(path, item, { recover: () => {} }))).code).toBe("unknown_tag");
  });
});
