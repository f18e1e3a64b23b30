// Every setting that an editor can make. Reading, each editor's fields, the JSON Schema and docs/settings.md come from here.
import { AXES, BONES, KINDS, ROLES } from '../babylon/characters/options.ts';
import { type ProfileName, profiles } from '../core/simulation/profiles.ts';
import type { Field, NumberField, ValueOf } from './fields.ts';

const number = (unit: string, min: number, max: number, given: number | string, help: string): NumberField => ({
  type: 'number',
  unit,
  min,
  max,
  help,
  ...(typeof given === 'number' ? { default: given } : { otherwise: given }),
});
const count = (min: number, max: number, given: number | string, help: string): NumberField => ({
  ...number('', min, max, given, help),
  whole: true,
});
const flag = (given: boolean, help: string) => ({ type: 'boolean', default: given, help }) as const;
const text = (help: string) => ({ type: 'text', help }) as const;
const object = (help: string) => ({ type: 'object', help }) as const;
const objects = (help: string) => ({ type: 'objects', help }) as const;

const PROFILES = /* @__PURE__ */ Object.keys(profiles) as ProfileName[];
const SIDES = ['right', 'left', 'none'] as const;
const FROM_PROFILE = 'from the profile';
const URGENCY = 'From at ease to rushing: raises speed, and shrinks personal space.';
const SIDE = 'The side on which oncoming people are passed.';

/** The settings of an NPC that are the core's own, under the same names. */
export const person = {
  profile: { type: 'choice', choices: PROFILES, otherwise: 'an adult', help: 'The kind of person.' },
  speed: number('m/s', 0.05, 12, FROM_PROFILE, 'The pace kept when nothing is in the way.'),
  radius: number('m', 0.05, 5, FROM_PROFILE, 'Half the width of the body.'),
  length: number('m', 0.1, 40, "the character's, or round", 'Nose to tail, for a body that is longer than wide.'),
  height: number('m', 0.1, 10, FROM_PROFILE, 'Sets the step frequency, and the size of a character.'),
  acceleration: number('m/s²', 0.1, 50, FROM_PROFILE, 'The hardest ordinary change of velocity.'),
  timeGap: number('s', 0.05, 5, FROM_PROFILE, 'The time kept behind the person ahead.'),
  personalSpace: number('m', 0, 3, FROM_PROFILE, 'The room liked between bodies in the open.'),
  crowdSlowing: number('', 0, 5, FROM_PROFILE, 'How strongly a crowd ahead slows this person. An adult is 1.'),
  urgency: number('', 0, 1, "the crowd's", URGENCY),
  side: { type: 'choice', choices: SIDES, otherwise: "the crowd's", help: SIDE },
  priority: number('', -100, 100, 0, 'Whoever has the lower priority gives way.'),
  givesWay: flag(true, 'Off for someone who never steps aside or is pushed.'),
  areaCosts: {
    type: 'weights',
    min: 0.1,
    help: 'The cost of named areas, as in "grass: 3, staff: never". Plain ground is 1.',
  },
} as const satisfies Record<string, Field>;

const GUESSED = 'found from the file';
const ADDRESS = "The name of a member of the cast, such as citizen, or the address of a character's file.";
const MOBILITY = ['forwardSpeed', 'sideSpeed', 'backSpeed', 'acceleration', 'turnRate', 'turnRadius'] as const;

