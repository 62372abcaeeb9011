import { Part } from "../core/part.js";
import { copy, scratch } from "../wasm/memory.js";
import { Store, Vector } from "../wasm/store.js";
import { fromPayload, type Layout, limitStep, range, sumOver, toPayload } from "./blocks.js";
import { badMessage, type Message } from "./message.js";

/** The steps of a round, one after the other in memory, for blocks in rising order. */
export interface Steps {
  readonly blocks: readonly number[];
  readonly values: number;
}

export const NO_STEPS: Steps = { blocks: [], values: 0 };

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

  /** The pointer to a block that is held, beyond the common ones. */
  heldBlock(block: number, { sizes, common }: Layout): number {
    const { parameters, held } = this.state;
    return parameters.ptr + 8 * sumOver([...range(common), ...held.slice(0, held.indexOf(block))], sizes);
  }

  /** Takes the models of a new round, or throws and changes nothing. */
  takeModels(message: Message, layout: Layout): void {
    const { state } = this;
    const { sizes, common, trained } = layout;
    const sent = (block: number): boolean => message.blocks.includes(block);
    // A snapshot never changes, so one that is held is not sent again, and one that the server lacks can be done without.
    const held = state.needed.filter((block) => sent(block) || (block >= trained && state.held.includes(block)));
    if (message.blocks.some((block) => !held.includes(block)) || state.needed.some((b) => b < trained && !sent(b))) {
      throw badMessage("holds other models than were asked for");
    }
    const base = sumOver(range(common), sizes);
    const values = fromPayload(message, base + sumOver(message.blocks, sizes));
    const extra = scratch(sumOver(held, sizes));
    let [from, to] = [values + 8 * base, extra];
    for (const block of held) {
      copy(to, sent(block) ? from : this.heldBlock(block, layout), sizes[block]);
      if (sent(block)) from += 8 * sizes[block];
      to += 8 * sizes[block];
    }
    state.parameters.resize(base + (to - extra) / 8);
    copy(state.parameters.ptr, values, base);
    copy(state.parameters.ptr + 8 * base, extra, (to - extra) / 8);
    Object.assign(state, { held, round: message.round, due: undefined });
    this.clearUpload();
  }

  setUpload({ blocks, values }: Steps, layout: Layout, maxStep: number): void {
    let end = values;
    for (const block of blocks) {
      limitStep(end, layout.sizes[block], maxStep);
      end += 8 * layout.sizes[block];
    }
    this.state.upload.assign(toPayload([[values, (end - values) / 8]]));
    this.state.uploaded = [...blocks];
  }

  clearUpload(): void {
    this.state.upload.resizeBytes(0);
    this.state.uploaded = [];
  }
}
