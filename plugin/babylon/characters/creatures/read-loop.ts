// Measures a clip by the skin alone, for a body whose bones are no legs: whether it loops, and what touches the ground.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { breathe } from '../breathe.ts';
import { centroid, maxBy, mean, median, quantile, range, spread } from '../maths.ts';
import type { ClipOverride } from '../options.ts';
import type { Marker } from '../posture.ts';
import type { SampledClip } from '../sample-clips.ts';
import { boundsOf, poseAll } from './cloud.ts';
import { hints, namePenalty } from './names.ts';

/** In body sizes: how far a loop's end may be from its start, and the least drift that is travel. */
const SEAM = 0.03;
const TRAVEL = 0.2;
/** Skin within this share of the body's height from its lowest is on the ground. */
const TOUCHING = 0.025;
/** What touches pushes the body along if this share of it goes one way, and by this many body sizes in the loop. */
const PUSH = { agreeing: 0.8, stride: 0.3 };
const MOST_FRAMES = 60;

export interface Loop {
  clip: SampledClip;
  loops: boolean;
  /** From its start to its end, where it has root motion. */
  drift?: Vector3;
  /** The velocity over the ground that whatever touches it implies, and when in the clip, from 0 to 1, that first lands. */
  push?: { velocity: Vector3; lands: number };
  /** The lowest point of each frame that was looked at, and the bounds of all of them. */
  lows: number[];
  bounds: ReturnType<typeof boundsOf>;
  /** The mean speed of the skin, in body sizes a second, and how far that wavers as a share of itself. */
  energy: number;
  wavering: number;
}

function findPush(shapes: Vector3[][], lows: number[], dt: number, height: number, size: number): Loop['push'] {
  const ceiling = quantile(lows, 0.2) + TOUCHING * height;
  // What never leaves the ground is dragged along, as a tail or a belly is.
  const lifts = shapes[0].map((_, point) => shapes.some((shape) => shape[point].y > ceiling));
  const touches = range(shapes.length - 1).map((frame) =>
    shapes[frame].flatMap((from, point) => {
      const to = shapes[frame + 1][point];
      return lifts[point] && Math.max(from.y, to.y) < ceiling
        ? [new Vector3(from.x - to.x, 0, from.z - to.z).scale(1 / dt)]
        : [];
    }),
  );
  const all = touches.flat();
  const velocity = new Vector3(median(all.map(({ x }) => x)), 0, median(all.map(({ z }) => z)));
  const agreeing = all.filter((move) => move.dot(velocity) > 0.3 * velocity.lengthSquared()).length / all.length;
  if (!(agreeing > PUSH.agreeing) || velocity.length() * dt * touches.length < PUSH.stride * size) return undefined;
  const gain = (frame: number) => touches[frame].length / (1 + touches.at(frame - 1)!.length);
  return { velocity, lands: maxBy(range(touches.length), gain)! / touches.length };
}

export async function readLoop(skin: readonly Marker[], clip: SampledClip): Promise<Loop> {
  await breathe();
  const steps = Math.min(MOST_FRAMES, clip.frames.length - 1);
  const shapes = range(steps + 1).map((step) =>
    poseAll(skin, clip.frames[Math.round((step * (clip.frames.length - 1)) / steps)]),
  );
  await breathe();
  const { size: box } = boundsOf(shapes[0]);
  const size = Math.max(box.x, box.y, box.z);
  const moved = centroid(shapes[steps]).subtract(centroid(shapes[0])).multiplyByFloats(1, 0, 1);
  const drift = moved.length() > TRAVEL * size ? moved : undefined;
  for (const [step, shape] of drift ? shapes.entries() : [])
    for (const point of shape) moved.scaleAndAddToRef(-step / steps, point);
  const gap = (a: Vector3[], b: Vector3[]) => mean(a.map((point, each) => Vector3.Distance(point, b[each]))) / size;
  const moves = range(steps).map((step) => gap(shapes[step], shapes[step + 1]));
  const lows = shapes.map((shape) => boundsOf(shape).least.y);
  const dt = clip.duration / steps;
  return {
    clip,
    // Many loops stop one key short of their first pose.
    loops: steps > 1 && gap(shapes[0], shapes[steps]) < Math.max(SEAM, 3 * mean(moves)),
    drift,
    push: drift ? undefined : findPush(shapes, lows, dt, box.y, size),
    lows,
    bounds: boundsOf(shapes.flat()),
    energy: mean(moves) / dt,
    wavering: spread(moves) / (mean(moves) + 1e-9),
  };
}

/** The loops to which it rests, goes along and hurries. `given` is what the game says of a clip. */
export function chooseLoops(all: readonly Loop[], given: (name: string) => ClipOverride) {
  const roleOf = ({ clip }: Loop) => given(clip.name).role;
  const free = all.filter((loop) => loop.loops && !roleOf(loop) && namePenalty(loop.clip.name) < 2);
  const choose = (role: 'idle' | 'walk' | 'run', among: readonly Loop[]) =>
    all.find((loop) => roleOf(loop) === role) ??
    maxBy(among, ({ clip, wavering, drift, push }) => {
      const travels = drift || push ? 0.4 : 0;
      return travels - namePenalty(clip.name, role) - 0.05 * wavering;
    });
  const named = (role: 'idle' | 'run') => free.filter(({ clip }) => hints(clip.name, role));
  const lively = free.filter((loop) => loop.energy > 0 && !named('idle').includes(loop));
  const run = choose('run', named('run'));
  const steady = lively.filter((loop) => loop !== run && (!run || hints(loop.clip.name, 'walk')));
  const hopping = all.filter((loop) => loop.loops && !roleOf(loop) && /jump/i.test(loop.clip.name));
  const moving = choose('walk', steady) ?? run ?? choose('walk', hopping);
  // Without a name to go by, a loop that stirs far less than the one that travels is its rest.
  const calm = free.filter((loop) => loop !== moving && !loop.drift && loop.energy < 0.4 * (moving?.energy ?? 0));
  const unnamed = calm.filter(({ clip, energy }) => energy > 0 && !hints(clip.name, 'walk'));
  const idle = choose('idle', named('idle')) ?? choose('idle', unnamed);
  const walk = moving ?? idle;
  if (walk) return { idle, walk, run: run === walk ? undefined : run };
  throw new Error(
    `It has no legs to walk on, and no clip that loops. Found: ${all.map(({ clip }) => `"${clip.name}"`).join(', ') || 'no clips at all'}. ` +
      "Say which clip it moves to with clips: { NAME: 'walk' }, or add one with clipsFrom.",
  );
}
