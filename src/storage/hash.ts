/** FNV-1a. It only has to tell two things apart, and `crypto.subtle` is missing from plain HTTP pages. */
export function hashOf(content: string | Uint8Array): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < content.length; at++) {
    hash = Math.imul(hash ^ (typeof content === "string" ? content.charCodeAt(at) : content[at]), 0x01000193);
  }
  return hash >>> 0;
}
