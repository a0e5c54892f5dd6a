export const DECLINED: unique symbol = Symbol();
export function readCompiled(..._: unknown[]): unknown {
  return DECLINED;
}
export function writeCompiled(..._: unknown[]): string | Uint8Array | undefined {
  return undefined;
}
