import { registry, t } from "tagwire";
import { verify } from "tagwire/testing";
import { Euler, Group, Object3D, Vector3 } from "three";
import { expect, it } from "vitest";
import { restored } from "../support/exact.js";

class Ship extends Object3D {
  fuel = 100;
  target = new Vector3();
}

const xyz = { x: t.number, y: t.number, z: t.number };
const vector = t.class(Vector3, { fields: xyz, partial: true });
const euler = t.class(Euler, { fields: { ...xyz, order: t.string }, partial: true });
const node = t.lazy(() => nodes);
const nodes = registry(Object3D, {
  tag: "kind",
  partial: true,
  fields: {
    uuid: t.string,
    position: vector,
    rotation: euler,
    parent: node.nullable(),
    children: t.array(node),
    id: t.ignore,
    quaternion: t.ignore,
    matrix: t.ignore,
    matrixWorld: t.ignore,
  },
})
  .register("group", Group)
  .register("ship", Ship, { fields: { fuel: t.int, target: vector } });

function fleet() {
  const [root, leader, escort] = [new Group(), new Ship(), new Ship()];
  root.add(leader.add(escort));
  leader.position.set(1, 2, 3);
  leader.rotation.set(0.1, 2, 0.3, "YXZ");
  escort.position.x = 5;
  escort.fuel = 7;
  escort.target = leader.position;
  root.updateMatrixWorld();
  return { root, leader, escort };
}

it("restores vectors", () => {
  expect(restored(vector, new Vector3(3, 0, 4)).length()).toBe(5);
});

it.each(["root", "escort"])("restores a tree with its parents, from its %s", (start) => {
  const saved = fleet();
  let root = restored(nodes, saved[start]);
  while (root.parent) root = root.parent;
  const [leader] = root.children;
  const [escort] = leader.children;
  expect([root.constructor, escort.constructor, escort.fuel]).toEqual([Group, Ship, 7]);
  expect(escort.parent).toBe(leader);
  expect(escort.target).toBe(leader.position);
  expect(escort.getWorldPosition(new Vector3())).toEqual(saved.escort.getWorldPosition(new Vector3()));
  expect(verify(nodes, saved[start])).toEqual([]);
});

it("keeps the link from rotation to quaternion", () => {
  const ship = restored(nodes, new Ship());
  ship.rotation.x = Math.PI;
  expect(ship.quaternion.x).toBe(1);
});

it("has verify name a property that the game changed and the schema leaves out", () => {
  const { root, leader } = fleet();
  leader.visible = false;
  leader.scale.x = 2;
  expect(
    verify(nodes, root)
      .map(({ path }) => path.join("."))
      .sort(),
  ).toEqual(["children.0.scale", "children.0.visible"]);
});
