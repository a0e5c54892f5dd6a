import { family, single } from "./classes.js";
import { createRandom } from "./random.js";
import { sample } from "./sample.js";
import { array, boolean, float, int, nullable, oneOf, string } from "./types.js";

const mood = oneOf("calm", "wary", "hostile");

/** No two classes have the same fields. */
const OWN_FIELDS = {
  Player: { level: int, stamina: float, guild: nullable(string) },
  Merchant: { gold: int, markup: float },
  Guard: { post: string, alert: boolean },
  Farmer: { crop: string, acres: int },
  Smith: { skill: float },
  Healer: { mana: int, busy: boolean },
  Archer: { arrows: int, range: float },
  Knight: { armour: int, liege: nullable(string) },
  Wizard: { school: oneOf("fire", "frost", "storm"), power: float },
  Thief: { hidden: boolean },
  Wolf: { pack: int, mood },
  Bear: { asleep: boolean, mood },
  Deer: { speed: float },
  Horse: { rider: nullable(string), saddled: boolean },
  Dragon: { hoard: int, wingspan: float, mood },
  Goblin: { tribe: string },
  Skeleton: { bones: int },
  Slime: { volume: float, splits: int },
  Ghost: { opacity: float },
  Spider: { venomous: boolean, eggs: int },
  Chest: { locked: boolean, keyId: nullable(int) },
  Barrel: { litres: float },
  Cart: { wheels: int, heading: float },
  Boat: { draught: float, moored: boolean },
  Door: { open: boolean },
  Torch: { fuel: float, lit: boolean },
  Trap: { damage: int, armed: boolean },
  Portal: { destination: string },
  Tree: { height: float, fruit: int },
  Shrine: { deity: string, offerings: int },
};

const item = single("Item", ["name", "count"], { name: string, count: int, equipped: boolean });

const entity = family(
  "Entity",
  ["id", "name"],
  { id: int, name: string, x: float, y: float, inventory: array(item) },
  Object.entries(OWN_FIELDS).map(([name, fields]) => ({ name, tag: name.toLowerCase(), fields })),
);

export const root = single("Scene", [], { entities: array(entity) });

export function createValue(count) {
  const random = createRandom(0x5eed2);
  const scene = new root.Class();
  for (let id = 0; id < count; id++) scene.entities.push(Object.assign(sample(entity, random), { id }));
  return scene;
}
