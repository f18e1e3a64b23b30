import { addComponent, query, removeEntity } from 'bitecs';
import type { Crowd, Npc, Point } from 'babylon-footfall/core';

// A component of the game's own, indexed by entity.
export const Health = { points: [] as number[] };

export function giveHealth({ ecs }: Crowd, npc: Npc, points = 100) {
  const entity = ecs.entityOf(npc);
  addComponent(ecs.world, entity, Health);
  Health.points[entity] = points;
}

// A system, to run on every frame: a fire burns whoever is within 2 m of it, and those who stand still run off.
export function burn(crowd: Crowd, fire: Point, dt: number) {
  const { world, Npc, Position, Velocity, handleOf } = crowd.ecs;
  const { x, z } = Position;
  for (const entity of query(world, [Npc, Health])) {
    const [dx, dz] = [x[entity] - fire.x, z[entity] - fire.z];
    if (Math.hypot(dx, dz) > 2) continue;
    Health.points[entity] -= 20 * dt;
    if (Health.points[entity] <= 0) removeEntity(world, entity);
    else if (Math.hypot(Velocity.x[entity], Velocity.z[entity]) < 0.01)
      crowd.steer(handleOf(entity), { x: dx, y: 0, z: dz });
  }
}
