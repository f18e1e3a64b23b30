// The line to the worker: starting it, one request at a time, and noticing that it has died.
import { transferablesOf, type Reply, type Request, type Setup } from './protocol.ts';

/** Seconds of running frames without a reply, after which the worker counts as dead. */
const PATIENCE = 8;
/** One gap between frames counts for this many seconds at most, so that a hidden tab or a debugger raises no alarm. */
const LONGEST_GAP = 0.25;
/** Seconds for the worker's script to load and to read the navigation. */
const START_PATIENCE = 60;

function makeWorker(): Worker {
  if (typeof Worker !== 'function') throw new Error('There are no Web Workers here. Leave out the `worker` option.');
  // Bundlers recognise this exact form.
  return new Worker(new URL('../crowd-worker.js', import.meta.url), { type: 'module' });
}

export class Connection {
  /** Whether a request is out, or its reply is yet to be taken. */
  busy = false;
  closed = false;
  private readonly worker: Worker;
  private fail: (cause: string) => void = () => {};
  private message: MessageEvent<Reply> | undefined;
  private waited = 0;
  private lastAsked = 0;

  constructor(make: () => Worker = makeWorker) {
    this.worker = make();
  }

  /** Resolves once the worker has its crowd. From then on a death goes to `onError`, once. */
  open(setup: Setup, onError: (error: Error) => void): Promise<void> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => this.fail('it gave no answer'), START_PATIENCE * 1000);
      let started = false;
      this.fail = (cause) => {
        if (this.closed) return;
        clearTimeout(timer);
        this.close();
        if (started)
          onError(
            new Error(`The crowd's worker has died, so the crowd stands still: ${cause}. Dispose it and add another.`),
          );
        else
          reject(
            new Error(
              `The crowd's worker did not start: ${cause}. Give \`worker\` a function that starts babylon-footfall/worker, or leave it out.`,
            ),
          );
      };
      this.worker.addEventListener('message', (message) => {
        if (started) return void (this.message = message);
        started = true;
        clearTimeout(timer);
        resolve();
      });
      this.worker.addEventListener('error', (event) => {
        event.preventDefault();
        this.fail(event.message || 'its script could not be loaded');
      });
      this.worker.addEventListener('messageerror', () => this.fail('its message could not be read'));
      this.worker.postMessage(setup, []);
    });
  }

  send(request: Request): void {
    this.busy = true;
    this.waited = 0;
    this.lastAsked = performance.now();
    this.worker.postMessage(request, transferablesOf(request.snapshot));
  }

  /** The reply, if it has come. A worker that is killed or stuck sends no error, so this also watches the time. */
  take(): Reply | undefined {
    const { message } = this;
    if (message) {
      this.message = undefined;
      this.busy = false;
      return message.data;
    }
    if (!this.busy) return undefined;
    const now = performance.now();
    this.waited += Math.min(LONGEST_GAP, (now - this.lastAsked) / 1000);
    this.lastAsked = now;
    if (this.waited > PATIENCE) this.fail(`it has not answered for ${PATIENCE} s`);
    return undefined;
  }

  close(): void {
    this.closed = true;
    this.worker.terminate();
  }
}
