/** How many steps can be undone. */
const DEPTH = 200;

/** Undo and redo over whole saved layouts, which are small. */
export class History {
  private readonly past: string[] = [];
  private future: string[] = [];
  present: string;

  constructor(first: string) {
    this.present = first;
  }

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  record(layout: string): void {
    if (layout === this.present) return;
    if (this.past.push(this.present) > DEPTH) this.past.shift();
    this.present = layout;
    this.future = [];
  }

  undo(): string {
    return this.shift(this.past, this.future);
  }

  redo(): string {
    return this.shift(this.future, this.past);
  }

  private shift(from: string[], to: string[]): string {
    if (from.length > 0) to.push(this.present);
    return (this.present = from.pop() ?? this.present);
  }
}
