// The screens, and what is written over the town during a round.
import { byId, setRows, setText } from '../shared/dom.ts';
import { deliveries, type Round } from './round.ts';

export type Screen = 'title' | 'playing' | 'paused' | 'end';

/** The clock warns from this many seconds down. */
export const SHORT_OF_TIME = 5;
const BEST_SCORE_KEY = 'footfall-courier-best-score-v1';

export function showScreen(screen: Screen): void {
  for (const id of ['title', 'paused', 'end']) byId(id).hidden = id !== screen;
  byId('hud').hidden = screen === 'title' || screen === 'end';
  (screenButton('confirm') ?? byId('canvas')).focus({ preventScroll: true });
}

/** The open screen's first button, or its second, which a gamepad's A and B press. */
export function screenButton(which: 'confirm' | 'back'): HTMLElement | undefined {
  return document.querySelectorAll<HTMLElement>('.screen:not([hidden]) button')[which === 'confirm' ? 0 : 1];
}

export function showStatus(round: Round | undefined): void {
  byId('status').hidden = !round;
  if (!round?.delivery) return;
  setText('clock', Math.ceil(round.secondsLeft));
  byId('clock').classList.toggle('short', round.secondsLeft <= SHORT_OF_TIME);
  setText('address', round.delivery.name);
  setText('hint', round.delivery.hint);
  setText('score', round.score);
  setText('parcels', `${round.delivered + 1} of ${deliveries.length}`);
}

export function toast(text: string, good = false): void {
  setText('toast', text);
  const element = byId('toast');
  element.classList.toggle('good', good);
  element.animate({ opacity: [1, 1, 1, 0], translate: ['0 10px', '0 0', '0 0', '0 -16px'] }, 1800);
}

function keepBest(score: number): number {
  try {
    const best = Math.max(score, Number(localStorage.getItem(BEST_SCORE_KEY)) || 0);
    localStorage.setItem(BEST_SCORE_KEY, `${best}`);
    return best;
  } catch {
    // A browser that forbids storage still gets its game.
    return score;
  }
}

export function showResult(round: Round): void {
  setText('verdict', round.outcome === 'won' ? 'Every parcel delivered!' : 'Out of time');
  setText('final-score', round.score);
  setRows('summary', [
    ['Parcels', `${round.delivered} of ${deliveries.length}`],
    ['Bumps', `${round.mishaps}`],
    ['Seconds to spare', `${Math.ceil(round.secondsLeft)}`],
    ['Your best score', `${keepBest(round.score)}`],
  ]);
}
