import { LinkedList } from "../library.js";
import { classesOf } from "../models/types.js";

const linkedList = {
  name: "LinkedList",
  Class: LinkedList,
  toValues: (list) => [...list],
  fromValues: (items) => new LinkedList(items),
};

/** For peers that have no schemas and are told how to turn each class into an array and back. */
export function customTypesOf(root) {
  const classes = classesOf(root);
  const hasList = classes.some(({ fields }) => Object.values(fields).some(({ kind }) => kind === "list"));
  return hasList ? [...classes, linkedList] : classes;
}
