import type { Npc, SceneCrowd } from 'babylon-footfall';

export function useLowQuality(crowd: SceneCrowd) {
  crowd.setDrawingDetail({ pixelError: 2, triangles: 500_000, nearCount: 15 });
}

export function smile(crowd: SceneCrowd, npc: Npc) {
  crowd.setLook(npc, { morphs: { mouthSmile: 1 } });
}
