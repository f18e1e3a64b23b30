// Writes one model in the formats, and with the compressions, that other tools use.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Matrix, Quaternion } from '@babylonjs/core/Maths/math.vector.js';
import { NodeIO } from '@gltf-transform/core';
import * as extensions from '@gltf-transform/extensions';
import { MeshoptEncoder } from 'meshoptimizer/encoder';

const require = createRequire(import.meta.url);
const newIo = () => new NodeIO().registerExtensions(extensions.ALL_EXTENSIONS);

export const addAccessor = (document, type, array) =>
  document.createAccessor().setType(type).setArray(array).setBuffer(document.getRoot().listBuffers()[0]);

/** The .glb with its JSON changed. */
export function withJson(bytes, change) {
  const whole = Buffer.from(bytes);
  const end = 20 + whole.readUInt32LE(12);
  const json = JSON.parse(whole.toString('utf8', 20, end));
  change(json);
  const text = Buffer.from(JSON.stringify(json));
  const padding = Buffer.alloc(-text.length & 3, ' ');
  const changed = Buffer.concat([whole.subarray(0, 20), text, padding, whole.subarray(end)]);
  changed.writeUInt32LE(changed.length, 8);
  changed.writeUInt32LE(text.length + padding.length, 12);
  return changed;
}

export async function withDraco(bytes) {
  const read = (file) => readFileSync(require.resolve(`@babylonjs/core/assets/Draco/${file}`));
  const module = { exports: {} };
  const script = read('draco_encoder_wasm_wrapper.js').toString();
  new Function('module', 'exports', 'require', '__dirname', script)(module, module.exports, require, '');
  const encoder = await module.exports({ wasmBinary: read('draco_encoder.wasm') });
  const io = newIo().registerDependencies({ 'draco3d.encoder': encoder });
  const document = await io.readBinary(bytes);
  document.createExtension(extensions.KHRDracoMeshCompression).setRequired(true);
  return io.writeBinary(document);
}

/** With its filters, which store normals and rotations as integers. */
export async function withMeshopt(bytes) {
  await MeshoptEncoder.ready;
  const io = newIo().registerDependencies({ 'meshopt.encoder': MeshoptEncoder });
  const document = await io.readBinary(bytes);
  document.createExtension(extensions.KHRMeshQuantization).setRequired(true);
  document.createExtension(extensions.EXTMeshoptCompression).setRequired(true).setEncoderOptions({ method: 'filter' });
  return io.writeBinary(document);
}

/** A KTX2 picture of one UASTC block, in its mode for a single colour. */
function plainKtx2([red, green, blue], { zstandard } = {}) {
  const magic = [0x58544bab, 0xbb303220, 0x0a1a0a0d];
  // A Zstandard frame of one block that is stored as it is.
  const frame = zstandard ? [0x28, 0xb5, 0x2f, 0xfd, 0x20, 16, (16 << 3) | 1, 0, 0] : [];
  const shape = [0, 1, 4, 4, 0, 0, 1, 1, zstandard ? 2 : 0];
  const index = [104, 44, 0, 0, 0, 0, 0, 0, 160, 0, 16 + frame.length, 0, 16, 0];
  const description = [44, 0, 2 | (40 << 16), 166 | (1 << 8) | (2 << 16), 0x0303, 16, 0, 127 << 16, 0, 0, -1];
  const block = [0x17 | (red << 5) | (green << 13) | (blue << 21) | (7 << 29), 31, 0, 0];
  const bytesOf = (words) => new Uint8Array(Uint32Array.from(words).buffer);
  return Uint8Array.of(
    ...bytesOf([...magic, ...shape, ...index, ...description, 0, 0, 0]),
    ...frame,
    ...bytesOf(block),
  );
}

/** Unlit, and painted all over by a KTX2 picture. */
export async function withKtx2(bytes, color, options) {
  const document = await newIo().readBinary(bytes);
  document.createExtension(extensions.KHRTextureBasisu).setRequired(true);
  const material = document
    .createMaterial('paint')
    .setExtension('KHR_materials_unlit', document.createExtension(extensions.KHRMaterialsUnlit).createUnlit())
    .setBaseColorTexture(document.createTexture().setMimeType('image/ktx2').setImage(plainKtx2(color, options)));
  for (const primitive of document
    .getRoot()
    .listMeshes()
    .flatMap((mesh) => mesh.listPrimitives())) {
    const uvs = addAccessor(document, 'VEC2', new Float32Array(2 * primitive.getAttribute('POSITION').getCount()));
    primitive.setMaterial(material).setAttribute('TEXCOORD_0', uvs).setAttribute('COLOR_0', null);
  }
  return newIo().writeBinary(document);
}

/** FBX's angles, in degrees, which turn about x, then y, then z. */
function toEuler(rotation) {
  const { m } = rotation.toRotationMatrix(new Matrix());
  return [Math.atan2(m[6], m[10]), -Math.asin(m[2]), Math.atan2(m[1], m[0])].map((angle) => (angle * 180) / Math.PI);
}

