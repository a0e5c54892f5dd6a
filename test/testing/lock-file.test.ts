import { existsSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { registry, t } from "tagwire";
import { breakingChanges, checkLock, lockOf } from "tagwire/testing";
import { expect, it, vi } from "vitest";
import { lockFile, version } from "./lock-support.js";

class Entity {}
class Hero extends Entity {}
class Boss extends Hero {}

const hero = (fields, options = {}) => t.class(Hero, { fields, ...options });
const first = hero({ hp: t.int, mana: t.int });
const renamed = hero({ health: t.int.aliases("hp"), mana: t.int });

it("creates the file, records a safe change, and leaves it alone otherwise", () => {
  const file = lockFile();
  checkLock(pathToFileURL(file.path), first);
  expect(JSON.parse(file.text())).toEqual(lockOf(first));
  file.check(renamed);
  expect(JSON.parse(file.text())).toEqual({
    ...lockOf(renamed),
    earlier: [{ before: { types: { root: { fields: { health: null, hp: "int" } } } } }],
  });
  const reformatted = `\ufeff${JSON.stringify(JSON.parse(file.text()))}\r\n`;
  writeFileSync(file.path, reformatted);
  file.check(renamed);
  expect(file.text()).toBe(reformatted);
});

it("never writes under CI, where a missing or stale lock fails", () => {
  const file = lockFile();
  vi.stubEnv("CI", "true");
  expect(file.failure(first)).toContain("is missing");
  expect(existsSync(file.path)).toBe(false);
  vi.stubEnv("CI", "false");
  file.check(first);
  const text = file.text();
  vi.stubEnv("CI", "1");
  expect(file.failure(first)).toBe("");
  expect(file.failure(renamed)).toContain("is out of date");
  expect(() => file.accept(hero({}))).toThrow("would break old saves");
  expect(file.text()).toBe(text);
});

it("catches the loss of an alias that only an earlier release needs", () => {
  const file = lockFile();
  for (const schema of [first, renamed, hero({ health: t.number.aliases("hp"), mana: t.int })])
    file.check(schema);
  const text = file.text();
  const dropped = hero({ health: t.number, mana: t.int });
  expect(file.failure(dropped)).toContain('.aliases("hp")');
  expect(breakingChanges(JSON.parse(text), dropped)).toHaveLength(1);
  expect(file.text()).toBe(text);
});

it("accepts the breaks that the code stands for, and guards the rest", () => {
  const file = lockFile();
  file.check(first);
  file.check(renamed);
  const withoutMana = hero({ health: t.int.aliases("hp") });
  file.accept(withoutMana);
  expect(file.failure(hero({ health: t.int }))).toContain('.aliases("hp")');
  vi.stubEnv("CI", "true");
  expect(file.failure(withoutMana)).toBe("");
  expect(JSON.parse(file.text()).earlier[0].accepted).toEqual(["root.mana: gone"]);
});

it("does not take a field that was dropped long ago for the old name of a new one", () => {
  const file = lockFile();
  const lax = (fields) => hero(fields, { unknownFields: "ignore" });
  file.check(lax({ hp: t.int }));
  file.check(lax({}));
  expect(file.failure(lax({ gold: t.int.default(0) }))).toBe("");
  expect(file.failure(hero({ gold: t.int.default(0) }))).toContain('"hp"');
});

it("guards a release again when a change of the same field is not the accepted one", () => {
  const file = lockFile();
  file.check(hero({ mood: t.enum(["a", "b", "c"]) }));
  file.accept(hero({ mood: t.enum(["a", "b"]) }));
  expect(file.failure(hero({ mood: t.enum(["a"]) }))).toMatch(
    /^[^"]*"mood" of Hero no longer takes "b"[^"]*$/,
  );
});

it("remembers whose counter $version became", () => {
  const file = lockFile();
  const game = (branch, own, inner?) => {
    const root = registry(Entity);
    const heroes = root.branch(Hero, branch);
    (inner ? heroes.branch(Boss, inner) : heroes).register("boss", Boss, own);
    return root;
  };
  file.check(game({}, version(2)));
  file.check(game(version(2), {}));
  expect(file.failure(game(version(2), version(2)))).toContain("put new migrations on that branch");
  expect(file.failure(game(version(2), {}, version(2)))).toContain("put new migrations on that branch");
  expect(file.failure(game(version(3), {}))).toBe("");
});

it("keeps the names of types, so that a change stays small", () => {
  const file = lockFile();
  const point = t.object({ x: t.int });
  file.check(hero({ position: point }));
  file.check(hero({ position: point, aim: point.optional() }));
  const { types, earlier } = JSON.parse(file.text());
  expect(Object.keys(types)).toEqual(["position", "root"]);
  expect(earlier).toEqual([{ before: { types: { root: { fields: { aim: null } } } } }]);
});

it.each(["", "<<<<<<< HEAD\n{}", '{"name":"another file"}'])(
  "never replaces a file that holds %j",
  (text) => {
    const file = lockFile();
    file.check(first);
    writeFileSync(file.path, text);
    expect(file.failure(first)).toContain("saves.lock.json:");
    expect(file.text()).toBe(text);
  },
);
