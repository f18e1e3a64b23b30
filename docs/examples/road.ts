import { addCrossing, addRoad, type AnyCrowd } from 'babylon-footfall/core';

export function addHighStreet(crowd: AnyCrowd) {
  const road = addRoad(crowd, {
    from: { x: 0, y: 0, z: 10 },
    to: { x: 40, y: 0, z: 10 },
    traffic: { flow: 600, speed: 30 / 3.6 },
  });
  addCrossing(crowd, { position: { x: 10, y: 0, z: 10 } });
  const signal = addCrossing(crowd, { position: { x: 30, y: 0, z: 10 }, type: 'signal', drive: 20, walk: 8 });

  // Call this in each frame, and draw what it returns.
  return () => ({ cars: road.getVehicles(), lights: signal.phase });
}
