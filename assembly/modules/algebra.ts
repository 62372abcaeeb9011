// Matrices, factorisations and special functions.
export { cholesky, choleskyInverse, choleskySolve, solveLowerTransposed } from "../math/cholesky";
export { symmetricEigen } from "../math/eigen";
export { addDiagonal, gram, matrixVector, multiplyTransposed, transpose, transposedVector } from "../math/matrix";
export { topK } from "../math/select";
export { cos, normalCdf, normalDensity, normalQuantile, pow, sin } from "../math/special";
