import { isPeer, obstacle } from "../contenders/index.js";
import { ROWS } from "../rows.js";
import { measurePeaks } from "./memory.js";
import { race, withRunners } from "./race.js";

/**
 * By contender: `outputBytes`, `peaks`, and under `write` and `read` either `{ ms, speed }` or
 * `{ cannot }`, the reason that there is no figure.
 */
export async function measureRow(node, rowName, { contenders, rounds, extras }) {
  const row = ROWS[rowName];
  const operations = Object.keys(row.floors);
  const invited = contenders.filter((name) => !(row.omitsPeers && isPeer(name)));
  const obstacles = (name) => operations.map((each) => [each, { cannot: obstacle(name, row, each) }]);
  const results = Object.fromEntries(invited.map((name) => [name, Object.fromEntries(obstacles(name))]));
  const entrants = invited
    .filter((name) => operations.some((each) => !results[name][each].cannot))
    .map((contender) => ({ contender }));

  await withRunners(node, rowName, entrants, async (runners) => {
    for (const { contender, facts } of runners) Object.assign(results[contender], facts);
    for (const operation of operations) {
      const able = runners.filter(({ contender }) => !results[contender][operation].cannot);
      const figures = await race(able, operation, rounds);
      for (const [index, { contender }] of able.entries()) results[contender][operation] = figures[index];
    }
  });

  if (extras && row.measuresMemory) {
    // Nothing is timed here, so two processes at once do no harm.
    const measureRemaining = async () => {
      while (entrants.length > 0) {
        const { contender } = entrants.pop();
        results[contender].peaks = await measurePeaks(node, contender, rowName);
      }
    };
    await Promise.all([measureRemaining(), measureRemaining()]);
  }
  return results;
}
