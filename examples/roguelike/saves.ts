import { auto, type Schema } from "tagwire";
import * as ai from "./model/ai.js";
import * as components from "./model/components.js";
import type { Display } from "./model/display.js";
import * as entities from "./model/entities.js";
import { Floor, GROUND, STAIRS, WALL } from "./model/floor.js";
import { Game } from "./model/game.js";
import { ItemKind } from "./model/items.js";
import { Random } from "./model/random.js";
import { gameSchema } from "./schemas.gen.js";

export interface Route {
  readonly schema: Schema<Game>;
  readonly options: { readonly context?: object };
}

/** With no field lists: name the classes, and the objects that must stay the very same. */
export function automatic(display: Display): Route {
  const { POTION, WHETSTONE, SCROLL } = ItemKind;
  const model = auto(
    { ...ai, ...components, ...entities, Floor, Game, Random },
    { constants: { display, WALL, GROUND, STAIRS, POTION, WHETSTONE, SCROLL } },
  );
  return { schema: model.of(Game), options: {} };
}

/**
 * With checked types. After a change to the model, run in this folder:
 * tagwire generate model --out schemas.gen.ts --tags class-name --context Display
 */
export function generated(display: Display): Route {
  return { schema: gameSchema, options: { context: { display } } };
}
