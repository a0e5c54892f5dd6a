import { fail } from "../../errors/fault.js";
import { UNBUILDABLE } from "./cycles.js";
import { assemble, isLate, type LoadState, Pending, settled } from "./pending.js";

/**
 * Builds every pending value, without recursion. Groups that depend on each other (strongly connected
 * components, found by the path-based method) are built after all that they use, so outside a cycle a
 * constructor only ever sees finished arguments.
 */
export function link(all: readonly Pending[], load: LoadState): void {
  // Four stacks at their greatest size. Growing them would touch far more memory.
  const path = new Array<Pending>(all.length);
  const nextParts = new Int32Array(all.length);
  const unbuilt = new Array<Pending>(all.length);
  const groupStarts = new Int32Array(all.length);
  let [depth, waiting, groups] = [0, 0, 0];
  const enter = (task: Pending): void => {
    path[depth] = task;
    nextParts[depth++] = 0;
    unbuilt[waiting++] = task;
    task.order = groupStarts[groups++] = waiting;
  };
  for (let at = 0; at < all.length; at++) {
    const start = all[at].target ?? all[at];
    if (!start.order && !start.made) enter(start);
    while (depth > 0) {
      const task = path[depth - 1];
      const index = nextParts[depth - 1]++;
      if (index < task.parts.length) {
        const given = task.parts[index];
        if (!(given instanceof Pending)) continue;
        const part = given.target ?? given;
        task.parts[index] = part;
        if (part.made) continue;
        if (!part.order) enter(part);
        else while (groupStarts[groups - 1] > part.order) groups--;
        continue;
      }
      depth--;
      if (groupStarts[groups - 1] !== task.order) continue;
      groups--;
      if (waiting > task.order || task.parts.includes(task))
        buildCycle(unbuilt.slice(task.order - 1, waiting), load);
      else buildAlone(task, load);
      waiting = task.order - 1;
    }
  }
}

function buildAlone(task: Pending, load: LoadState): void {
  const { parts } = task;
  for (let index = 0; index < parts.length; index++) parts[index] = settled(parts[index]);
  try {
    setValue(task, assemble(task.steps, parts, load), load);
  } catch (thrown) {
    throw task.locate(thrown);
  }
}

function setValue(task: Pending, value: unknown, load: LoadState): void {
  task.value = value;
  task.made = true;
  if (task.hasId) load.irreplaceable.add(value);
}

/** Makes each value as soon as it can be made, and puts each part in place as soon as it exists. */
function buildCycle(group: Pending[], load: LoadState): void {
  const plain: Pending[] = [];
  const userCode: Pending[] = [];
  let current = group[0];

  const supply = (task: Pending, index: number, value: unknown): void => {
    current = task;
    task.parts[index] = value;
    task.missing--;
    if (task.made) {
      task.steps.put?.(task.value, index, value, load, task);
      if (task.missing === 0) task.steps.finish?.(task.value, task.parts, load, task);
    } else if (!isLate(task.steps, index) && --task.blocking === 0) {
      (task.steps.runsUserCode ? userCode : plain).push(task);
    }
  };

  const make = (task: Pending): void => {
    current = task;
    const { steps, parts, waiters } = task;
    setValue(task, steps.make(parts, load, task), load);
    for (let index = 0; steps.put && index < parts.length; index++) {
      if (!task.lacks(index) && (!steps.late || isLate(steps, index))) {
        steps.put(task.value, index, parts[index], load, task);
      }
    }
    if (task.missing === 0) steps.finish?.(task.value, parts, load, task);
    for (let at = 0; waiters && at < waiters.length; at += 2) {
      supply(waiters[at] as Pending, waiters[at + 1] as number, task.value);
    }
  };

  for (const task of group) {
    for (let index = 0; index < task.parts.length; index++) {
      const part = task.parts[index];
      if (!(part instanceof Pending)) continue;
      if (part.made) task.parts[index] = part.value;
      else {
        task.missing++;
        if (!isLate(task.steps, index)) task.blocking++;
      }
    }
  }
  try {
    for (const task of group) if (task.blocking === 0) make(task);
    // Inner values come later in the group. Taking them first leaves few parts to wait for.
    for (let at = group.length - 1; at >= 0; at--) {
      const task = group[at];
      for (let index = 0; index < task.parts.length; index++) {
        const part = task.parts[index];
        if (!(part instanceof Pending)) continue;
        if (part.made) supply(task, index, part.value);
        else if (part.waiters) part.waiters.push(task, index);
        else part.waiters = [task, index];
      }
      while (plain.length > 0) make(plain.pop() as Pending);
    }
    // Handing out an empty container is the last resort, since a constructor may look inside.
    const containers = group.filter((task) => !task.made && task.mayStartEmpty);
    for (let next = 0; ; ) {
      const task = plain.pop() ?? (next < userCode.length ? userCode[next++] : containers.pop());
      if (!task) break;
      if (!task.made) make(task);
    }
    const stuck = group.find((task) => !task.made);
    if (stuck) {
      current = stuck;
      const index = stuck.parts.findIndex((_, at) => stuck.lacks(at) && !isLate(stuck.steps, at));
      fail("cycle", UNBUILDABLE, stuck.steps.keyOf?.(index));
    }
    for (const [subject, run] of load.afterCycle.splice(0)) {
      current = subject;
      run();
    }
  } catch (thrown) {
    throw current.locate(thrown);
  }
}
