import { Part } from "../core/part.js";
import { Store, Vector } from "../wasm/store.js";

/** The kind of the reply to each kind of message. */
export const REPLIES = { join: "settings", fetch: "models", claim: "grant", update: "models" } as const;

/** Where a client stands with its server. */
export class Link extends Part {
  readonly state = {
    /** The kind of the message that is due, if any is. */
    due: "join" as keyof typeof REPLIES | undefined,
    settings: "",
    checksum: 0,
    round: 0,
    /** The steps that wait to be sent, as float32. */
    upload: new Store(),
    uploaded: [] as number[],
    /** The blocks held beyond the common ones, whose values follow those in `parameters`; and those of the next round. */
    held: [] as number[],
    needed: [] as number[],
    parameters: new Vector(),
  };
}
