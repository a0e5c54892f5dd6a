// Gives the thread back to the game between slices of long work.

const SLICE_MILLISECONDS = 1;

const now = (): number => globalThis.performance?.now() ?? Date.now();

let sliceStart = -Infinity;

/** Gives a promise to wait for once the work has had the thread for a slice, and nothing until then. */
export function breathe(): Promise<void> | undefined {
  // A clock that a test replaces may also go back.
  if (Math.abs(now() - sliceStart) < SLICE_MILLISECONDS) return undefined;
  return new Promise<void>(later).then(() => {
    sliceStart = now();
  });
}

/** A message is not slowed down in a hidden tab, as a timer is, and fake timers leave it alone. */
function later(resume: () => void): void {
  if (typeof MessageChannel === "function") {
    // A channel of its own each time: Node handles all of one port's messages before any timer.
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resume();
    };
    port2.postMessage(0);
  } else if ("clock" in setTimeout || "mock" in setTimeout) resume();
  else setTimeout(resume);
}