/** The options of `loadCharacter`, for the characters that the same tag names. */
export const characterFields = {
  clipsFrom: { ...text('Addresses of more files of clips, with commas between.'), form: 'addresses' },
  clips: {
    ...text('The roles of clips, as in "Amble: walk, Wave: other".'),
    form: 'pairs',
    values: ROLES,
    otherwise: GUESSED,
  },
  bones: {
    ...text('The bones of parts, as in "leftFoot: Ankle.L, rightFoot: Ankle.R".'),
    form: 'pairs',
    keys: BONES,
    otherwise: GUESSED,
  },
  kind: { type: 'choice', choices: KINDS, otherwise: GUESSED, help: 'Two legs, four, or none that carry it.' },
  forward: { type: 'choice', choices: AXES, otherwise: GUESSED, help: 'The axis along which the file looks.' },
  scale: number('', 0.00001, 1000, GUESSED, 'Metres in one unit of the file.'),
  characterHeight: number('m', 0.05, 30, GUESSED, "The character's own height. It takes the place of the scale."),
  hide: { ...text("Names of the file's meshes to leave out."), form: 'names' },
  palettes: { ...text('Colours to draw from, by material, as in "Shirt: #aa3322 #2255aa".'), form: 'pairs' },
  mobility: {
    type: 'weights',
    choices: MOBILITY,
    min: 0,
    otherwise: 'from its clips',
    help: 'What the body can do, in metres, seconds and radians, as in "turnRadius: 2, sideSpeed: 0".',
  },
  builtInClips: flag(true, "Off gives a humanoid none of Footfall's own clips."),
  simplify: flag(true, 'Off always draws the whole mesh.'),
} as const satisfies Record<string, Field>;

const morphs = {
  type: 'weights',
  min: -10,
  exact: true,
  help: 'Weights of the character\'s morph targets, as in "smile: 1, blink: 0.2".',
} as const satisfies Field;

/** The crowd's settings that are options of its `drawingDetail`, under the same names. */
export const drawingDetail = {
  nearDistance: number('m', 0, 1000, 15, 'Characters this near the camera get locked feet, a lean and a glance.'),
  nearCount: count(0, 10_000, 40, 'Only so many of them do, nearest first.'),
  cull: flag(true, 'Off draws those who are out of view too, as a mirror needs.'),
  pixelError: number('pixels', 0, 100, 1, 'How far a simplified mesh may differ on screen. 0 draws whole meshes.'),
  triangles: count(0, 1e9, "by the crowd's size", 'The most triangles in a frame, past which meshes get coarser.'),
} as const satisfies Record<string, Field>;

