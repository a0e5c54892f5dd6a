export const PEERS = ["sury", "zod", "class-transformer", "superjson", "devalue", "msgpackr"];

/** Each `module` here has a `createCodec(root, settings)`, which gives `write` and `read`. */
export const CONTENDERS = {
  baseline: { module: "baseline", title: "hand-written" },
  tagwire: { module: "tagwire" },
  auto: { module: "auto", title: "tagwire, auto" },
  "no-compile": { module: "tagwire", options: { compile: false } },
  versioned: { module: "tagwire", version: 2 },
  migrating: { module: "tagwire", version: 2, writesOldVersion: true },
  // The build that --against names.
  other: { module: "tagwire", isOther: true },
  "other-auto": { module: "auto", isOther: true },
  "other-no-compile": { module: "tagwire", options: { compile: false }, isOther: true },
  "JSON.parse": { module: "json-parse", restoresNothing: true },
  ...Object.fromEntries(PEERS.map((name) => [name, { module: name }])),
};
