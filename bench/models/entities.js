import { family, single } from "./classes.js";
import { createRandom } from "./random.js";
import { array, boolean, float, int, mapFields, nullable, oneOf, string } from "./types.js";

const ENTITY_COUNT = 60_000;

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

const SYLLABLES = ["al", "bran", "cor", "dun", "el", "fay", "gor", "hil", "is", "mar", "nor", "wyn"];

/** A random value of any type that entities use. */
export function sample(type, random) {
  switch (type.kind) {
    case "int":
      return random.below(1000);
    case "float":
      return random.fraction() * 1000;
    case "boolean":
      return random.fraction() < 0.5;
    case "string":
      return Array.from({ length: 2 + random.below(4) }, () => random.pick(SYLLABLES)).join("");
    case "oneOf":
      return random.pick(type.values);
    case "nullable":
      return random.fraction() < 0.5 ? null : sample(type.inner, random);
    case "array":
      return Array.from({ length: random.below(4) }, () => sample(type.inner, random));
    case "family":
      return sample(random.pick(type.members), random);
    default:
      return type.fromFields(mapFields(type.fields, (field) => sample(field, random)));
  }
}

export function createValue() {
  const random = createRandom(0x5eed2);
  const scene = new root.Class();
  for (let id = 0; id < ENTITY_COUNT; id++)
    scene.entities.push(Object.assign(sample(entity, random), { id }));
  return scene;
}
