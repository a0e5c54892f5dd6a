import { fork } from "node:child_process";

/** A fresh process of the given Node, in which `call` runs the exports of the `job` module. */
export async function startChild(node, job, flags = []) {
  const child = fork(new URL("child.js", import.meta.url), [job.href], {
    execPath: node.path,
    serialization: "advanced",
    execArgv: ["--expose-gc", ...flags],
  });
  const exited = new Promise((resolve) => child.once("exit", (code, signal) => resolve(signal ?? code)));
  const reply = async (doing) => {
    const message = await Promise.race([new Promise((resolve) => child.once("message", resolve)), exited]);
    if (typeof message !== "object") throw new Error(`${doing} ended its process (${message})`);
    return message.result;
  };
  await reply(`importing ${job}`);
  return {
    call(name, ...args) {
      child.send({ name, args });
      return reply(`${name}(${args.join(", ")})`);
    },
    async stop() {
      if (child.connected) child.disconnect();
      await exited;
    },
  };
}

/** One call in a process of its own. */
export async function callFresh(node, job, flags, name, ...args) {
  const child = await startChild(node, job, flags);
  try {
    return await child.call(name, ...args);
  } finally {
    await child.stop();
  }
}

export function flagsFor(row) {
  return row.forbidsCodegen ? ["--disallow-code-generation-from-strings"] : [];
}
