import type { Crowd, Point } from 'babylon-footfall/core';

export function deliver(crowd: Crowd, farm: Point, barn: Point) {
  const wagon = crowd.spawn({
    position: farm,
    facing: 0,
    speed: 3,
    radius: 0.5,
    length: 3,
    mobility: { turnRadius: 4, sideSpeed: 0, backSpeed: 1 },
  });
  crowd.goTo(wagon, barn, { facing: Math.PI });
  return wagon;
}
