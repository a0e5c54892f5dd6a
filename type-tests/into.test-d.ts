import { auto, decode, parse, safeParse, t } from "tagwire";
import { expectError, expectType } from "tsd";

class Game {
  day = 1;
}
const game = auto({ Game }).of(Game);
const state = t.object({ gold: t.int });

expectType<Game>(parse(game, "", { into: new Game(), merge: true }));
expectType<{ gold: number }>(decode(state, {}, { into: { gold: 0 } }));
expectError(parse(game, "", { into: { gold: 0 } }));
expectError(safeParse(state, "", { into: new Game() }));
