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
    const onMessage = (): void => {
      port1.close();
      resume();
    };
    // Node takes 30 ms to load the class of its first message event, which `once` does without.
    const { once } = port1 as { once?(event: string, listener: () => void): void };
    if (once) once.call(port1, "message", onMessage);
    else port1.onmessage = onMessage;
    port1.start();
    port2.postMessage(0);
  } else if ("clock" in setTimeout || "mock" in setTimeout) resume();
  else setTimeout(resume);
}