/** As Mixamo writes a skinned model and one clip: in centimetres, with pre-rotations, Maya's joints and an empty take. */
export async function toFbx(bytes, clip, { skin: withSkin = true, hipScale = 1 } = {}) {
  const root = (await newIo().readBinary(bytes)).getRoot();
  const [objects, links] = [[], []];
  const add = (kind, name, type, body, ...parents) => {
    const id = objects.length + 100;
    objects.push(`${kind}: ${id}, "${kind}::${name}", "${type}" {\n${body}\n}`);
    for (const [parent, slot] of parents)
      links.push(slot ? `C: "OP",${id},${parent}, "${slot}"` : `C: "OO",${id},${parent}`);
    return id;
  };
  const list = (name, values) => `${name}: *${values.length} {\na: ${[...values].join()}\n}\n`;
  const properties = (given) => {
    const lines = Object.entries(given).map(([name, value]) => `P: "${name}", "", "", "",${value}`);
    return `Properties70: {\n${lines.join('\n')}\n}`;
  };
  const inCentimetres = (values) => [...values].map((value) => 100 * value);
  const preRotation = Quaternion.RotationYawPitchRoll(0, 0, 0.3);
  const angles = (rotation) => toEuler(preRotation.conjugate().multiply(Quaternion.FromArray(rotation)));
  const [skin] = root.listSkins();
  const ids = new Map();
  for (const joint of skin.listJoints()) {
    const parent = ids.get(joint.getParentNode()) ?? 0;
    const scale = joint.getName() === 'Hips' ? hipScale : 1;
    const body = properties({
      RotationActive: 1,
      InheritType: parent ? 2 : 1,
      PreRotation: toEuler(preRotation),
      'Lcl Translation': inCentimetres(joint.getTranslation()),
      'Lcl Rotation': angles(joint.getRotation()),
      'Lcl Scaling': [scale, scale, scale],
    });
    ids.set(joint, add('Model', `mixamorig:${joint.getName()}`, 'LimbNode', body, [parent]));
  }
  for (const primitive of withSkin ? root.listMeshes().flatMap((mesh) => mesh.listPrimitives()) : []) {
    const corners = [...primitive.getIndices().getArray()].map((index, at) => (at % 3 === 2 ? ~index : index));
    const shape = list('Vertices', inCentimetres(primitive.getAttribute('POSITION').getArray()));
    const model = add('Model', `Part${objects.length}`, 'Mesh', '', [0]);
    const geometry = add('Geometry', '', 'Mesh', shape + list('PolygonVertexIndex', corners), [model]);
    const deformer = add('Deformer', '', 'Skin', '', [geometry]);
    const [bones, shares] = ['JOINTS_0', 'WEIGHTS_0'].map((name) => primitive.getAttribute(name).getArray());
    skin.listJoints().forEach((joint, index) => {
      const slots = [...bones.keys()].filter((slot) => bones[slot] === index && shares[slot] > 0);
      const world = Matrix.FromArray(joint.getWorldMatrix());
      world.setTranslation(world.getTranslation().scale(100));
      const body = [
        list(
          'Indexes',
          slots.map((slot) => slot >> 2),
        ),
        list(
          'Weights',
          slots.map((slot) => shares[slot]),
        ),
        list('Transform', Matrix.Invert(world).asArray()),
        list('TransformLink', world.asArray()),
      ];
      links.push(`C: "OO",${ids.get(joint)},${add('Deformer', '', 'Cluster', body.join(''), [deformer])}`);
    });
  }
  add('AnimationLayer', 'Base', '', '', [add('AnimationStack', 'Take 001', '', '')]);
  const layer = add('AnimationLayer', 'Layer0', '', '', [add('AnimationStack', 'mixamo.com', '', '')]);
  for (const channel of root
    .listAnimations()
    .find((each) => each.getName() === clip)
    .listChannels()) {
    const isTurn = channel.getTargetPath() === 'rotation';
    if (channel.getTargetPath() === 'scale') continue;
    const [times, output] = [[...channel.getSampler().getInput().getArray()], channel.getSampler().getOutput()];
    const keys = times.map((_, key) => (isTurn ? angles : inCentimetres)(output.getElement(key, [])));
    const target = [ids.get(channel.getTargetNode()), isTurn ? 'Lcl Rotation' : 'Lcl Translation'];
    const node = add('AnimationCurveNode', isTurn ? 'R' : 'T', '', '', [layer], target);
    ['X', 'Y', 'Z'].forEach((axis, part) => {
      const ticks = list(
        'KeyTime',
        times.map((time) => Math.round(time * 46186158000)),
      );
      const linear =
        list('KeyAttrFlags', [4]) + list('KeyAttrDataFloat', [0, 0, 0, 0]) + list('KeyAttrRefCount', [times.length]);
      add(
        'AnimationCurve',
        '',
        '',
        ticks +
          list(
            'KeyValueFloat',
            keys.map((key) => key[part]),
          ) +
          linear,
        [node, `d|${axis}`],
      );
    });
  }
  const header = '; FBX 7.4.0 project file\nFBXHeaderExtension: {\nFBXVersion: 7400\n}';
  return `${header}\nObjects: {\n${objects.join('\n')}\n}\nConnections: {\n${links.join('\n')}\n}\n`;
}
