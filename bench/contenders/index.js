/** Each has a module of its name here, whose `createCodec(root, row)` gives `write` and `read`. */
export const CONTENDERS = {
  baseline: { format: "plain JSON" },
  tagwire: { format: "plain JSON" },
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
