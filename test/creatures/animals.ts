// Animals and monsters made of boxes, whose speeds and footfalls are known exactly.
import { Document, NodeIO } from '@gltf-transform/core';
import { Matrix, Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';

const KEYS = 32;
const vector = (x, y, z) => new Vector3(x, y, z);
const wave = (phase) => Math.sin(2 * Math.PI * phase);
const CORNERS = [-1, 1].flatMap((x) => [-1, 1].flatMap((y) => [-1, 1].map((z) => [x, y, z])));
const FACES = ['0132', '4675', '0451', '2376', '0264', '1573'].flatMap((face) =>
  [0, 1, 2, 0, 2, 3].map((at) => +face[at]),
);

/** The corners of a box that holds a bone. */
function boxOf({ from, to, width }) {
  const along = to.subtract(from).scale(0.5);
  const side = Vector3.Cross(along, Math.abs(along.x) > 0.9 * along.length() ? Vector3.Up() : Vector3.Right());
  const [u, v] = [side, Vector3.Cross(along, side)].map((axis) => axis.normalizeToNew().scale(width));
  return CORNERS.map(([a, b, c]) =>
    from
      .add(along.scale(1 + a))
      .add(u.scale(b))
      .add(v.scale(c)),
  );
}

/**
 * `pose(clip, phase)` gives the bones, parents first, each with a `name`, a `parent`, its ends `from` and `to`, and a
 * `width`. With no clip it gives the bind pose. `clips` are by name, each with its `duration`.
 */
function build(pose, clips) {
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const floats = (type, rows) =>
    accessor(type, Float32Array.from(rows.flatMap((row) => [...(row.asArray?.() ?? row)])));
  const bones = pose(undefined, 0);
  const root = document.createNode('Root');
  const nodes = new Map(bones.map(({ name }) => [name, document.createNode(name)]));
  const localsOf = (posed) => {
    const worlds = new Map();
    return posed.map(({ name, parent, from, to }, bone) => {
      const [rest, now] = [bones[bone].to.subtract(bones[bone].from), to.subtract(from)].map((way) => way.normalize());
      const turn = Quaternion.FromUnitVectorsToRef(rest, now, new Quaternion());
      worlds.set(name, Matrix.Compose(Vector3.One(), turn, from));
      const local = { translation: new Vector3(), rotation: new Quaternion() };
      const above = Matrix.Invert(worlds.get(parent) ?? Matrix.Identity());
      worlds.get(name).multiply(above).decompose(undefined, local.rotation, local.translation);
      return local;
    });
  };
  const skin = document.createSkin();
  localsOf(bones).forEach(({ translation }, bone) => {
    const node = nodes.get(bones[bone].name).setTranslation(translation.asArray());
    (nodes.get(bones[bone].parent) ?? root).addChild(node);
    skin.addJoint(node);
  });
  skin.setInverseBindMatrices(
    floats(
      'MAT4',
      bones.map(({ from }) => Matrix.Translation(-from.x, -from.y, -from.z)),
    ),
  );
  for (const [name, clip] of Object.entries(clips)) {
    const animation = document.createAnimation(name);
    const phases = Array.from({ length: KEYS + 1 }, (_, key) => key / KEYS);
    const times = floats(
      'SCALAR',
      phases.map((phase) => [phase * clip.duration]),
    );
    const keys = phases.map((phase) => localsOf(pose(clip, phase)));
    bones.forEach((bone, index) => {
      for (const [path, type] of [
        ['translation', 'VEC3'],
        ['rotation', 'VEC4'],
      ]) {
        const output = floats(
          type,
          keys.map((key) => key[index][path]),
        );
        const sampler = document.createAnimationSampler().setInput(times).setOutput(output);
        const channel = document.createAnimationChannel().setTargetNode(nodes.get(bone.name)).setTargetPath(path);
        animation.addSampler(sampler).addChannel(channel.setSampler(sampler));
      }
    });
  }
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', floats('VEC3', bones.flatMap(boxOf)))
    .setAttribute(
      'JOINTS_0',
      accessor('VEC4', Uint8Array.from(bones.flatMap((_, bone) => CORNERS.flatMap(() => [bone, 0, 0, 0])))),
    )
    .setAttribute(
      'WEIGHTS_0',
      floats(
        'VEC4',
        bones.flatMap(() => CORNERS.map(() => [1, 0, 0, 0])),
      ),
    )
    .setIndices(
      accessor('SCALAR', Uint16Array.from(bones.flatMap((_, bone) => FACES.map((corner) => 8 * bone + corner)))),
    );
  const body = document.createNode('Skin').setMesh(document.createMesh().addPrimitive(primitive)).setSkin(skin);
  document.createScene().addChild(root).addChild(body);
  return new NodeIO().writeBinary(document);
}

/** Bones from each point to the next. */
const chain = (name, parent, points, width) =>
  points
    .slice(1)
    .map((to, at) => ({ name: name + at, parent: at ? name + (at - 1) : parent, from: points[at], to, width }));

/** Where the knee of two bones of `length` is, bent toward `pole`. */
function kneeOf(hip, ankle, length, pole) {
  const line = ankle.subtract(hip);
  const out = pole.subtract(line.scale(pole.dot(line) / line.lengthSquared())).normalize();
  return Vector3.Center(hip, ankle).add(out.scale(Math.sqrt(Math.max(0, length ** 2 - line.lengthSquared() / 4))));
}

/** How far a foot is from its place at rest. Landings go in pairs from the back, the left first. */
function stepOf({ speed = 0, duration = 1, duty = 1, landings = [] } = {}, phase, leg) {
  const own = (phase - (landings[leg] ?? 0) + 1) % 1;
  const travel = speed * duration * duty;
  if (own <= duty) return vector(0, 0, travel * (0.5 - own / duty));
  const swing = (own - duty) / (1 - duty);
  return vector(0, 0.07 * Math.sin(Math.PI * swing), (-travel * Math.cos(Math.PI * swing)) / 2);
}

export const DOG_CLIPS = {
  Idle: { duration: 2 },
  Eat: { duration: 2, grazes: true },
  Pounce: { duration: 1, lunges: true },
  Die: { duration: 1, falls: true },
  Walk: { duration: 0.8, speed: 0.6, duty: 0.625, landings: [0, 0.5, 0.25, 0.75] },
  Gallop: { duration: 0.4, speed: 3.2, duty: 0.28, landings: [0, 0.125, 0.56, 0.44] },
};

/**
 * A dog 0.72 m tall, facing +z, with three bones in each hind leg and a tail that reaches the floor.
 * `feet` is 'loose' to hang the paws from the root, and `flat` hangs every bone there.
 */
export function dog({ clips = DOG_CLIPS, feet = 'attached', flat = false, wings = false } = {}) {
  return build((clip, phase) => {
    const lunge = clip?.lunges ? 0.15 * Math.sin(Math.PI * phase) ** 2 : 0;
    const back = (z) =>
      vector(0, 0.46 + (clip ? 0.005 * wave(2 * phase) : 0) - (clip?.falls ? 0.3 * phase : 0), z + lunge);
    const nose = clip?.grazes ? vector(0, 0.2 + 0.02 * wave(3 * phase), 0.42) : back(0.42).add(vector(0, 0.2, 0));
    const bones = [
      ...chain('Spine', undefined, [back(-0.28), back(0), back(0.28)], 0.09),
      ...chain('Neck', 'Spine1', [back(0.28), nose, nose.add(vector(0, 0, 0.18))], 0.06),
      ...chain('Tail', 'Spine0', [back(-0.3), back(-0.5).scale(0.9), vector(0, 0.01, -0.6)], 0.015),
    ];
    ['HindL', 'HindR', 'ForeL', 'ForeR'].forEach((name, leg) => {
      const [x, z] = [leg % 2 ? -0.08 : 0.08, leg < 2 ? -0.26 : 0.26];
      const hip = back(z).add(vector(x, 0, 0));
      const paw = vector(x, 0.02, z).add(stepOf(clip, phase, leg));
      const hock = paw.add(vector(0, 0.13, -0.04));
      const points =
        leg < 2
          ? [hip, kneeOf(hip, hock, 0.2, vector(0, 0, 1)), hock]
          : [hip, kneeOf(hip, paw, 0.25, vector(0, 0, -1))];
      const limb = chain(name, leg < 2 ? 'Spine0' : 'Spine1', [...points, paw, paw.add(vector(0, 0, 0.06))], 0.02);
      Object.assign(limb.at(-1), { name: `Paw${name}` }, feet === 'loose' && { parent: undefined });
      limb.at(-2).width = 0.012;
      bones.push(...limb);
      if (wings && leg >= 2)
        bones.push(
          ...chain(
            `Wing${leg}`,
            'Spine1',
            [back(0.1), back(0).add(vector(4 * x, 0.2, 0)), vector(6 * x, 0.01, -0.1)],
            0.01,
          ),
        );
    });
    return flat ? bones.map((bone) => ({ ...bone, parent: undefined })) : bones;
  }, clips);
}

/** A low body with `pairs` of legs that stand out to the sides, as a lizard's or an insect's do. */
export function crawler(pairs) {
  const landings = Array.from({ length: 2 * pairs }, (_, leg) => (((leg >> 1) + leg) % 2) / 2);
  const back = (z) => vector(0, 0.14, z);
  return build(
    (clip, phase) => [
      ...chain('Spine', undefined, [back(-0.3), back(0.3), back(0.5).add(vector(0, 0.05, 0))], 0.06),
      ...landings.flatMap((_, leg) => {
        const [side, z] = [leg % 2 ? -1 : 1, 0.5 * ((leg >> 1) / (pairs - 1) - 0.5)];
        const hip = back(z).add(vector(0.06 * side, 0, 0));
        const tip = vector(0.3 * side, 0.005, z).add(stepOf(clip, phase, leg));
        return chain(`Leg${leg}_`, 'Spine0', [hip, kneeOf(hip, tip, 0.19, vector(side, 1, 0)), tip], 0.01);
      }),
    ],
    { Crawl: { duration: 0.6, speed: 0.5, duty: 0.6, landings } },
  );
}

/** A cube on four stumps of one bone each, which swing like pendulums. */
export function blockyPig() {
  return build(
    (clip, phase) => [
      { name: 'Body', from: vector(0, 0.6, -0.4), to: vector(0, 0.6, 0.4), width: 0.3 },
      ...[0, 1, 2, 3].map((leg) => {
        const from = vector(leg % 2 ? -0.2 : 0.2, 0.32, leg < 2 ? -0.28 : 0.28);
        const angle = (clip?.swing ?? 0) * wave(phase + ((leg >> 1) + leg) / 2);
        return {
          name: `Leg${leg}`,
          from,
          to: from.add(vector(0, -Math.cos(angle), Math.sin(angle)).scale(0.32)),
          width: 0.08,
        };
      }),
    ],
    { idle: { duration: 1 }, walk: { duration: 0.6, swing: 0.5 } },
  );
}

/** A body 1.2 m over the floor, which beats its wings twice a second. */
export function flier() {
  return build(
    (clip, phase) => [
      { name: 'Body', from: vector(0, 1.2, -0.2), to: vector(0, 1.2, 0.2), width: 0.08 },
      ...[-1, 1].flatMap((side) =>
        chain(
          `Wing${side}`,
          'Body',
          [vector(0, 1.2, 0), vector(0.4 * side, 1.2 + (clip ? 0.2 * wave(phase) : 0), 0)],
          0.03,
        ),
      ),
    ],
    { 'Take 001': { duration: 0.5 } },
  );
}

export function snake() {
  return build(
    (clip, phase) => {
      const points = Array.from({ length: 9 }, (_, at) =>
        vector((clip?.sway ?? 0) * wave(phase + at / 6), 0.04, 0.2 * at - 0.8),
      );
      return chain('Coil', undefined, points, 0.04);
    },
    { Slither: { duration: 1, sway: 0.1 } },
  );
}

/** Someone with no clips, whose skirt has four bones that reach the floor, as do a tail and both hands. */
export function apeInSkirt() {
  const limbs = [-1, 1].flatMap((side) => [
    ...chain(
      `Leg${side}_`,
      'Spine0',
      [vector(0.1 * side, 0.85, 0), vector(0.1 * side, 0.47, 0.02), vector(0.1 * side, 0.06, 0)],
      0.05,
    ),
    {
      name: `Foot${side}`,
      parent: `Leg${side}_1`,
      from: vector(0.1 * side, 0.04, 0),
      to: vector(0.1 * side, 0.04, 0.18),
      width: 0.04,
    },
    ...chain(
      `Arm${side}_`,
      'Spine1',
      [
        vector(0.2 * side, 1.4, 0),
        vector(0.4 * side, 0.8, 0),
        vector(0.5 * side, 0.25, 0.2),
        vector(0.5 * side, 0.02, 0.25),
      ],
      0.04,
    ),
    ...[-1, 1].flatMap((end) =>
      chain(
        `Skirt${side}${end}_`,
        'Spine0',
        [
          vector(0.1 * side, 0.95, 0.1 * end),
          vector(0.2 * side, 0.5, 0.25 * end),
          vector(0.3 * side, 0.02, 0.35 * end),
        ],
        0.03,
      ),
    ),
  ]);
  const spine = chain(
    'Spine',
    undefined,
    [0.9, 1.15, 1.45, 1.7].map((y) => vector(0, y, 0)),
    0.12,
  );
  const tail = chain('Tail', 'Spine0', [vector(0, 0.9, -0.1), vector(0, 0.4, -0.5), vector(0, 0.02, -0.9)], 0.03);
  return build(() => [...spine, ...limbs, ...tail], {});
}
