/**
 * State that every copy of the package in a program shares, such as the ESM and the CommonJS build. Copies
 * may be of different releases, so a value that changes its shape needs a new name.
 */
export function singleton<T>(name: string, create: () => T): T {
  const holder = globalThis as unknown as Record<symbol, T>;
  const key = Symbol.for(`tagwire.${name}`);
  holder[key] ??= create();
  return holder[key];
}
