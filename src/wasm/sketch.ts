import code, { type Exports } from "#kernels/sketch";

import { link } from "./link.js";

/** The kernels of assembly/modules/sketch.ts. */
export const sketch: Exports = /* @__PURE__ */ link(code);
