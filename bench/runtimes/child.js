// A Node process that calls the exports of measure/job.js on request.
import { setHost } from "./node-host.js";

setHost(process.argv[2], process.argv[3]);
const job = await import("../measure/job.js");

process.on("message", async ([name, ...args]) => process.send({ result: await job[name](...args) }));
process.on("disconnect", () => process.exit());
process.send({});
