import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** Files that run for long although they are small. Until Vitest has timed a run, it goes by size. */
const LONG = /\/test\/browser\/|\/(errands|calibrate|cornering|character|mobility|cast|footfall)\.test\.ts$/;

/** Starts the long files first, so that no worker is left to finish one alone. */
export class LongFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification) => (LONG.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}
