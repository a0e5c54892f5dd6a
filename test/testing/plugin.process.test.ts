import { describe, expect, it } from "vitest";
import { play } from "../plugin/games.js";
import { saying } from "../support/exact.js";

const MODEL = `
class Living {
  #hp = 10;
  #bag = [{ uses: 1 }];
  hurt = () => { this.#hp--; this.#bag[0].uses++; };
  get isHurt() { return this.#hp < 10; }
}
export class Hero extends Living {
  #hp = "child";
  #cheer = () => this.#hp;
  #route;
  rename() { this.#hp = "other"; }
  plan() { this.#route = [1, 2]; }
  get steps() { return this.#route?.length ?? 0; }
}`;

async function differences(check, build) {
  const main = `import { t } from "tagwire"; import { Hero } from "./src/model";
    const game = discovered(), hero = new Hero();
    log(${check});`;
  const [line] = await play({ "src/model.js": MODEL }, main, {}, build);
  return JSON.parse(line);
}

const at = (path, pattern) => ({ path, message: saying(pattern) });

describe.each([
  ["as written", { target: "es2022" }],
  ["minified for ES2017", { target: "es2017", minify: true }],
])("verify, on a game %s", (_, build) => {
  it("has nothing unchecked, and accepts arrow fields that were made again", async () => {
    expect(
      await differences("(hero.hurt(), hero.plan(), verify(game, hero, { strict: true }))", build),
    ).toEqual([]);
  });

  it("names each #private field that differs, and not the getter that shows it", async () => {
    const changing = 'game.register("Hero", Hero, { afterLoad(copy) { copy.hurt(); copy.rename(); } })';
    expect(await differences(`verify(${changing}, hero)`, build)).toEqual([
      at(["#hp:1"], /is 10, but comes back as 9/),
      at(["#hp:2"], /is "child", but comes back as "other"/),
      at(["#bag", 0, "uses"], /is 1, but comes back as 2/),
    ]);
  });

  it("passes over an ignored #private field, unless it is strict", async () => {
    const ignoring = '(hero.plan(), game.register("Hero", Hero, { ignore: ["#route"] }))';
    expect(
      await differences(`[verify(${ignoring}, hero), verify(game, hero, { strict: true })]`, build),
    ).toEqual([
      [],
      [at(["steps"], /is 2, but comes back as 0; .*ignored/), at(["#route"], /comes back missing/)],
    ]);
  });
});

it("has verify find the #private fields that a list of fields leaves out", async () => {
  const check =
    "(hero.rename(), hero.plan(), verify(t.class(Hero, { partial: true, fields: { steps: t.ignore } }), hero))";
  expect(await differences(check)).toEqual([at(["#hp:2"], /is not saved; give it a getter and a setter/)]);
});

it("has the lock see a renamed #private field, and a renamed function that a sample held", async () => {
  const release = (field, act, main) =>
    play(
      {
        "src/model.js": `function ${act}() {} function idle() {} export class Orc { #${field} = 1; act = ${act}; }`,
      },
      `import { breakingChanges, lockOf } from "tagwire/testing"; import { Orc } from "./src/model";
       const options = { samples: [new Orc()] }; log(${main});`,
    );
  const [lock] = await release("power", "patrol", "lockOf(discovered(), options)");
  expect(JSON.parse(lock).types.root.paths).toEqual(["patrol"]);
  const [changes] = await release("attack", "wander", `breakingChanges(${lock}, discovered(), options)`);
  expect(JSON.parse(changes)).toEqual([
    at([], /the function "patrol" is gone/),
    at(["Orc", "#power"], /renamed to "#attack"/),
    at(["Orc", "#attack"], /is new/),
  ]);
});
