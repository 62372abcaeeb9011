import code, { type Exports } from "#kernels/scaling";

import { link } from "./link.js";

/** The kernels of assembly/modules/scaling.ts. */
export const scaling: Exports = /* @__PURE__ */ link(code);
