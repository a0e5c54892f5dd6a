import { fail } from "../../errors/fault.js";
import { UNBUILDABLE } from "./cycles.js";
import { assemble, isLate, type LoadState, Pending, settled } from "./pending.js";

/**
 * Builds every pending value, without recursion. Groups that depend on each other (strongly connected
 * components, found by the path-based method) are built after all that they use, so outside a cycle a
 * constructor only ever sees finished arguments.
 */
export function link(all: readonly Pending[], load: LoadState): void {
  const path: Pending[] = [];
  const nextParts: number[] = [];
  const unbuilt: Pending[] = [];
  const groupStarts: number[] = [];
  const enter = (task: Pending): void => {
    path.push(task);
    nextParts.push(0);
    task.order = unbuilt.push(task);
    groupStarts.push(task.order);
  };
  for (const each of all) {
    const start = each.target ?? each;
    if (!start.order && !start.made) enter(start);
    while (path.length > 0) {
      const task = path[path.length - 1];
      const index = nextParts[path.length - 1]++;
      if (index < task.parts.length) {
        const given = task.parts[index];
        if (!(given instanceof Pending)) continue;
        const part = given.target ?? given;
        task.parts[index] = part;
        if (part.made) continue;
        if (!part.order) enter(part);
        else while (groupStarts[groupStarts.length - 1] > part.order) groupStarts.pop();
        continue;
      }
      path.pop();
      nextParts.pop();
      if (groupStarts[groupStarts.length - 1] !== task.order) continue;
      groupStarts.pop();
      if (unbuilt.length > task.order || task.parts.includes(task)) {
        buildCycle(unbuilt.splice(task.order - 1), load);
      } else buildAlone(unbuilt.pop() as Pending, load);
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
