// The far end of `startChild`: it calls the exports of one module on request.
const job = await import(process.argv[2]);

process.on("message", async ({ name, args }) => {
  process.send({ result: await job[name](...args) });
});
process.on("disconnect", () => process.exit());
process.send({});
