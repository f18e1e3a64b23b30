import { grown } from '../mesh/arrays.ts';

/** A binary heap of integers, least key first. */
export class Heap {
  size = 0;
  private items = new Int32Array(256);
  private keys = new Float64Array(256);

  /** Adds `item`, whose key is `keys[at]`. A key passed by value would be boxed. */
  push(item: number, from: Float64Array, at: number): void {
    if (this.size === this.items.length) {
      this.items = grown(this.items, 2 * this.size);
      this.keys = grown(this.keys, 2 * this.size);
    }
    const { items, keys } = this;
    const key = from[at];
    let i = this.size++;
    for (let parent = (i - 1) >> 1; i > 0 && keys[parent] > key; i = parent, parent = (i - 1) >> 1) {
      items[i] = items[parent];
      keys[i] = keys[parent];
    }
    items[i] = item;
    keys[i] = key;
  }

  pop(): number {
    const { items, keys } = this;
    const top = items[0],
      size = --this.size,
      key = keys[size];
    let i = 0;
    for (let child = 1; child < size; i = child, child = 2 * i + 1) {
      if (child + 1 < size && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= key) break;
      items[i] = items[child];
      keys[i] = keys[child];
    }
    items[i] = items[size];
    keys[i] = key;
    return top;
  }
}
