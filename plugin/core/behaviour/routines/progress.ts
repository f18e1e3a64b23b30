// What the activities share.
import type { Npc } from '../../world/types.ts';
import { draw } from '../chance.ts';
import type { Director } from '../director.ts';
import type { ActivityStage, Span } from '../types.ts';
import type { Haste, Progress, Routine } from './types.ts';

export function announce(director: Director, npc: Npc, progress: Progress, stage: ActivityStage | 'done'): void {
  director.post('activity', { npc, do: progress.activity.do, stage, name: progress.name });
}

export function setStage(director: Director, routine: Routine, stage: ActivityStage): void {
  const progress = routine.progress!;
  if (progress.stage === stage) return;
  progress.stage = stage;
  announce(director, routine.npc, progress, stage);
}

/** The time at which a span drawn now runs out; never, without one. */
export function after(director: Director, routine: Routine, span: Span | undefined): number {
  return span === undefined ? Infinity : director.now + draw(routine.dice, span);
}

export function halt(director: Director, npc: Npc): void {
  if (director.crowd.getState(npc) !== 'idle') director.order('routine', () => director.crowd.stop(npc));
}

/** Raises an NPC's urgency, and multiplies its speed, until `calm`. */
export function hurry({ crowd }: Director, npc: Npc, urgency: number, factor = 1): Haste {
  const { speed, urgency: usual } = crowd.getSettings(npc);
  const during = { speed: Math.min(30, speed * factor), urgency: Math.max(usual, urgency) };
  crowd.configure(npc, factor === 1 ? { urgency: during.urgency } : during);
  return { npc, before: { speed, urgency: usual }, during };
}

/** Whatever the game has set in the meantime stays. */
export function calm({ crowd }: Director, { npc, before, during }: Haste): void {
  if (!crowd.has(npc)) return;
  const { speed, urgency } = crowd.getSettings(npc);
  crowd.configure(npc, {
    speed: speed === during.speed && speed !== before.speed ? before.speed : undefined,
    urgency: urgency === during.urgency ? before.urgency : undefined,
  });
}
