import code, { type Exports } from "#kernels/fourier";

import { link } from "./link.js";

/** The kernels of assembly/modules/fourier.ts. */
export const fourier: Exports = /* @__PURE__ */ link(code);
