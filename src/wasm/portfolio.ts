import code, { type Exports } from "#kernels/portfolio";

import { link } from "./link.js";

/** The kernels of assembly/modules/portfolio.ts. */
export const portfolio: Exports = /* @__PURE__ */ link(code);
