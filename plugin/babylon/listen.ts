import type { Observable } from '@babylonjs/core/Misc/observable.js';

/**
 * Adds an observer, and returns a function that takes it out at once. Only from within its own call is that put off,
 * because Babylon would then skip the next observer.
 */
export function listen<T>(observable: Observable<T>, callback: (event: T) => void): () => void {
  let depth = 0;
  const observer = observable.add((event) => {
    depth++;
    try {
      callback(event);
    } finally {
      depth--;
    }
  });
  return () => {
    // `remove` marks it and sets a timer. `observer.remove()` acts at once, but leaves `hasObservers` true for good.
    if (observable.remove(observer) && depth === 0) observable['_remove']?.(observer);
  };
}
