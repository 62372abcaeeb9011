import { allocate, heap, type Resident } from "./memory.js";

/** A run of bytes that a model owns and the module can reach. It starts as zeros, and takes no room until it is used. */
export class Store implements Resident {
  private address = 0;
  private capacity = 0;
  private size: number;
  private parked: Uint8Array | undefined = undefined;

  constructor(byteLength = 0) {
    this.size = byteLength;
  }

  get byteLength(): number {
    return this.size;
  }

  /** Where the bytes are. It holds until the outermost call ends or the store is resized. */
  get ptr(): number {
    return this.address || this.bringIn();
  }

  private bringIn(): number {
    const { parked, size } = this;
    const address = allocate(Math.max(size, 1), this, parked !== undefined);
    if (parked) heap.u8.set(parked, address);
    heap.u8.fill(0, address + (parked?.length ?? 0), address + size);
    this.parked = undefined;
    this.capacity = size;
    this.address = address;
    return address;
  }

  park(): void {
    this.parked = heap.u8.slice(this.address, this.address + this.size);
    this.address = 0;
  }

  /** Keeps the leading bytes, and fills with zeros. Growing a little at a time costs constant time on average. */
  resizeBytes(byteLength: number): void {
    const { address, size } = this;
    if (byteLength === size) return;
    if (!address) {
      if (this.parked && byteLength < this.parked.length) this.parked = this.parked.subarray(0, byteLength);
    } else if (byteLength > size) {
      if (byteLength > this.capacity) {
        const capacity = Math.max(byteLength, size + Math.min(size >> 1, 1 << 25));
        this.address = allocate(capacity, undefined, false);
        this.capacity = capacity;
        heap.u8.copyWithin(this.address, address, address + size);
      }
      heap.u8.fill(0, this.address + size, this.address + byteLength);
    }
    this.size = byteLength;
  }

  /** A copy of the contents. */
  toBytes(): Uint8Array {
    if (this.address) return heap.u8.slice(this.address, this.address + this.size);
    const bytes = new Uint8Array(this.size);
    if (this.parked) bytes.set(this.parked);
    return bytes;
  }

  /** Replaces the contents. The store may keep `bytes`, and never writes to them. */
  assign(bytes: Uint8Array): void {
    this.resizeBytes(bytes.length);
    if (this.address) heap.u8.set(bytes, this.address);
    else this.parked = bytes;
  }
}

/** A store of float64 values. */
export class Vector extends Store {
  constructor(length = 0) {
    super(8 * length);
  }

  static of(values: ArrayLike<number>): Vector {
    const vector = new Vector();
    vector.assign(new Uint8Array(Float64Array.from(values).buffer));
    return vector;
  }

  get length(): number {
    return this.byteLength / 8;
  }

  resize(length: number): void {
    this.resizeBytes(8 * length);
  }

  get(index: number): number {
    const start = this.ptr >> 3;
    return heap.f64[start + index];
  }

  set(index: number, value: number): void {
    const start = this.ptr >> 3;
    heap.f64[start + index] = value;
  }

  fill(value: number, from = 0, to: number = this.length): void {
    const start = this.ptr >> 3;
    heap.f64.fill(value, start + from, start + to);
  }

  /** A copy of the values. */
  toArray(): Float64Array {
    return new Float64Array(this.toBytes().buffer);
  }
}
