/** A growing buffer. Positions are passed from call to call, where they stay in registers. */
export class Output {
  bytes: Uint8Array = new Uint8Array(4096);
  view: DataView = new DataView(this.bytes.buffer);
  capacity: number = this.bytes.length;

  readonly #expected: number;

  /** `expected` is the size to grow to at once, if the first buffer is too small. */
  constructor(expected: number) {
    this.#expected = expected;
  }

  /** Makes the buffer reach `end`. */
  room(end: number): DataView {
    if (end > this.capacity) this.grow(end);
    return this.view;
  }

  grow(end: number): void {
    // Untouched pages cost nothing, so few large steps beat many copies.
    const factor = end < 2 ** 21 ? 16 : end < 2 ** 26 ? 4 : 2;
    const bytes = new Uint8Array(Math.max(end + 4096, this.#expected, this.capacity * factor));
    bytes.set(this.bytes);
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
    this.capacity = bytes.length;
  }

  byte(p: number, code: number): number {
    this.room(p + 1).setUint8(p, code);
    return p + 1;
  }

  ascii(p: number, text: string): number {
    const view = this.room(p + text.length);
    for (let index = 0; index < text.length; index++) view.setUint8(p + index, text.charCodeAt(index));
    return p + text.length;
  }

  /** Ends a container whose every member began with a comma: the first comma becomes the opening bracket. */
  close(start: number, p: number, opener: number): number {
    const end = p === start ? p + 1 : p;
    const view = this.room(end + 1);
    view.setUint8(start, opener);
    view.setUint8(end, opener + 2);
    return end + 1;
  }
}
