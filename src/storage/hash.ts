/** FNV-1a, which stored names and metadata hold. `before` is the hash of what comes before the content. */
export function hashOf(content: string | Uint8Array, before = 0x811c9dc5): number {
  let hash = before | 0;
  for (let at = 0; at < content.length; at++) {
    hash = Math.imul(hash ^ (typeof content === "string" ? content.charCodeAt(at) : content[at]), 0x01000193);
  }
  return hash >>> 0;
}
