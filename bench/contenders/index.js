/** Each has a module of its name here, whose `createCodec(root, needs)` gives `write` and `read`. */
export const CONTENDERS = {
  baseline: { format: "plain JSON" },
  tagwire: { format: "plain JSON" },
  sury: { format: "plain JSON", needsCodegen: true },
  "sury-stringify": { package: "sury", format: "plain JSON", needsCodegen: true },
  zod: { format: "plain JSON" },
  "class-transformer": { format: "plain JSON" },
  serializr: { format: "plain JSON" },
  superjson: { format: "own JSON" },
  devalue: { format: "own JSON" },
  msgpackr: { format: "binary" },
};

export const isPeer = (name) => name !== "baseline" && name !== "tagwire";

export const isJsonPeer = (name) => isPeer(name) && CONTENDERS[name].format !== "binary";

/** Why a contender cannot do this part of a row, if it cannot. */
export function obstacle(name, row, operation) {
  const { format, needsCodegen } = CONTENDERS[name];
  if (row.forbidsCodegen && needsCodegen) return "needs code generation";
  if (operation === "read" && row.reads && !row.reads.includes(format)) return "reads only its own format";
  return undefined;
}
