// What nearly every model needs. Every bundle holds this module, so it stays small.
export { crc32 } from "../math/checksum";
export { below, fillNormal, fillUniform, normal, permutation, seedRandom, uniform } from "../math/random";
export { addRow, foldRow, rowDot, trimRow } from "../math/row";
export { exp, log, sigmoid, softmax } from "../math/scalar";
export { normalQuantile } from "../math/special";
export { addScaled, argMax, clamp, dot, magnitudeLevel, scale, squaredDistance, sum } from "../math/vector";
