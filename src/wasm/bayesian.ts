import code, { type Exports } from "#kernels/bayesian";

import { link } from "./link.js";

/** The kernels of assembly/modules/bayesian.ts. */
export const bayesian: Exports = /* @__PURE__ */ link(code);