/** Every kind of tag, with its settings. Lengths are in metres, whatever the scene's units. */
export const schema = {
  npc: {
    help: 'A person or an animal. The object walks, with its +z axis as its front (in Blender, -Y).',
    fields: {
      ...person,
      target: object('Where it goes. At a place, a queue or a sink it also visits, queues or leaves.'),
      route: objects('Where it goes first, in order.'),
      loop: flag(false, 'Goes round its route and target for ever.'),
      within: number('m', 0.01, 100, 'right at it', 'How near to the target counts as there.'),
      follow: object('What it keeps near, instead of going to a target.'),
      flee: object('What it gets away from, instead of going to a target.'),
      fleeDistance: number('m', 0.5, 1000, 15, 'How far from that is safe.'),
      wander: number('m', 0.5, 1000, 'it stays', 'At the end it strolls about within this distance.'),
      lookAt: {
        ...object('What its character turns its head to: an object, an NPC or a camera. "camera" is the active one.'),
        cameras: true,
      },
      character: text(`${ADDRESS} It is drawn instead of the object.`),
      ...characterFields,
      morphs,
      ownFacing: flag(false, 'The game turns the object itself.'),
      facingOffset: number('degrees', -360, 360, 0, "The turn from the object's +z axis to the model's front."),
    },
  },
  goal: { help: 'A marker for others to name. It is never baked.', fields: {} },
  body: {
    help: 'Something that the game moves, such as the player. NPCs avoid it.',
    fields: {
      radius: number('m', 0.05, 10, 0.3, 'Half the width of the body.'),
      height: number('m', 0.1, 30, 1.8, 'The height of the body.'),
    },
  },
  walkable: {
    help: 'Part of the level, with all its children: floors, stairs and the walls on them. Once anything has this tag, untagged meshes are not baked.',
    fields: { area: text("A name for this ground, for an NPC's area costs.") },
  },
  obstacle: {
    help: 'Something to walk round, with all its children. An object without a mesh counts as a cube of one unit, times its scale.',
    fields: {
      shape: {
        type: 'choice',
        choices: ['auto', 'hull', 'exact'],
        default: 'auto',
        help: 'A hull wraps each mesh, and follows it when it moves. Exact is baked, and keeps hollows and doorways. Auto is a hull for convex meshes, and exact for others.',
      },
    },
  },
  link: {
    help: 'The start of a jump or a ladder.',
    fields: {
      target: { ...object('Name the object at the far end.'), required: true },
      oneWay: flag(false, 'It cannot be taken back.'),
      cost: number('', 0.1, 1000, 1, 'The cost of each metre of it. Plain ground is 1.'),
      area: text("A name for it, for an NPC's area costs."),
    },
  },
  source: {
    help: 'Where people come in.',
    fields: {
      rate: number('people/s', 0, 100, 0.2, 'How many come, on average.'),
      radius: number('m', 0.1, 100, 1, 'They appear within this distance.'),
      limit: count(1, 1_000_000, 'no limit', 'How many come in all.'),
      most: count(1, 100_000, 'no limit', 'How many of them may be about at once.'),
      profiles: { type: 'weights', choices: PROFILES, min: 0, help: 'The mix, as in "commuter: 3, child: 1".' },
      groups: {
        type: 'weights',
        choices: ['1', '2', '3', '4', '5'],
        min: 0,
        help: 'The mix of party sizes, as in "1: 6; 2: 3".',
      },
      route: objects('Where each goes first, in order.'),
      target: {
        ...objects('Where they leave. Each takes one of these.'),
        otherwise: 'any sink; with none, they wander',
      },
      model: object('An object that is cloned for each of them, and is hidden itself.'),
      character: { ...text(ADDRESS), otherwise: "the crowd's characters" },
      ...characterFields,
      morphs,
    },
  },
  sink: {
    help: 'Where people leave.',
    fields: {
      radius: number('m', 0.1, 100, 1, 'They go within this distance.'),
      weight: number('', 0, 1000, 1, 'How often it is chosen, beside other sinks.'),
      takesEveryone: flag(false, 'It also takes those who only pass by.'),
    },
  },
  place: {
    help: "A stall or a bench. Its slots lie in a row along the object's x axis, and visitors look along its +z axis.",
    fields: {
      slots: count(1, 200, 1, 'How many can visit at once.'),
      spacing: number('m', 0.3, 20, 0.7, 'The distance between slots.'),
      leastStay: number('s', 0, 3600, 5, 'The shortest visit.'),
      mostStay: number('s', 0, 3600, 15, 'The longest visit.'),
    },
  },
  queue: {
    help: "The head of a queue. People face along the object's +z axis.",
    fields: {
      line: { ...objects('Objects that the line runs through, from the head back.'), otherwise: 'straight back' },
      spacing: number('m', 0.4, 5, 0.7, 'The distance between people.'),
      leastService: number('s', 0, 3600, 3, 'The shortest time at the head.'),
      mostService: number('s', 0, 3600, 6, 'The longest time at the head.'),
      most: count(1, 1000, 'no limit', 'How many may wait. Others walk on.'),
    },
  },
  group: {
    help: 'People who walk together.',
    fields: {
      members: {
        ...objects('Name two to five NPCs. They go where the first one goes.'),
        kinds: ['npc'],
        required: true,
      },
      spacing: number('m', 0.4, 2, 'as real pairs keep', 'The distance between members abreast.'),
    },
  },
  road: {
    help: "One end of a straight road's centre line. People cross it when there is a gap.",
    fields: {
      target: { ...object('Name the object at the other end.'), required: true },
      lanes: count(1, 8, 2, 'The number of lanes.'),
      laneWidth: number('m', 2, 6, 3.25, 'The width of each.'),
      oneWay: flag(false, 'All lanes run toward the target.'),
      flow: number('vehicles/h', 0, 5000, 0, "Footfall's own traffic, on the whole road."),
      speed: number('m/s', 1, 40, 13.9, 'The speed of that traffic.'),
    },
  },
  crossing: {
    help: 'A crossing. Put it on a road.',
    fields: {
      type: { type: 'choice', choices: ['zebra', 'signal'], default: 'zebra', help: 'Whether it has lights.' },
      width: number('m', 1, 20, 4, 'Its width along the road.'),
      drive: number('s', 1, 600, 25, "A signal's time for vehicles."),
      walk: number('s', 1, 600, 10, "A signal's time for people."),
    },
  },
  physics: {
    help: "Gives NPCs near the action colliders in the scene's physics, which must be enabled first. Put it on one empty object.",
    fields: {
      reach: number('m', 0, 1000, 30, 'NPCs have colliders within this distance of a camera or a body.'),
      most: count(1, 10_000, 200, 'How many have one at a time.'),
      near: objects('More objects round which NPCs have colliders.'),
      membershipMask: count(0, 2 ** 32 - 1, 'every group', 'The collision groups that NPCs are in, as bits.'),
      collideMask: count(0, 2 ** 32 - 1, 'every group', 'The collision groups that they meet, as bits.'),
      avoid: flag(true, 'NPCs avoid dynamic bodies that move, and go round those at rest.'),
      debrisSize: number('m', 0, 1000, 0.3, 'A dynamic body that is smaller every way is not avoided.'),
      ignore: objects('Objects whose dynamic bodies NPCs neither avoid nor are hit by.'),
      push: flag(true, 'A dynamic body shoves the NPC that it hits.'),
      mass: number('kg', 0.001, 100_000, 'by its size', 'The mass of an NPC.'),
      knockDown: number(
        'm/s',
        0.1,
        100,
        'nobody falls',
        'A hit that gives a humanoid this speed knocks it down. Try 1.5.',
      ),
      getUpAfter: number('s', 0, 3600, 1, 'How long one who is knocked down lies still.'),
    },
  },
  crowd: {
    help: 'Settings for the whole crowd, on any one object. Options given to addCrowd win over them.',
    fields: {
      unitsPerMetre: number('', 0.001, 100_000, 1, 'For a scene in centimetres, 100.'),
      seed: count(0, 2 ** 31, 1, 'The same seed gives the same crowd.'),
      agentRadius: number('m', 0.05, 5, 0.2, 'The radius of the slimmest NPCs, for the bake.'),
      agentHeight: number('m', 0.1, 10, 1.8, 'The headroom that ground needs.'),
      stepHeight: number('m', 0, 3, 0.35, 'The highest step.'),
      maxSlope: number('degrees', 0, 85, 45, 'The steepest ground.'),
      cellSize: number('m', 0.02, 2, 0.1, "The width of the bake's voxels."),
      urgency: number('', 0, 1, 0, URGENCY),
      side: { type: 'choice', choices: SIDES, default: 'right', help: SIDE },
      characters: {
        ...text("Members of the cast or files' addresses, with commas between, for people with no look of their own."),
        form: 'addresses',
      },
      ...characterFields,
      ...drawingDetail,
    },
  },
} as const satisfies Record<string, { help: string; fields: Record<string, Field> }>;

export type Kind = keyof typeof schema;
type Fields<K extends Kind> = (typeof schema)[K]['fields'];

/** The clean settings of one kind of tag. */
export type Settings<K extends Kind> = K extends Kind
  ? { -readonly [F in keyof Fields<K>]?: ValueOf<Fields<K>[F]> }
  : never;
export type Tag = { [K in Kind]: { kind: K; settings: Settings<K> } }[Kind];

export const kinds = /* @__PURE__ */ Object.keys(schema) as Kind[];

export function fieldsOf(kind: Kind): [name: string, field: Field][] {
  return Object.entries<Field>(schema[kind].fields);
}

/** Settings with the schema's defaults filled in. */
export function withDefaults<K extends Kind>(kind: K, settings: Settings<K>): Required<Settings<K>> {
  const defaults = fieldsOf(kind).map(([name, field]) => [name, 'default' in field ? field.default : undefined]);
  return { ...Object.fromEntries(defaults), ...settings };
}
