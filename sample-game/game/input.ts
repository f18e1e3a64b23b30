// Keyboard, pointer, touch and gamepad, read as one stick and one pace.
import type { Point } from 'babylon-footfall/core';
import { byId } from '../shared/dom.ts';
import { at } from '../town/layout.ts';
import { PACE } from './courier.ts';

/** By the keys' places, not their letters, so that every keyboard layout works. */
const KEYS = {
  north: ['KeyW', 'ArrowUp'],
  south: ['KeyS', 'ArrowDown'],
  west: ['KeyA', 'ArrowLeft'],
  east: ['KeyD', 'ArrowRight'],
  walk: ['ShiftLeft', 'ShiftRight'],
  sprint: ['Space'],
};
/** Buttons of the standard gamepad. */
const PAD = { confirm: 0, back: 1, sprint: 7, pause: 9, north: 12, south: 13, west: 14, east: 15 };
const DEAD_ZONE = 0.18;
/** Pixels that a finger moves before a tap becomes a drag, and then for a run and for a sprint. */
const DRAG = { least: 12, run: 50, sprint: 95 };

export interface InputHandlers {
  /** The pointer asks for the place under these canvas pixels. */
  point(x: number, y: number): void;
  press(button: 'confirm' | 'back' | 'pause'): void;
}

export class Input {
  /** While a menu is open, keys are left to the browser. */
  enabled = false;
  private readonly keys = new Set<string>();
  private held = new Set<number>();
  private mouse?: PointerEvent;
  private touch?: { id: number; x: number; y: number; dx: number; dy: number; dragged: boolean };

  constructor(
    canvas: HTMLCanvasElement,
    private readonly handlers: InputHandlers,
  ) {
    addEventListener('keydown', (event) => {
      if (event.code === 'Escape' && !event.repeat) handlers.press('pause');
      const elsewhere = event.ctrlKey || event.metaKey || event.target instanceof HTMLInputElement;
      if (!this.enabled || elsewhere || !Object.values(KEYS).flat().includes(event.code)) return;
      event.preventDefault();
      this.keys.add(event.code);
    });
    addEventListener('keyup', (event) => this.keys.delete(event.code));
    addEventListener('blur', () => this.keys.clear());
    canvas.addEventListener('pointerdown', (event) => this.pointerDown(event));
    canvas.addEventListener('pointermove', (event) => this.pointerMove(event));
    canvas.addEventListener('pointerup', (event) => this.pointerUp(event));
    canvas.addEventListener('pointercancel', (event) => this.pointerUp(event));
  }

  /** Call once a frame. The stick is at most 1 long, with +z up the screen. */
  read(): { stick: Point; pace: number } {
    const pad = navigator.getGamepads?.().find((each) => each?.connected);
    const held = new Set(pad?.buttons.flatMap(({ pressed }, index) => (pressed ? [index] : [])));
    for (const button of ['confirm', 'back', 'pause'] as const) {
      if (held.has(PAD[button]) && !this.held.has(PAD[button])) this.handlers.press(button);
    }
    this.held = held;
    if (!this.enabled) return { stick: at(0, 0), pace: PACE.run };
    if (this.mouse) this.handlers.point(this.mouse.offsetX, this.mouse.offsetY);

    const key = (name: keyof typeof KEYS) => KEYS[name].some((code) => this.keys.has(code));
    const down = (name: 'north' | 'south' | 'west' | 'east' | 'sprint') => Number(key(name) || held.has(PAD[name]));
    const [padX = 0, padY = 0] = pad && Math.hypot(pad.axes[0], pad.axes[1]) > DEAD_ZONE ? pad.axes : [];
    const { dx, dy } = this.touch?.dragged ? this.touch : { dx: 0, dy: 0 };
    const x = down('east') - down('west') + padX + dx / DRAG.run;
    const z = down('north') - down('south') - padY - dy / DRAG.run;
    const length = Math.max(1, Math.hypot(x, z));
    const sprints = down('sprint') || held.has(PAD.confirm) || Math.hypot(dx, dy) > DRAG.sprint;
    return { stick: at(x / length, z / length), pace: key('walk') ? PACE.walk : sprints ? PACE.sprint : PACE.run };
  }

  private pointerDown(event: PointerEvent): void {
    if (!this.enabled || event.button !== 0) return;
    (event.target as Element).setPointerCapture(event.pointerId);
    if (event.pointerType === 'touch') {
      this.touch ??= { id: event.pointerId, x: event.clientX, y: event.clientY, dx: 0, dy: 0, dragged: false };
    } else {
      this.mouse = event;
      this.handlers.point(event.offsetX, event.offsetY);
    }
  }

  private pointerMove(event: PointerEvent): void {
    if (this.mouse) this.mouse = event;
    const { touch } = this;
    if (touch?.id !== event.pointerId) return;
    [touch.dx, touch.dy] = [event.clientX - touch.x, event.clientY - touch.y];
    const length = Math.hypot(touch.dx, touch.dy);
    touch.dragged ||= length > DRAG.least;
    const shown = Math.min(1, DRAG.run / length);
    const stick = byId('stick');
    stick.hidden = !touch.dragged;
    stick.style.cssText = `left:${touch.x}px;top:${touch.y}px;--knob:${touch.dx * shown}px ${touch.dy * shown}px`;
  }

  private pointerUp(event: PointerEvent): void {
    this.mouse = undefined;
    if (this.touch?.id !== event.pointerId) return;
    if (!this.touch.dragged && event.type === 'pointerup') this.handlers.point(event.offsetX, event.offsetY);
    this.touch = undefined;
    byId('stick').hidden = true;
  }
}
