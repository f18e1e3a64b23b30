// Times the loading of a character, and the longest that it keeps the thread.
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { Scene } from '@babylonjs/core/scene.js';
import { addCrowd } from 'babylon-footfall';

const decode = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));

async function time(load) {
  const { port1, port2 } = new MessageChannel();
  const start = performance.now();
  let [last, pause] = [start, 0];
  const note = () => {
    pause = Math.max(pause, performance.now() - last);
    last = performance.now();
  };
  port1.addEventListener('message', () => (note(), port2.postMessage(0)));
  port1.start();
  port2.postMessage(0);
  await load();
  note();
  port1.close();
  return { ms: last - start, pause };
}

export async function measure(files) {
  const [warm, plain, ready] = [files.warm, files.plain, files.ready].map(decode);
  const scene = new Scene(new Engine(document.getElementById('canvas')));
  const crowd = await addCrowd(scene, {
    walkable: CreateGround('floor', { width: 9, height: 9 }, scene),
    autoUpdate: false,
  });
  for (const source of ['child', warm]) await crowd.loadCharacter(source);
  return { plain: await time(() => crowd.loadCharacter(plain)), ready: await time(() => crowd.loadCharacter(ready)) };
}
