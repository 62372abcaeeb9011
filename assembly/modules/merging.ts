export { addDiagonalShard, solveDiagonal } from "../learn/merge";
