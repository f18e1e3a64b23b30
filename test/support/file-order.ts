import { relative } from 'node:path';
import { normalizePath } from 'vite';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/**
 * A file belongs to the first of these that it matches. The long simulations lead, because they run much slower in a
 * worker whose optimised code has met Babylon's objects, restored crowds and wrong arguments. Other long files come
 * before the short ones, so that no worker is left to finish one alone.
 */
const STAGES = [
  /\/(errands|calibrate|cornering)\.test/,
  /^test\/(validation|sample-game|analysis)\/|\/(catalogue|tight-places|routes|roads|flows|sources)\.test/,
  /^test\/core\/(?!worker)/,
  /^test\/browser\//,
  /^test\/(babylon\/animation|assets|cli)\//,
  /./,
];

export class FileOrder extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const stageOf = ({ moduleId }: TestSpecification) => {
      const path = normalizePath(relative(this.ctx.config.root, moduleId));
      return STAGES.findIndex((stage) => stage.test(path));
    };
    return (await super.sort(files)).sort((a, b) => stageOf(a) - stageOf(b));
  }
}
