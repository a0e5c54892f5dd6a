import { parseArgs } from "node:util";
import { CONTENDERS, isPeer } from "./contenders/index.js";
import { ROWS } from "./rows.js";

const DEFAULT_ROUNDS = 15;
const NODE_CHOICES = ["current", "newest", "both"];

export const USAGE = `Usage: npm run bench -- [options]

  --only <workloads>    any of ${Object.keys(ROWS).join(",")}
  --contenders <names>  any of ${Object.keys(CONTENDERS).join(",")}
                        (the baseline always runs)
  --node <which>        ${NODE_CHOICES.join(", ")}; by default both, or current when no peer runs
  --rounds <count>      samples per contender and operation (${DEFAULT_ROUNDS})
  --no-extras           times only: no memory, scaling, cold start or bundle size
  --report              rewrite the results in docs/performance.md, and docs/performance.svg

The GeoJSON row needs TAGWIRE_CORPUS, the path of the test data.`;

function choose(flag, chosen, known) {
  const unknown = chosen.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new Error(`--${flag} has no "${unknown}"; choose from ${known.join(", ")}`);
  return known.filter((name) => chosen.includes(name));
}

export function readOptions(args) {
  const { values } = parseArgs({
    args,
    options: {
      only: { type: "string", default: Object.keys(ROWS).join() },
      contenders: { type: "string", default: Object.keys(CONTENDERS).join() },
      node: { type: "string" },
      rounds: { type: "string", default: String(DEFAULT_ROUNDS) },
      "no-extras": { type: "boolean" },
      report: { type: "boolean" },
      help: { type: "boolean" },
    },
  });
  const rounds = Number(values.rounds);
  if (!Number.isInteger(rounds) || rounds < 1) throw new Error("--rounds takes a whole number, at least 1");
  const contenders = choose(
    "contenders",
    ["baseline", ...values.contenders.split(",")],
    Object.keys(CONTENDERS),
  );
  const [node] = choose(
    "node",
    [values.node ?? (contenders.some(isPeer) ? "both" : "current")],
    NODE_CHOICES,
  );
  return {
    rows: choose("only", values.only.split(","), Object.keys(ROWS)),
    contenders,
    node,
    rounds,
    extras: !values["no-extras"],
    report: values.report,
    help: values.help,
  };
}
