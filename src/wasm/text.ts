import code, { type Exports } from "#kernels/text";

import { link } from "./link.js";

/** The kernels of assembly/modules/text.ts. */
export const text: Exports = /* @__PURE__ */ link(code);
