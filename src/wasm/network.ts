import code, { type Exports } from "#kernels/network";

import { link } from "./link.js";

/** The kernels of assembly/modules/network.ts. */
export const network: Exports = /* @__PURE__ */ link(code);
