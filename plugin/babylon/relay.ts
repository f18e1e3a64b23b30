// Gives the scene's crowd each member of the core's that it does not define itself, so that a call is written once.
import { Commands } from '../core/api/commands.ts';
import { Crowd } from '../core/api/crowd.ts';
import { fromMetres, toMetres } from '../core/support/vectors.ts';

type Holder = { core: Crowd; unitsPerMetre: number };

/** Vectors among a call's arguments go in as metres, and those in its result come out in scene units. */
export function relay(prototype: object): void {
  const members = [Commands, Crowd].flatMap((each) => Object.entries(Object.getOwnPropertyDescriptors(each.prototype)));
  for (const [name, { get }] of members as [keyof Crowd, PropertyDescriptor][]) {
    if (name in prototype || name === 'simulation') continue;
    const property = {
      get(this: Holder) {
        return this.core[name];
      },
      set(this: Holder, value: never) {
        this.core[name as 'timing'] = value;
      },
    };
    function value(this: Holder, ...args: unknown[]) {
      const { core, unitsPerMetre } = this;
      return fromMetres(Reflect.apply(core[name as 'stop'], core, toMetres(args, unitsPerMetre)), unitsPerMetre);
    }
    Object.defineProperty(prototype, name, { configurable: true, ...(get ? property : { value, writable: true }) });
  }
}
