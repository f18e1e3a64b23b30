// Headless scenes with real Havok. The helpers take metres, whatever the scene's units.
import { readFileSync } from 'node:fs';
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import '@babylonjs/core/Physics/joinedPhysicsEngineComponent.js';
import { PhysicsMotionType } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import { PhysicsShapeBox, PhysicsShapeSphere } from '@babylonjs/core/Physics/v2/physicsShape.js';
import { HavokPlugin } from '@babylonjs/core/Physics/v2/Plugins/havokPlugin.js';
import HavokPhysics from '@babylonjs/havok';
import { addCrowd, addPhysics } from 'babylon-footfall';
import { bakeOnce } from '../../support/bake-once.ts';
import { floor, geometryOf } from '../../support/levels.ts';
import { makeScene } from '../scenes.ts';

const wasm = new URL('../../../node_modules/@babylonjs/havok/lib/esm/HavokPhysics.wasm', import.meta.url);
let havok;

export async function enableHavok(scene, units = 1) {
  const plugin = new HavokPlugin(true, await (havok ??= HavokPhysics({ wasmBinary: readFileSync(wasm) })));
  scene.enablePhysics(new Vector3(0, -9.81 * units, 0), plugin);
  plugin.setVelocityLimits(200 * units, 100);
  return plugin;
}

/** A floor 120 m by 20 m round the origin, with a crowd and its physics. */
export async function makeWorld(options = {}, { units = 1, rightHanded = false, level = [], ...crowdOptions } = {}) {
  const scene = makeScene({ rightHanded });
  const plugin = await enableHavok(scene, units);
  const at = (x, z, y = 0) => new Vector3(x, y, z).scale(units);
  scene.activeCamera.position = at(0, -10, 5);
  const add = (shape, position, { mass = 0, velocity = at(0, 0), turn = 0, ...material } = {}) => {
    const node = new TransformNode('thing', scene);
    node.position = position;
    node.rotationQuaternion = Quaternion.FromEulerAngles(0, turn, 0);
    const body = new PhysicsBody(node, mass ? PhysicsMotionType.DYNAMIC : PhysicsMotionType.STATIC, false, scene);
    shape.material = { friction: 0.5, restitution: 0, ...material };
    body.shape = shape;
    if (mass) body.setMassProperties({ mass });
    if (mass) body.setLinearVelocity(velocity);
    return body;
  };
  const crate = (position, [x, y, z], more) =>
    add(new PhysicsShapeBox(Vector3.Zero(), Quaternion.Identity(), at(x, z, y), scene), position, more);
  const ball = (position, radius, more) =>
    add(new PhysicsShapeSphere(Vector3.Zero(), radius * units, scene), position, more);
  crate(at(0, 0, -0.5), [120, 1, 20]);
  const navigation = crowdOptions.navigation ?? (await bakeOnce(geometryOf(floor(-60, -10, 60, 10), ...level)));
  const crowd = await addCrowd(scene, { unitsPerMetre: units, ...crowdOptions, navigation });
  const physics = options && addPhysics(crowd, options);
  const hits = [];
  physics?.onHitObservable.add((hit) => hits.push(hit));
  const engine = scene.getPhysicsEngine();
  const spawn = (x, z, more) => crowd.spawn({ position: at(x, z), height: 1.75, ...more });
  /** Whom a ray along z meets. */
  const shoot = (x, y = 1, query) => physics.getNpc(engine.raycast(at(x, -9, y), at(x, 9, y), query));
  return { scene, plugin, engine, crowd, physics, hits, at, crate, ball, spawn, shoot };
}
