import { checkChoice, describe } from './checks.ts';

type Subscriptions = readonly { call: (event: never) => void; active: boolean }[];

/** Named events. What a handler throws is put in `errors`, and the others are still called. */
export class Emitter<Events> {
  readonly errors: unknown[];
  private readonly call: string;
  private readonly names: readonly string[];
  // Each list is replaced rather than changed, so a handler may subscribe or leave during delivery.
  private readonly handlers = new Map<keyof Events, Subscriptions>();

  /** `call` is the name by which a game subscribes. */
  constructor(call: string, names: readonly (keyof Events & string)[], errors: unknown[]) {
    this.call = call;
    this.names = names;
    this.errors = errors;
  }

  on<K extends keyof Events>(name: K, handler: (event: Events[K]) => void): () => void {
    checkChoice(name, `${this.call}: event`, this.names);
    if (typeof handler !== 'function')
      throw new TypeError(`${this.call}: handler must be a function, but got ${describe(handler)}.`);
    const entry = { call: handler, active: true };
    this.replace(name, [...(this.handlers.get(name) ?? []), entry]);
    return () => {
      entry.active = false;
      this.replace(name, this.handlers.get(name)?.filter((other) => other !== entry) ?? []);
    };
  }

  emit<K extends keyof Events>(name: K, event: Events[K]): void {
    const handlers = this.handlers.get(name);
    if (!handlers) return;
    for (let i = 0; i < handlers.length; i++) {
      try {
        if (handlers[i].active) handlers[i].call(event as never);
      } catch (error) {
        this.errors.push(error);
      }
    }
  }

  clear(): void {
    for (const list of this.handlers.values()) for (const entry of list) entry.active = false;
    this.handlers.clear();
  }

  protected changed?(name: keyof Events, heard: boolean): void;

  private replace(name: keyof Events, list: Subscriptions): void {
    this.handlers.set(name, list);
    this.changed?.(name, list.length > 0);
  }
}
