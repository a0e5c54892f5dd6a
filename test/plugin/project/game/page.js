import { parse, stringify } from "tagwire";
import { game, play } from "./play";

Object.assign(window, { game, parse, play, stringify });
