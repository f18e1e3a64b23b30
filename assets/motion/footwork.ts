// Where feet and sticks go. They are laid out on the ground that the body travels over, where a planted one does not
// move at all, and only then seen from the body. So in the clip it moves at exactly the clip's speed.
import { FOOT } from '../body/skeleton.ts';
import { clamp, mix, smooth, turn, vec, Vector3 } from '../maths.ts';

export interface Footwork {
  speed: number;
  /** Radians about y from straight ahead. */
  direction: number;
  turnRate: number;
  /** Steps a second. */
  cadence: number;
  /** The share of the cycle for which a foot is down. Under a half, the gait has a flight. */
  duty: number;
  /** The foot's pitch as it lands and as it leaves, radians. Negative is on the heel, positive on the ball. */
  strike: number;
  push: number;
  /** The share of the stance after which the foot starts to roll off. */
  rollFrom: number;
  /** How high the swing is lifted above its natural arc. */
  lift: number;
  /** From the middle to each foot, as a multiple of the distance to the hip. */
  width: number;
}

export interface FootPlace {
  ankle: Vector3;
  yaw: number;
  pitch: number;
  /** The toes' bend against the foot. */
  toeBend: number;
  planted: boolean;
}

/** The share of the stance in which the foot comes down flat. */
const SETTLE = 0.2;
const CLEARANCE = 0.022;
const EPSILON = 1e-4;

export const cycleOf = (work: Footwork) => 2 / work.cadence;

/** Takes a point of the body's space to where it is `cycles` later, seen from the body now. */
function carry(work: Footwork, point: Vector3, cycles: number): Vector3 {
  const time = cycles * cycleOf(work);
  const travel = vec(Math.sin(work.direction), 0, Math.cos(work.direction)).scale(work.speed * time);
  return point.applyRotationQuaternion(turn(work.turnRate * time)).add(travel);
}

/** The foot whose mid-stance is at `home`, turned out by `toeOut`, at a phase counted from its landing. */
export function footAt(work: Footwork, home: Vector3, toeOut: number, cyclePhase: number): FootPlace {
  const phase = cyclePhase - Math.floor(cyclePhase);
  const stance = (step: number, progress: number): FootPlace => {
    const cycles = step + work.duty / 2 - phase;
    const yaw = toeOut + work.turnRate * cycles * cycleOf(work);
    const rolled = Math.max(0, (progress - work.rollFrom) / (1 - work.rollFrom));
    const pitch = work.strike * (1 - clamp(progress / SETTLE)) ** 2 + work.push * rolled ** 2.2;
    const pivot = pitch < 0 ? FOOT.heel : FOOT.ball;
    const ankle = FOOT.ankle.subtract(pivot).applyRotationQuaternion(turn(0, pitch)).add(pivot);
    return {
      ankle: ankle.applyRotationQuaternion(turn(yaw)).add(carry(work, home, cycles)),
      yaw,
      pitch,
      toeBend: -Math.max(0, pitch),
      planted: true,
    };
  };
  if (phase <= work.duty) return stance(0, phase / work.duty);

  const running = work.duty < 0.5;
  const share = (phase - work.duty) / (1 - work.duty);
  const [from, before, to] = [stance(0, 1), stance(0, 1 - EPSILON), stance(1, 0)];
  const rate = (1 - work.duty) / work.duty / EPSILON;
  // A runner's foot lands while still moving a little with the body; a walker's all but stops first.
  const arrival = to.ankle.subtract(from.ankle).scale(running ? 0.4 : 0.12);
  arrival.y = 0;
  const departure = from.ankle.subtract(before.ankle).scale(rate * (running ? 0.6 : 1));
  // A walker throws the leg forward early, so that the knee is straight before the heel lands. A runner's heel trails.
  const thrown = share + (running ? -0.02 : 0.08) * Math.sin(Math.PI * share) ** 2;
  const ankle = Vector3.Hermite(from.ankle, departure.add(arrival), to.ankle, arrival, thrown);
  ankle.y += work.lift * Math.sin(Math.PI * share ** (running ? 0.7 : 0.85)) ** 1.5;
  const follow = (from.pitch - before.pitch) * rate * 0.6 * share * (1 - share) ** 3;
  const pitch = mix(from.pitch, to.pitch, smooth(share / 0.85)) + follow;
  const toeBend = from.toeBend * (1 - smooth(share / 0.35)) + to.toeBend * smooth((share - 0.6) / 0.4);

  const height = (point: Vector3) => point.subtract(FOOT.ankle).applyRotationQuaternion(turn(0, pitch)).y;
  const tip = height(FOOT.ball) - FOOT.ball.y - FOOT.toeLength * Math.sin(pitch + toeBend);
  ankle.y = Math.max(ankle.y, CLEARANCE * Math.sin(Math.PI * share) ** 0.7 - Math.min(tip, height(FOOT.heel)));
  return { ankle, yaw: mix(from.yaw, to.yaw, smooth(share)), pitch, toeBend, planted: false };
}

/** The tip of a stick, which is planted like a foot but does not roll. */
export function tipAt(work: Footwork, home: Vector3, phase: number): Vector3 {
  return footAt({ ...work, strike: 0, push: 0, lift: 0.05 }, home, 0, phase).ankle.subtract(FOOT.ankle);
}
