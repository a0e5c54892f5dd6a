export class Display {
  #frames = 0;

  constructor(private readonly write: (text: string) => void) {}

  show(lines: string[]): void {
    const start = this.#frames++ === 0 ? "\x1b[2J\x1b[H" : "\x1b[H";
    this.write(`${start}${lines.join("\x1b[K\n")}\x1b[J\n`);
  }
}
