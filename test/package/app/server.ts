// A user's server, with no Babylon installed. It is plain JavaScript too, so Node runs it once it is renamed.
import { createRecorder, measure } from 'babylon-footfall/analysis';
import { bakeNavigation, createCrowd } from 'babylon-footfall/core';

const navigation = await bakeNavigation({
  positions: [-9, 0, -9, -9, 0, 9, 9, 0, 9, 9, 0, -9],
  indices: [0, 1, 2, 0, 2, 3],
});
const crowd = createCrowd({ navigation });
const npcs = [-5, 5].map((x) => crowd.spawn({ position: { x, y: 0, z: 0 } }));
npcs.forEach((npc, i) => crowd.goTo(npc, { x: i ? -5 : 5, y: 0, z: 0 }));
let arrived = 0;
crowd.on('arrived', () => arrived++);
const recorder = createRecorder(crowd);
while (crowd.time < 20) {
  crowd.update(0.05);
  recorder.sample();
}
console.log(`${arrived} arrived, with ${measure(recorder.trajectories).contacts} contacts`);
