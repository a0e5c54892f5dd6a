import { callFresh } from "../measure/process.js";

const TRAITS_JOB = new URL("traits-job.js", import.meta.url);

export async function probeAllTraits(node, contenders) {
  const probe = async (name) => [name, await callFresh(node, TRAITS_JOB, [], "probeTraits", name)];
  return Object.fromEntries(await Promise.all(contenders.map(probe)));
}
