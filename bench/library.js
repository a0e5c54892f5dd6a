// The build under test. Each runtime sets `host`: the build's URL, and how to load a scratch file.
export const tagwire = await import(host.build);
export const { LinkedList } = tagwire;
