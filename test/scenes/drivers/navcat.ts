import { createFindNearestPolyResult, DEFAULT_QUERY_FILTER, findNearestPoly } from 'navcat';
import { crowd as crowds, generateSoloNavMesh } from 'navcat/blocks';
import type { Driver } from '../../../plugin/analysis/scene/driver.ts';
import { peerAgent } from './peer-agent.ts';

/** navcat's crowd, a relative of DetourCrowd in plain JavaScript, set up in the same way. */
export const navcat: Driver = {
  name: 'navcat',
  async open({ geometry, radius, cellSize }) {
    const { navMesh } = generateSoloNavMesh(geometry, {
      cellSize,
      cellHeight: 0.1,
      walkableRadiusWorld: radius,
      walkableRadiusVoxels: Math.round(radius / cellSize),
      walkableHeightWorld: 1.8,
      walkableHeightVoxels: 18,
      walkableClimbWorld: 0.3,
      walkableClimbVoxels: 3,
      walkableSlopeAngleDegrees: 45,
      borderSize: 0,
      minRegionArea: 8,
      mergeRegionArea: 20,
      maxSimplificationError: 1.3,
      maxEdgeLength: Math.round(12 / cellSize),
      maxVerticesPerPoly: 6,
      detailSampleDistance: 6 * cellSize,
      detailSampleMaxError: 0.1,
    });
    const crowd = crowds.create(radius);
    const nearest = createFindNearestPolyResult();
    const queryFilter = DEFAULT_QUERY_FILTER;
    return {
      add: ({ x, y, z }, speed) =>
        Number(crowds.addAgent(crowd, navMesh, [x, y, z], { ...peerAgent(radius, speed), queryFilter })),
      goTo(agent, { x, y, z }) {
        findNearestPoly(nearest, navMesh, [x, y, z], [1, 1, 1], queryFilter);
        crowds.requestMoveTarget(crowd, `${agent}`, nearest.nodeRef, [...nearest.position]);
      },
      remove: (agent) => void crowds.removeAgent(crowd, `${agent}`),
      update: (dt) => crowds.update(crowd, navMesh, dt),
      read(agent, out) {
        [out.x, out.y, out.z] = crowd.agents[agent].position;
      },
      dispose() {},
    };
  },
};
