// Loading is done in slices, between which the game draws its frames.

/** Milliseconds of work after which the thread is given back. */
const SLICE = 10;

let sliceEnds = 0;
let pause: Promise<void> | undefined;

/** A message, unlike a timer, is neither delayed by 4 ms nor held back in a hidden tab. */
function nextTask(resume: () => void): void {
  const { port1, port2 } = new MessageChannel();
  port1.addEventListener('message', () => (port1.close(), resume()));
  port1.start();
  port2.postMessage(0);
}

/** Await it between pieces of work of a few milliseconds. All characters that are loading share the slice. */
export function breathe(): Promise<void> | undefined {
  if (performance.now() < sliceEnds) return undefined;
  pause ??= new Promise<void>(nextTask).then(() => {
    pause = undefined;
    sliceEnds = performance.now() + SLICE;
  });
  return pause;
}

/** `items.map`, with a breath before each item. */
export async function mapInSlices<T, U>(items: readonly T[], make: (item: T, index: number) => U | Promise<U>) {
  const made: U[] = [];
  for (const [index, item] of items.entries()) {
    await breathe();
    made.push(await make(item, index));
  }
  return made;
}

/** Vertices or triangles between two breaths. */
const STRETCH = 512;

/** Calls `visit` with each number below `count`, and breathes now and then. */
export async function forInSlices(count: number, visit: (index: number) => void): Promise<void> {
  for (let first = 0; first < count; first += STRETCH) {
    await breathe();
    for (let index = first, end = Math.min(count, first + STRETCH); index < end; index++) visit(index);
  }
}
