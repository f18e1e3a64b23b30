// In WebGL, Babylon hands the GPU an image element, which is then decoded on the game's thread: 50 ms for 1,024 pixels
// square. An ImageBitmap is decoded on another.
import type { Scene } from '@babylonjs/core/scene.js';

/** Textures that begin to load within `start` use one. They must not need `invertY`, which WebGL ignores for those. */
export function decodingElsewhere<T>(scene: Scene, start: () => T): T {
  const { _features: features } = scene.getEngine();
  const before = features.forceBitmapOverHTMLImageElement;
  features.forceBitmapOverHTMLImageElement ||= typeof createImageBitmap === 'function';
  try {
    return start();
  } finally {
    features.forceBitmapOverHTMLImageElement = before;
  }
}
