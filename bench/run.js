import { isPeer } from "./contenders/index.js";
import { findNodes, installPeers } from "./install.js";
import { measureRow } from "./measure/race.js";
import { readOptions, USAGE } from "./options.js";
import { ROWS } from "./rows.js";

async function main(options) {
  if (options.contenders.some(isPeer)) installPeers();
  for (const node of findNodes(options.node)) {
    console.log(`Node ${node.version}`);
    for (const name of options.rows) {
      const { floors, skipped } = ROWS[name];
      if (skipped) {
        console.log(`Skipping ${name}: ${skipped}.`);
        continue;
      }
      const results = await measureRow(node, name, options);
      for (const [contender, result] of Object.entries(results)) {
        const cells = Object.entries(floors).map(([operation, floor]) => {
          const { cannot, ms, speed } = result[operation];
          return `${operation} ${cannot ?? `${ms.toPrecision(3)} ms ${speed.toFixed(2)}x (floor ${floor})`}`;
        });
        console.log(name.padEnd(11), contender.padEnd(18), cells.join("   "));
      }
    }
  }
}

const options = readOptions(process.argv.slice(2));
if (options.help) console.log(USAGE);
else await main(options);
