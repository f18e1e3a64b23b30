// The rig of a body that no legs carry, or whose legs have no bones: where its floor is, and whether it hovers over it.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { mapInSlices } from '../breathe.ts';
import { DEGREE, maxBy, mean, median, pickEvenly, quantile, spread } from '../maths.ts';

import { overrideOf, type CharacterOptions } from '../options.ts';
import { getPosition, type Marker } from '../posture.ts';
import type { ModelFile } from '../read-model.ts';
import { findJoint, type Rig } from '../rig.ts';
import { boundsOf, findBulk, poseAll, sampleSkin, type Cloud } from './cloud.ts';
import { chooseScale, describeBody } from './measure-body.ts';
import { chooseLoops, readLoop, type Loop } from './read-loop.ts';
import { addJoint } from '../rigging/stiff-legs.ts';
import { placeBody } from '../rigging/model-space.ts';

/** In heights: a body whose lowest point keeps this far over the file's floor hovers. */
const ALOFT = 0.1;
/** One that rests this near the floor, and this steadily, stands on it. */
const PERCHED = 0.03;
/** One that is centred on the origin hovers if its lowest point rises and falls by this much even at rest. */
const FLAPPING = 0.2;
/** It is then lifted until it clears the floor by this much. */
export const CLEARANCE = 0.25;

/** A body lies along x if it is this much less lopsided about z. Its head is out by this share of its length. */
const MIRRORED = 0.65;
const HEAD_OUT = 0.1;

/** A few hundred points: some from all over, and more from underneath. */
function keyPoints(file: ModelFile, cloud: Cloud) {
  const markers = cloud.flat();
  const points = poseAll(markers, file.bind);
  const undersides = cloud.flatMap((own) => maxBy(own, ({ offset }) => -offset.y) ?? []);
  const lowest = [...markers.keys()].sort((a, b) => points[a].y - points[b].y).slice(0, markers.length / 6);
  const low = pickEvenly(lowest, 80).map((each) => markers[each]);
  return [...new Set([...pickEvenly(markers, 120), ...pickEvenly(undersides, 60), ...low])];
}

/** For a body that nothing pushes along: left mirrors right, and a head is in front. Failing those, glTF's +z holds. */
function guessFacing({ names, bind }: ModelFile, markers: readonly Marker[]): number {
  const points = poseAll(markers, bind);
  const { centre, size } = boundsOf(points);
  const [x, z] = [new Vector3(-1, 1, 1), new Vector3(1, 1, -1)].map((mirror) => {
    const images = points.map((point) => point.subtract(centre).multiplyInPlace(mirror).addInPlace(centre));
    return mean(images.map((image) => Math.min(...points.map((point) => Vector3.Distance(point, image)))));
  });
  const axis = z < MIRRORED * x ? 'x' : 'z';
  const heads = points.filter((_, each) => /head/i.test(names[markers[each].joint]));
  const ahead = mean(heads.map((point) => point[axis] - centre[axis])) / size[axis];
  return ((axis === 'x' ? 90 : 0) + (ahead < -HEAD_OUT ? 180 : 0)) * DEGREE;
}

function findFloor(resting: Loop, moving: Loop) {
  const height = resting.bounds.size.y;
  const lowest = Math.min(...resting.lows, ...moving.lows);
  const standing = quantile(resting.lows, 0.2);
  const flies = /fl(y|ight|ap|oat)|hover|swim|glide/i.test(moving.clip.name);
  if (moving.push && !flies) return { floor: standing, hovers: false };
  // A bird that rests on the ground takes off to travel.
  const perches =
    resting !== moving && spread(resting.lows) < PERCHED * height && Math.abs(standing) < PERCHED * height;
  if (perches) return { floor: standing, hovers: flies || Math.min(...moving.lows) > ALOFT * height };
  // What rests on the ground may breathe, but its underside keeps still.
  const bobs = resting !== moving && median(resting.lows) - Math.min(...resting.lows) > (PERCHED / 2) * height;
  if (lowest > 0 && (flies || bobs || median(resting.lows) > ALOFT * height)) return { floor: 0, hovers: true };
  const flaps = median(resting.lows) - lowest > ALOFT * height && spread(resting.lows) > FLAPPING * height;
  const hovers = flies || bobs || (flaps && lowest < -ALOFT * height);
  return { floor: hovers ? lowest - CLEARANCE * height : standing, hovers };
}

export async function buildLeglessRig(file: ModelFile, rightHanded: boolean, options: CharacterOptions): Promise<Rig> {
  const left = rightHanded ? 1 : -1;
  const given = (['spine', 'chest', 'head'] as const).map((part) =>
    options.bones?.[part] ? findJoint(file.names, options.bones[part]) : undefined,
  );
  const points = keyPoints(file, await sampleSkin(file));
  const loops = await mapInSlices(file.clips, (clip) => readLoop(points, clip));
  const { idle, walk } = chooseLoops(loops, (name) => overrideOf(options, name));
  const resting = idle ?? walk;
  const { floor, hovers } = findFloor(resting, walk);
  const { size, most, centre } = resting.bounds;
  const scale = chooseScale(options, most.y - floor, Math.max(size.y, Math.max(size.x, size.z) / 2));

  const way = walk.drift ?? (hovers ? undefined : walk.push?.velocity);
  const found = way ? Math.atan2(way.x, way.z) : guessFacing(file, points);
  const origin = new Vector3(centre.x, floor, centre.z);
  const { forward } = await placeBody(file, left, options, { origin, found, scale });

  const cloud = await sampleSkin(file);
  const bulk = findBulk(cloud);
  const middle = boundsOf(poseAll(cloud.flat(), file.bind)).centre;
  const named = file.names.findIndex((name, joint) => /head/i.test(name) && joint !== bulk && cloud[joint].length > 0);
  const head = given[2] ?? (named >= 0 ? named : addJoint(file, `${file.names[bulk]} front`, bulk, middle));
  const { length, halfWidth, ...body } = describeBody(file, cloud, resting.clip.frames[0]);
  return {
    ...body,
    kind: 'legless',
    height: (most.y - floor) * scale,
    legLength: (Math.max(size.y, Math.max(size.x, size.z) / 2) * scale) / 2,
    left,
    legs: [],
    spine: given[0] ?? head,
    chest: given[1] ?? head,
    head,
    scale,
    forward,
    creature: {
      length,
      halfWidth,
      hovers,
      footsteps: !hovers && walk.push !== undefined,
      centre: { joint: bulk, offset: middle.subtract(getPosition(file.bind, bulk)) },
      skin: keyPoints(file, cloud),
    },
  };
}
