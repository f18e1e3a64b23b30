import { evacuate } from 'babylon-footfall/analysis';
import { createCrowd, type Navigation, type Region } from 'babylon-footfall/core';

export function timeToLeave(navigation: Navigation, exits: Region[], people: number) {
  const crowd = createCrowd({ navigation });
  for (let seed = 0; seed < people; seed++) {
    crowd.spawn({ position: navigation.findRandomPoint(exits[0].position, { seed })! });
  }
  const report = evacuate(crowd, { exits, delay: [0, 10] });
  crowd.dispose();
  return { seconds: report.seconds, flows: report.exits.map(({ flow }) => flow), svg: report.heatMap };
}
