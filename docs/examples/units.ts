import type { Crowd } from 'babylon-footfall/core';

export function marchInWedge(crowd: Crowd) {
  const squad = Array.from({ length: 10 }, (_, i) => crowd.spawn({ position: { x: 0, y: 0, z: i }, profile: 'unit' }));
  crowd.goToTogether(squad, { x: 30, y: 0, z: 5 }, { formation: 'wedge' });
  return squad;
}
