export class Boss {
  #rage = 1;
  roar = () => this.#rage;
}
