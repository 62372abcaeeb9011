import code, { type Exports } from "#kernels/kernel";

import { link } from "./link.js";

/** The kernels of assembly/modules/kernel.ts. */
export const kernels: Exports = /* @__PURE__ */ link(code);
