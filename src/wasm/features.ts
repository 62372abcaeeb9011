import code, { type Exports } from "#kernels/features";

import { link } from "./link.js";

/** The kernels of assembly/modules/features.ts. */
export const features: Exports = /* @__PURE__ */ link(code);
