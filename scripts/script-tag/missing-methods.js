// The two standard methods that the library calls and Chromium 80 lacks. This runs before all else.
(() => {
  const add = (target, name, value) =>
    name in target || Object.defineProperty(target, name, { value, writable: true, configurable: true });
  const { hasOwnProperty: has } = Object.prototype;
  add(Object, "hasOwn", (object, key) => has.call(object, key));
  add(Array.prototype, "findLast", function (test, self) {
    for (let at = this.length - 1; at >= 0; at--) if (test.call(self, this[at], at, this)) return this[at];
  });
})();
