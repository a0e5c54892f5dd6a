import { play } from "./play.js";

play(process.argv[2]).then((result) => console.log(JSON.stringify(result)));
