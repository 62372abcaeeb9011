import * as library from "freshet-ml";
import { fingerprints } from "./fingerprints.js";

console.log(JSON.stringify(await fingerprints(library)));
