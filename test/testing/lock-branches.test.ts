import { registry, t } from "tagwire";
import { describe, expect, it } from "vitest";
import { breaks, version } from "./lock-support.js";

class Entity {}
class Hero extends Entity {}
class Boss extends Hero {}

describe("branches", () => {
  const flat = (own) => registry(Entity).register("boss", Boss, own);
  const inBranch = (branch, own = {}) => {
    const root = registry(Entity);
    root.branch(Hero, branch).register("boss", Boss, own);
    return root;
  };
  const fields = { fields: { hp: t.int } };

  it("lets a class move to a branch with its migrations", () => {
    expect(breaks(flat({ ...fields, ...version(3) }), inBranch({ ...fields, ...version(3) }))).toEqual([]);
  });

  it("still compares the fields of a class that moved", () => {
    expect(breaks(flat({ ...fields, ...version(3) }), inBranch(version(3)))).toEqual([
      expect.stringContaining('"hp" of Boss is gone'),
    ]);
  });

  it("refuses a version of its own on top of that", () => {
    expect(breaks(flat(version(2)), inBranch(version(2), version(2)))).toEqual([
      expect.stringContaining("put new migrations on that branch"),
    ]);
  });

  it("lets the branch of a versioned class get its first migration", () => {
    expect(breaks(inBranch({}, version(2)), inBranch(version(2), version(2)))).toEqual([]);
  });

  it("refuses past migrations for a class that joins with the branch's fields, and not for one without", () => {
    class Pet extends Hero {}
    const game = (petFields?) => {
      const root = registry(Entity);
      const heroes = root.branch(Hero, { ...fields, ...version(2) }).register("boss", Boss);
      (petFields ? root : heroes).register("pet", Pet, petFields);
      return root;
    };
    expect(breaks(game(fields), game())).toEqual([expect.stringContaining("Pet joined the branch Hero")]);
    expect(breaks(game({}), game())).toEqual([]);
  });

  it("asks for the old depth as the name of a branch that moved", () => {
    const deeper = (options) => {
      const root = registry(Entity);
      root.branch(Entity, { name: "top" }).branch(Hero, options).register("boss", Boss);
      return root;
    };
    expect(breaks(inBranch(version(2)), deeper(version(2)))).toEqual([expect.stringContaining('name: "1"')]);
    expect(breaks(inBranch(version(2)), deeper({ ...version(2), name: "1" }))).toEqual([]);
  });
});
