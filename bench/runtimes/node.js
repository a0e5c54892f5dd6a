import { execFileSync, fork } from "node:child_process";

/** A runtime whose `open` starts a fresh process of the Node at `execPath`. */
export function startNode(execPath, { buildOf, scratch }) {
  async function open(contender) {
    const options = { execPath, execArgv: [], serialization: "advanced" };
    const child = fork(new URL("child.js", import.meta.url), [buildOf(contender), scratch], options);
    const exited = new Promise((resolve) => child.once("exit", (code, signal) => resolve(signal ?? code)));
    async function reply() {
      const message = await Promise.race([new Promise((resolve) => child.once("message", resolve)), exited]);
      if (typeof message !== "object") throw new Error(`${contender} ended its process (${message})`);
      return message.result;
    }
    await reply();
    return {
      call(...call) {
        child.send(call);
        return reply();
      },
      close() {
        if (child.connected) child.disconnect();
        return exited;
      },
    };
  }
  const version = execFileSync(execPath, ["--version"], { encoding: "utf8" }).trim().slice(1);
  return { title: `Node ${version}`, open };
}
