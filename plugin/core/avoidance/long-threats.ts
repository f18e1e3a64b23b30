// Predicts long bodies. For one velocity, two capsules that pass are as a point and a disc, which is as wide as they
// are across the way of their passing: narrow for two horses head on, and wide for one seen from its side.
import { type Decision, Threats } from '../perception/decision.ts';
import { spines } from '../world/spines.ts';

/** A body turns to face its way. Its present facing counts beside that as much as a velocity of this many m/s. */
const FACING_PULL = 0.3;

/** The disc that stands in for each threat, for the option that was last priced. */
export const discs = new Threats();

function fitDisc({ threats, option }: Decision, i: number): void {
  const ux = option.vx - threats.vx[i];
  const uz = option.vz - threats.vz[i];
  const speed = Math.sqrt(ux * ux + uz * uz) + 1e-9;
  const wayX = ux / speed;
  const wayZ = uz / speed;
  spines.otherX = threats.spineX[i];
  spines.otherZ = threats.spineZ[i];
  spines.centreX = threats.centreX[i];
  spines.centreZ = threats.centreZ[i];
  spines.measure();
  const along = spines.x * wayX + spines.z * wayZ;
  // The gap between two convex shapes that is not closing now never will.
  if (along <= 0) {
    discs.x[i] = spines.x;
    discs.z[i] = spines.z;
    return;
  }
  const width =
    Math.abs(spines.ownZ * wayX - spines.ownX * wayZ) + Math.abs(spines.otherZ * wayX - spines.otherX * wayZ);
  const across = spines.centreZ * wayX - spines.centreX * wayZ;
  const miss = Math.max(0, Math.abs(across) - width);
  const contact = threats.contact[i];
  // Metres until they touch, or are nearest: no sooner than the nearest points would, nor than the gap can close.
  const until = Math.max(
    along - Math.sqrt(Math.max(0, contact * contact - miss * miss)),
    ((spines.distance - Math.max(contact, miss)) * spines.distance) / along,
    1e-3,
  );
  discs.contact[i] = contact + width;
  discs.room[i] = threats.room[i] + width;
  const ahead = until + Math.sqrt(Math.max(0, discs.contact[i] * discs.contact[i] - across * across));
  discs.x[i] = ahead * wayX - across * wayZ;
  discs.z[i] = ahead * wayZ + across * wayX;
}

/** Fills `discs` for the decision's option. */
export function fitDiscs(decision: Decision): Threats {
  const { threats, option, spine, facingX, facingZ } = decision;
  const pull = option.vx * facingX + option.vz * facingZ < 0 ? -FACING_PULL : FACING_PULL;
  const x = option.vx + pull * facingX;
  const z = option.vz + pull * facingZ;
  const scale = spine / Math.sqrt(x * x + z * z);
  spines.ownX = scale * x;
  spines.ownZ = scale * z;
  for (let i = 0; i < threats.count; i++) {
    discs.x[i] = threats.x[i];
    discs.z[i] = threats.z[i];
    discs.contact[i] = threats.contact[i];
    discs.room[i] = threats.room[i];
    if (threats.entity[i] !== 0 && (spine > 0 || threats.spineX[i] !== 0 || threats.spineZ[i] !== 0))
      fitDisc(decision, i);
  }
  return discs;
}
