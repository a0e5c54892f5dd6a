// All that the game needs for saving. No file of the model knows of it.
import { parse, stringify } from "tagwire";
import { discovered } from "tagwire/discovered";
import world, { World } from "./model/world";

const schema = discovered().of(World);

export function save(): string {
  localStorage.setItem("sheepdog", stringify(schema, world));
  return "Saved.";
}

export function load(): string {
  const text = localStorage.getItem("sheepdog");
  if (text === null) return "There is no save yet.";
  // Other modules hold `world`, so that very object takes the save.
  parse(schema, text, { into: world });
  return "Loaded.";
}
