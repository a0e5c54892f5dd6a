import { fail } from "../../errors/fault.js";
import { UNBUILDABLE } from "./cycles.js";
import { assemble, Pending, type Site, settled } from "./pending.js";

/**
 * Builds every pending value, without recursion. Groups that depend on each other (strongly connected
 * components, found by the path-based method) are built after all that they use, so outside a cycle a
 * constructor only ever sees finished arguments.
 */
export function link(all: readonly Pending[], site: Site): void {
  const path: Pending[] = [];
  const unbuilt: Pending[] = [];
  const groupStarts: number[] = [];
  const enter = (task: Pending): void => {
    path.push(task);
    task.order = unbuilt.push(task);
    groupStarts.push(task.order);
  };
  for (const start of all) {
    if (!start.order) enter(start);
    while (path.length > 0) {
      const task = path[path.length - 1];
      if (task.cursor < task.parts.length) {
        const part = task.parts[task.cursor++];
        if (!(part instanceof Pending) || part.made) continue;
        if (!part.order) enter(part);
        else while (groupStarts[groupStarts.length - 1] > part.order) groupStarts.pop();
        continue;
      }
      path.pop();
      if (groupStarts[groupStarts.length - 1] !== task.order) continue;
      groupStarts.pop();
      if (unbuilt.length > task.order) buildCycle(unbuilt.splice(task.order - 1), site);
      else buildAlone(unbuilt.pop() as Pending, site);
    }
  }
}

function buildAlone(task: Pending, site: Site): void {
  const { parts } = task;
  for (let index = 0; index < parts.length; index++) parts[index] = settled(parts[index]);
  try {
    task.value = assemble(task.recipe, parts, site, task);
  } catch (thrown) {
    throw task.locate(thrown);
  }
  task.made = true;
}

/** Makes each value as soon as it can be made, and puts each part in place as soon as it exists. */
function buildCycle(group: Pending[], site: Site): void {
  const plain: Pending[] = [];
  const userCode: Pending[] = [];
  const enqueue = (task: Pending): number => (task.recipe.runsUserCode ? userCode : plain).push(task);
  let current = group[0];

  const supply = (task: Pending, index: number, value: unknown): void => {
    current = task;
    task.parts[index] = value;
    task.missing--;
    if (task.made) {
      task.recipe.put?.(task.value, index, value);
      if (task.missing === 0) task.recipe.finish?.(task.value, task.parts, site);
    } else if (!task.recipe.late?.[index] && --task.blocking === 0) enqueue(task);
  };

  const make = (task: Pending): void => {
    current = task;
    const { recipe, parts, waiters = [] } = task;
    task.value = recipe.make(parts, site, task);
    task.made = true;
    parts.forEach((part, index) => {
      if (!(part instanceof Pending) && (!recipe.late || recipe.late[index]))
        recipe.put?.(task.value, index, part);
    });
    if (task.missing === 0) recipe.finish?.(task.value, parts, site);
    for (let at = 0; at < waiters.length; at += 2) {
      supply(waiters[at] as Pending, waiters[at + 1] as number, task.value);
    }
  };

  for (const task of group) {
    task.parts.forEach((part, index) => {
      if (!(part instanceof Pending) || part.made) {
        task.parts[index] = settled(part);
        return;
      }
      // Most have one waiter, and a first `push` would make room for eight.
      if (part.waiters) part.waiters.push(task, index);
      else part.waiters = [task, index];
      task.missing++;
      if (!task.recipe.late?.[index]) task.blocking++;
    });
    if (task.blocking === 0) enqueue(task);
  }

  // Handing out an empty container is the last resort, since a constructor may look inside.
  const containers = group.filter((task) => task.mayStartEmpty);
  try {
    for (let next = 0; ; ) {
      const task = plain.pop() ?? (next < userCode.length ? userCode[next++] : containers.pop());
      if (!task) break;
      if (!task.made) make(task);
    }
    const stuck = group.find((task) => !task.made);
    if (stuck) {
      current = stuck;
      fail("cycle", UNBUILDABLE);
    }
  } catch (thrown) {
    throw current.locate(thrown);
  }
}
