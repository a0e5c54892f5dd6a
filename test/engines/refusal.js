// What a newcomer tries first, and then what the refusal tells them to do.
import { Actor, Engine, Vector, vec } from "excalibur";
import { auto, clone, stringify } from "tagwire";
import { verify } from "tagwire/testing";

class Knight extends Actor {
  gold = 0;
}

const engine = new Engine({ width: 320, height: 240 });
const knight = Object.assign(new Knight(), { gold: 5, pos: vec(60, 50) });
engine.add(knight);
await engine.start();
await new Promise(requestAnimationFrame);

const registered = (keep, classes = {}) =>
  auto(classes).register("Knight", Knight, {
    ignore: Object.keys(new Actor()),
    create: () => new Knight(),
    keep,
  });

function refusal() {
  try {
    return stringify(auto({ Knight }), knight);
  } catch ({ message }) {
    return message;
  }
}

function restored(schema) {
  const copy = clone(schema, knight, { onLoss: "error" });
  return { gold: copy.gold, x: copy.pos.x, y: copy.pos.y, differences: verify(schema, knight) };
}

globalThis.outcome = {
  refusal: refusal(),
  byPaths: restored(registered(["pos.x", "pos.y"])),
  whole: restored(registered(["pos"], { Vector })),
  missed: verify(registered([]), knight, { strict: true }).map(({ path }) => path[0]),
};
