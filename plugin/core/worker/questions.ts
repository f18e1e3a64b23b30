// The costly readings that the game has lately asked for, and the worker's last answers.
import type { Question, Reading } from './protocol.ts';

/** A reading is kept fresh for this many requests after the game last asked for it. */
const WATCH_REQUESTS = 120;

interface Watch {
  question: Question;
  requestsLeft: number;
  answer?: unknown;
}

export class Questions {
  /** By entity. */
  private readonly watches = new Map<number, Partial<Record<Reading, Watch>>>();
  private asked: Watch[] = [];

  /** The worker's last answer, if it still holds. Asking keeps the answers coming. */
  ask<T>(reading: Reading, npc: number, entity: number): T | undefined {
    const own = this.watches.get(entity) ?? {};
    const watch = (own[reading] ??= { question: [reading, npc], requestsLeft: 0 });
    watch.requestsLeft = WATCH_REQUESTS;
    this.watches.set(entity, own);
    return structuredClone(watch.answer) as T | undefined;
  }

  /** The entity was ordered, moved or removed, so no answer from before holds. */
  forget(entity: number): void {
    this.watches.delete(entity);
  }

  /** The questions for the next request. */
  list(): Question[] {
    this.asked = [];
    for (const [entity, own] of this.watches) {
      const live = Object.values(own).filter((watch) => watch.requestsLeft-- > 0);
      if (live.length === 0) this.watches.delete(entity);
      this.asked.push(...live);
    }
    return this.asked.map(({ question }) => question);
  }

  answer(answers: unknown[]): void {
    this.asked.forEach((watch, i) => (watch.answer = answers[i]));
  }
}
