// Walks a character through a start, a turn and a stop in a real crowd, and watches its feet.
import { SlideGauge } from '../babylon/animation/foot-slide.ts';
import type { Character } from '../babylon/characters/character.ts';
import { CharacterRenderer } from '../babylon/rendering/character-renderer.ts';
import { bakeNavigation, createCrowd } from '../core/index.ts';

const FRAME = 1 / 60;
/** Seconds of walking on each side of the corner, and of standing before and after. */
const LEG_TIME = 4;
const STAND_TIME = 1.5;
const FLOOR = 40;

export interface Walk {
  /** m/s */
  speed: number;
  /** Whether it has the near level, with locked feet. Without, it goes straight, and only its steady pace is measured. */
  near: boolean;
}

export interface WalkReport extends Walk {
  stances: number;
  /** The mean and the worst slide in a stance, m. */
  footSlide: number;
  worstSlide: number;
  /** The longest time, s, between a `footstep` event at full pace and the drawn foot's landing. */
  footstepError: number;
}

export async function walkCharacter(character: Character, walks: readonly Walk[]): Promise<WalkReport[]> {
  const ground = {
    positions: [-FLOOR, 0, -FLOOR, FLOOR, 0, -FLOOR, FLOOR, 0, FLOOR, -FLOOR, 0, FLOOR],
    indices: [0, 2, 1, 0, 3, 2],
  };
  const navigation = await bakeNavigation(ground, { cellSize: 0.4 });
  const { scene, clipSet } = character.baked;
  const legless = clipSet.rig.kind === 'legless';

  const reports = walks.map(({ speed, near }): WalkReport => {
    const crowd = createCrowd({ navigation, seed: 1, rightHanded: scene.useRightHandedSystem });
    const renderer = new CharacterRenderer(scene, crowd, {
      ground,
      nearCount: near ? 1 : 0,
      nearDistance: Infinity,
      cull: false,
    });
    const settings = renderer.settingsFor(character, { height: character.height });
    const npc = crowd.spawn({ ...settings, position: { x: 0, y: 0, z: -FLOOR + 2 }, facing: 0, speed });
    renderer.add(npc, character, settings);
    const pace = Math.min(speed, character.mobility.forwardSpeed ?? Infinity);
    const steady: { foot: number; time: number }[] = [];
    const gauge = new SlideGauge();
    let time = 0;
    crowd.on(
      'footstep',
      (step) => void (step.speed > 0.97 * pace && steady.push({ foot: step.foot === 'left' ? 0 : 1, time })),
    );
    const run = (seconds: number, until = () => false) => {
      for (const end = time + seconds; time < end && !until();) {
        time += FRAME;
        crowd.update(FRAME);
        renderer.update(FRAME);
        const { instance, posture } = renderer.read(npc);
        if (near || steady.length > 0) gauge.record(instance, posture, time);
      }
    };

    run(STAND_TIME);
    const runUp = pace / (character.mobility.acceleration ?? Infinity) / 2;
    const corner = { x: 0, y: 0, z: -FLOOR + 2 + pace * (LEG_TIME + runUp) };
    if (near) {
      crowd.goThrough(npc, [corner, { ...corner, x: pace * LEG_TIME }]);
      run(10 * LEG_TIME, () => crowd.getState(npc) === 'idle');
      run(STAND_TIME);
    } else {
      crowd.steer(npc, { x: 0, y: 0, z: pace });
      run(2 * (LEG_TIME + runUp));
    }
    renderer.dispose();
    crowd.dispose();

    const { stances } = gauge;
    // An animal has several feet on each side, and a footstep is one of theirs.
    const errors = (character.feet.length > 0 ? steady.slice(1, -2) : []).map(({ foot, time }) =>
      Math.min(...stances.filter((stance) => stance.foot % 2 === foot).map(({ lands }) => Math.abs(lands - time))),
    );
    if (stances.length === 0 && !legless)
      throw new Error(`At ${speed} m/s its feet never landed and lifted, so their slide cannot be measured.`);
    const worstSlide = Math.max(0, ...stances.map(({ slide }) => slide));
    return {
      speed: pace,
      near,
      stances: stances.length,
      footSlide: gauge.meanSlide,
      worstSlide,
      footstepError: Math.max(0, ...errors),
    };
  });
  navigation.dispose();
  return reports;
}
