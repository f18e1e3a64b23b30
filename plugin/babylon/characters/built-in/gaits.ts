// The gait for any speed and direction: between the measured ones, or made from a step on the spot.
import { blendGaits, type Gait } from './curves.ts';
import { backward, brisk, jog, run, slow, walk } from './measured.ts';

/** A walker's stride goes as speed to about this power. */
const STRIDE_POWER = 0.58;

/** A smooth bump over the swing of a step on the spot, from 0 to 1 and back, to four harmonics. */
const LIFT = [0.2, 0.11, -0.34, -0.21, -0.15, -0.11, 0.08, 0.01, 0.03];
const lifted = (rest: number, by: number) => LIFT.map((share, at) => share * by + (at === 0 ? rest : 0));

/** Nobody was recorded at this, so its figures are chosen: the weight goes over one foot while the other lifts. */
const onTheSpot: Gait = {
  speed: 0,
  cadence: 1.15,
  duty: 0.62,
  curves: {
    sway: [0, -0.8, 2.8],
    pelvisRoll: [0, -0.4, 2],
    chestPitch: [1],
    chestRoll: [0, 0.2, -0.8],
    legSwing: lifted(-3, 2),
    legSpread: [0.5, 0.45, -1.6],
    knee: lifted(9, 36),
    footPitch: lifted(0, 17),
    footYaw: [6],
    armSwing: [-1, -1, 0],
    armSpread: [9, 0, 0.6],
    elbow: [22, -1.5, 0],
  },
};

/** Between two neighbours in `gaits`, or on from the last two. */
function among(gaits: readonly Gait[], speed: number): Gait {
  const above = gaits.findIndex((gait, at) => at > 0 && gait.speed >= speed);
  const [from, to] = above < 0 ? gaits.slice(-2) : gaits.slice(above - 1);
  const weight = (speed - from.speed) / (to.speed - from.speed);
  return { ...blendGaits(from, to, from === onTheSpot ? weight ** STRIDE_POWER : weight), speed };
}

export const walkAt = (speed: number): Gait => among([onTheSpot, slow, walk, brisk], speed);
export const backwardAt = (speed: number): Gait => ({ ...among([onTheSpot, backward], speed), direction: Math.PI });
export const turnAt = (turnRate: number, cadence: number): Gait => ({ ...onTheSpot, turnRate, cadence });

export function runAt(speed: number): Gait {
  const gait = among([jog, run], speed);
  // Past the fastest that was measured, the body covers no more ground over a planted foot.
  return { ...gait, duty: Math.min(gait.duty, (run.duty * run.speed * gait.cadence) / (run.cadence * speed)) };
}

/** To the left at a positive speed. The trailing foot closes up to the leading one, and never crosses it. */
export function sideStepAt(speed: number, cadence: number): Gait {
  // Each foot passes under the body by half a step to each side, and a degree is 1.5 cm.
  const [spread, ...sway] = onTheSpot.curves.legSpread!;
  const legSpread = [spread + (30 * Math.abs(speed)) / cadence, ...sway];
  const direction = (Math.sign(speed) * Math.PI) / 2;
  return { ...onTheSpot, speed: Math.abs(speed), direction, cadence, curves: { ...onTheSpot.curves, legSpread } };
}
