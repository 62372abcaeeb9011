import code, { type Exports } from "#kernels/ranking";

import { link } from "./link.js";

/** The kernels of assembly/modules/ranking.ts. */
export const ranking: Exports = /* @__PURE__ */ link(code);
