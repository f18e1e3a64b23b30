// Plays a layout in a scene of its own, so that stopping leaves the edited one as it was.
import type { Engine } from '@babylonjs/core/Engines/engine.js';
import { addCrowd, type Npc } from 'babylon-footfall';
import { loadLayout, readTag } from 'babylon-footfall/editor';
import { loadCast } from '../shared/cast.ts';
import { createView, type View } from './view.ts';

const ADULTS = ['citizen', 'worker', 'shopper', 'student'] as const;

export async function play(engine: Engine, layout: string, edited: View) {
  const { scene, shadows, show } = createView(engine, edited.camera);
  try {
    for (const node of loadLayout(scene, layout)) if (readTag(node)?.kind !== 'npc') show(node);
    const crowd = await addCrowd(scene, { autoUpdate: false });
    const cast = await loadCast(crowd, [...ADULTS, 'child', 'elder']);
    crowd.addShadows(shadows);
    let dealt = 0;
    const characterOf = (npc: Npc) => {
      const { profile } = crowd.getSettings(npc);
      return cast[profile === 'child' ? 'child' : profile === 'elderly' ? 'elder' : ADULTS[dealt++ % ADULTS.length]];
    };
    crowd.cast = characterOf;
    for (const npc of crowd.getNpcs())
      crowd.setCharacter(npc, characterOf(npc), { height: crowd.getSettings(npc).height });
    return crowd;
  } catch (error) {
    scene.dispose();
    throw error;
  }
}
