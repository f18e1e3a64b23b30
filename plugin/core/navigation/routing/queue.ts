/** First in, first out, on a ring that grows. */
export class Queue {
  size = 0;
  private items = new Int32Array(64);
  private first = 0;

  push(item: number): void {
    if (this.size === this.items.length) {
      const longer = new Int32Array(2 * this.size);
      longer.set(this.toArray());
      this.items = longer;
      this.first = 0;
    }
    this.items[(this.first + this.size++) % this.items.length] = item;
  }

  shift(): number {
    const item = this.items[this.first];
    this.first = (this.first + 1) % this.items.length;
    this.size--;
    return item;
  }

  toArray(): Int32Array {
    return new Int32Array(this.size).map((_, i) => this.items[(this.first + i) % this.items.length]);
  }
}
