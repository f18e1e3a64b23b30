// A character's vertices on the GPU, and the meshes that draw each level of detail from them.
import { Bone } from '@babylonjs/core/Bones/bone.js';
import { Skeleton } from '@babylonjs/core/Bones/skeleton.js';
import { Buffer } from '@babylonjs/core/Buffers/buffer.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Character } from '../characters/character.ts';
import { indicesAt, VERTEX_LAYOUT, VERTEX_SIZE, type MergedMesh } from '../characters/detail/vertices.ts';
import { range, sum } from '../characters/maths.ts';
import { morphTexturesOf, type MorphTextures } from '../characters/skin-plugin.ts';
import { ImpostorPaint } from './impostor-paint.ts';

interface Piece extends Pick<MergedMesh, 'material' | 'sideOrientation' | 'vertices' | 'indices' | 'morphed'> {
  buffer: Buffer;
}

export class SkinBuffers {
  /** For each level, of which the impostor is the last: its triangles, and its error in metres. */
  readonly triangles: number[];
  readonly errors: number[];
  readonly impostor: ImpostorPaint | undefined;
  private readonly character: Character;
  private readonly levels: Piece[][];
  private readonly buffers: Buffer[];
  /** It is only there because Babylon skins no mesh without one. */
  private readonly skeleton: Skeleton;

  constructor(character: Character) {
    const { scene, skin } = character.baked;
    const { meshes, impostor } = skin;
    this.character = character;
    this.skeleton = new Skeleton(`footfall ${character.name}`, '', scene);
    this.skeleton.useTextureToStoreBoneMatrices = false;
    new Bone('root', this.skeleton);
    this.buffers = meshes.map(({ vertices }) => new Buffer(scene.getEngine(), vertices, false, VERTEX_SIZE));
    this.errors = [...skin.errors];
    this.levels = range(skin.errors.length).map((level) =>
      meshes
        .map((mesh, index) => ({ ...mesh, indices: indicesAt(mesh, level), buffer: this.buffers[index] }))
        .filter(({ indices }) => indices.length > 0),
    );
    if (impostor) {
      const { material, buffer } = (this.impostor = new ImpostorPaint(scene, impostor, meshes));
      const { sideOrientation } = meshes[impostor.like];
      this.levels.push([{ ...impostor, material, buffer, sideOrientation, morphed: false }]);
      this.errors.push(impostor.error);
    }
    this.triangles = this.levels.map((pieces) => sum(pieces.map(({ indices }) => indices.length / 3)));
  }

  /** New meshes, for each level. */
  makeMeshes(morphs: MorphTextures | undefined): Mesh[][] {
    return this.levels.map((pieces, level) => pieces.map((piece) => this.makeMesh(piece, level, morphs)));
  }

  dispose(): void {
    for (const buffer of this.buffers) buffer.dispose();
    this.impostor?.dispose();
    this.skeleton.dispose();
  }

  private makeMesh(piece: Piece, level: number, morphs: MorphTextures | undefined): Mesh {
    const { name, baked } = this.character;
    const suffix = level === 0 ? '' : level < baked.skin.errors.length ? ` level ${level}` : ' impostor';
    const mesh = new Mesh(`footfall ${name}${suffix}`, baked.scene);
    let offset = 0;
    for (const [kind, size] of Object.entries(VERTEX_LAYOUT)) {
      if (piece.morphed || kind !== 'footfallMorphs') {
        // Babylon would read every vertex for bounds that are never used, so it learns their count with the indices.
        mesh.setVerticesBuffer(piece.buffer.createVertexBuffer(kind, offset, size), true, 1);
      }
      offset += size;
    }
    mesh.setIndices(piece.indices, piece.vertices.length / VERTEX_SIZE);
    if (piece.morphed && morphs) morphTexturesOf.set(mesh, morphs);
    mesh.material = piece.material;
    mesh.sideOrientation = piece.sideOrientation;
    mesh.skeleton = this.skeleton;
    mesh.metadata = { footfall: 'figure' };
    mesh.isPickable = mesh.isVisible = false;
    mesh.alwaysSelectAsActiveMesh = mesh.doNotSyncBoundingInfo = mesh.doNotSerialize = mesh.receiveShadows = true;
    return mesh;
  }
}
