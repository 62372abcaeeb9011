import code, { type Exports } from "#kernels/algebra";

import { link } from "./link.js";

/** The kernels of assembly/modules/algebra.ts. */
export const algebra: Exports = /* @__PURE__ */ link(code);
