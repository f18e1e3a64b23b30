import { atLeast, atMost } from '../validation/experiment.ts';
import { openCapture, playScene, SCENES } from '../support/casburn.ts';
import { reading, type Benchmark } from './harness/benchmark.ts';

export default {
  title: 'Walking by motion capture',
  method: `Casburn's two scenes, with every NPC under \`driveByMobilityMap\` and 27 walks, jogs and runs from the CMU Graphics Lab
(mocap.cs.cmu.edu, funded by NSF EIA-0196217). In the doorway 50 people leave a room of 20 by 10 m through two 1 m doors;
the corridor is 1 m wide and holds 24. The recordings are not part of the project: \`FOOTFALL_OUTSIDE\` names a folder
with the BVH files in \`mocap/\`.`,
  async run({ hosts }) {
    if (!hosts.includes('Node') || !process.env.FOOTFALL_OUTSIDE) return {};
    const stage = await openCapture(process.env.FOOTFALL_OUTSIDE);
    const figures = Object.entries(SCENES).flatMap(([name, scene]) => {
      const { left, seconds, recordedShare, clips, deepestOverlap, footSlide } = playScene(stage, scene);
      return [
        { name: `${name}: people who got through`, value: left, range: atLeast(scene.starts.length) },
        reading(`${name}: seconds for all`, seconds),
        { name: `${name}: share of the way walked by recorded steps`, value: recordedShare, range: atLeast(0.6) },
        reading(`${name}: clips used`, clips),
        reading(`${name}: deepest overlap, m`, deepestOverlap),
        { name: `${name}: foot slide in a stance, m`, value: footSlide, range: atMost(0.02) },
      ];
    });
    stage.scene.getEngine().dispose();
    return { Node: figures };
  },
} satisfies Benchmark;
