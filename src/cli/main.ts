#!/usr/bin/env node
import { run } from "./run.js";
import { report } from "./terminal.js";

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as head has all that it wanted.
  if (error.code === "EPIPE") return;
  report(error);
  process.exitCode = 1;
});

run(process.argv.slice(2)).then((code) => {
  process.exitCode ||= code;
});
