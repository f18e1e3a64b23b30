import { createRecorder, measure, plotHeatMap, toCsv } from 'babylon-footfall/analysis';
import type { Crowd } from 'babylon-footfall/core';

export function study(crowd: Crowd, seconds: number) {
  const recorder = createRecorder(crowd);
  for (let frame = 0; frame < 60 * seconds; frame++) {
    crowd.update(1 / 60);
    recorder.sample();
  }
  const { trajectories } = recorder;
  return {
    figures: measure(trajectories, { area: [-2, -2, 2, 2], line: [0, -5, 0, 5] }),
    svg: plotHeatMap(trajectories, { show: 'density' }),
    csv: toCsv(trajectories),
  };
}
