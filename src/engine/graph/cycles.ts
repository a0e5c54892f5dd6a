export const UNBUILDABLE =
  "this cycle runs only through constructor arguments and converters, so nothing in it can be built first; take one of its fields out of args, or use construct: false";

/** Records which objects, by number, must exist before which others can be constructed. */
export class Needs {
  readonly #edges: number[] = [];

  add(needer: number, needed: number): void {
    this.#edges.push(needer, needed);
  }

  /**
   * The number of an edge on a cycle, counted in the order of `add`, or -1.
   * Objects that are `free` can exist before anything that they need.
   */
  findCycle(objectCount: number, free?: (object: number) => boolean): number {
    const edges = this.#edges;
    // Linked lists in flat arrays. Edges are counted from 1, so that 0 ends a list.
    const firstEdge = new Int32Array(objectCount);
    const nextEdge = new Int32Array(edges.length / 2 + 1);
    for (let edge = edges.length / 2; edge > 0; edge--) {
      const needer = edges[2 * edge - 2];
      if (free?.(needer)) continue;
      nextEdge[edge] = firstEdge[needer];
      firstEdge[needer] = edge;
    }
    const onStack = new Uint8Array(objectCount);
    const stack: number[] = [];
    for (let start = 0; start < objectCount; start++) {
      if (firstEdge[start]) stack.push(start);
      while (stack.length > 0) {
        const object = stack[stack.length - 1];
        const edge = firstEdge[object];
        onStack[object] = edge ? 1 : 0;
        if (!edge) {
          stack.pop();
          continue;
        }
        firstEdge[object] = nextEdge[edge];
        const needed = edges[2 * edge - 1];
        if (onStack[needed]) return edge - 1;
        stack.push(needed);
      }
    }
    return -1;
  }
}

/** In place of the number of the object that needs a value: no constructor waits for it. */
export const NOBODY = -1;
