// Portfolios, and optimisation over the simplex.
export { compareWindows, listReaching } from "../learn/patterns";
export {
  exponentialForecast,
  revert,
  revertWithConfidence,
  simpleForecast,
  transferClaims,
  unitWindows,
} from "../learn/reversion";
export { accountDays, firstOutside, hold, logKept, tradeDay } from "../learn/trading";
export { maximizeGrowth, minimizeQuadratic, projectSimplex } from "../math/simplex";
