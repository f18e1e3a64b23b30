/**
 * A reused object of fractions, with a shape of its own. V8 gives literals that begin with the same keys one shape, so
 * if any holds an array under `x`, every number that is stored under `x` in the others is boxed afresh.
 */
export const scratch = <T extends object>(fields: T): T => Object.assign(Object.create({}), fields);
