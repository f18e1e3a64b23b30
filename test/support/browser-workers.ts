// For pages: lets a test or a benchmark keep step with the crowd's worker.

/** From now on notes each worker that the page makes. `answer` resolves at the newest one's next message. */
export function watchWorkers() {
  const workers: Worker[] = [];
  globalThis.Worker = class extends Worker {
    constructor(...args: ConstructorParameters<typeof Worker>) {
      super(...args);
      workers.push(this);
    }
  };
  const answer = () =>
    new Promise<MessageEvent>((resolve) => {
      workers.at(-1)!.addEventListener('message', resolve, { once: true });
    });
  return { workers, answer };
}
