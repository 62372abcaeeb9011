import code, { type Exports } from "#kernels/metrics";

import { link } from "./link.js";

/** The kernels of assembly/modules/metrics.ts. */
export const metrics: Exports = /* @__PURE__ */ link(code);
