import { isPeer } from "./contenders/index.js";
import { checkBundles } from "./extras/bundle.js";
import { timeColdCalls } from "./extras/cold.js";
import { checkLimits } from "./extras/limits.js";
import { probeAllTraits } from "./extras/traits.js";
import { findNodes, installPeers } from "./install.js";
import { measureRow } from "./measure/row.js";
import { readOptions, USAGE } from "./options.js";
import { publish, readPageFrame } from "./report/publish.js";
import { rowSection, verdictSections } from "./report/sections.js";
import { ROWS } from "./rows.js";

const print = (block) => console.log(`${block}\n`);

async function measureOn(node, options) {
  const run = { node, rows: {} };
  for (const name of options.rows) {
    if (!ROWS[name].skipped) run.rows[name] = await measureRow(node, name, options);
    print(rowSection(name, [run]));
  }
  if (options.extras) {
    run.limits = await checkLimits(node, options.rounds);
    run.cold = await timeColdCalls(node, options.rounds);
  }
  return run;
}

async function benchmark(options) {
  // Whatever can fail at once goes before the minutes of measuring.
  if (options.report) readPageFrame();
  if (options.contenders.some(isPeer)) installPeers();
  const nodes = findNodes(options.node);
  const results = { options, runs: [] };
  if (options.extras) {
    results.bundles = await checkBundles();
    results.traits = await probeAllTraits(nodes[0], options.contenders);
  }

  for (const node of nodes) results.runs.push(await measureOn(node, options));
  verdictSections(results).forEach(print);
  if (options.report) publish(results);
}

try {
  const options = readOptions(process.argv.slice(2));
  if (options.help) console.log(USAGE);
  else await benchmark(options);
} catch (error) {
  console.error(`bench: ${error.message}`);
  // Exiting closes the channels on which the remaining processes wait.
  process.exit(1);
}
