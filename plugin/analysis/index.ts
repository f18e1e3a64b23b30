// Recording, measuring and drawing trajectories, and fitting profiles to them. It needs neither Babylon nor a DOM.
export { calibrate, type CalibrateOptions, type Calibration } from './fitting/calibrate.ts';
export type { Recording, Targets } from './fitting/goals.ts';
export { toCsv } from './formats/csv.ts';
export { readProfile } from './formats/profile.ts';
export { readTrajectories, type ReadOptions } from './formats/read-trajectories.ts';
export type { FileContent } from './formats/text.ts';
export { measure, type MeasureOptions, type Measures } from './measures/measure.ts';
export { plotHeatMap, plotTracks, type HeatMapOptions, type PlanOptions } from './plots/plans.ts';
export { createRecorder, type Recordable, type Recorder, type RecorderOptions } from './recorder.ts';
export type { Area, Layout, Segment, Track, Trajectories } from './trajectories.ts';
export { evacuate, type EvacuationOptions, type EvacuationReport, type ExitReport } from './evacuation/evacuate.ts';
export { searchLayouts, type LayoutSearchOptions } from './layout/search.ts';
export { measureLayout, type LayoutProblem, type LayoutResult, type MovableObstacle } from './layout/trial.ts';
