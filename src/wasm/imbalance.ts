import code, { type Exports } from "#kernels/imbalance";

import { link } from "./link.js";

/** The kernels of assembly/modules/imbalance.ts. */
export const imbalance: Exports = /* @__PURE__ */ link(code);
