// Gives the cast's plain meshes what other people's have: many triangles, hair, morph targets and levels of detail.
const accessor = (document, type, array) =>
  document.createAccessor().setType(type).setArray(array).setBuffer(document.getRoot().listBuffers()[0]);
const primitivesOf = (root) => root.listMeshes().flatMap((mesh) => mesh.listPrimitives());
const elementsOf = (attribute) => Array.from({ length: attribute.getCount() }, (_, at) => attribute.getElement(at, []));

/** Replaces the triangles by `corners`, each its attributes by name, with no indices. */
function setCorners(document, primitive, corners) {
  for (const name of primitive.listSemantics()) {
    const values = corners.flatMap((corner) => corner[name]);
    const array = name === 'JOINTS_0' ? Uint16Array.from(values) : Float32Array.from(values);
    primitive.setAttribute(name, accessor(document, primitive.getAttribute(name).getType(), array));
  }
  primitive.setIndices(null);
}

function cornersOf(primitive) {
  const attributes = primitive.listSemantics().map((name) => [name, elementsOf(primitive.getAttribute(name))]);
  const indices = primitive.getIndices()?.getArray() ?? attributes[0][1].keys();
  return [...indices].map((index) => Object.fromEntries(attributes.map(([name, values]) => [name, values[index]])));
}

/** Four times the triangles, `times` over, and no vertex shared. */
export const subdivided = (times) => (document, root) => {
  const between = (a, b) => {
    const first = String(a.POSITION) < String(b.POSITION) ? a : b;
    return { ...first, POSITION: a.POSITION.map((value, axis) => (value + b.POSITION[axis]) / 2) };
  };
  const split = ([a, b, c], left) => {
    if (left === 0) return [a, b, c];
    const [ab, bc, ca] = [between(a, b), between(b, c), between(c, a)];
    return [
      [a, ab, ca],
      [ab, b, bc],
      [ca, bc, c],
      [ab, bc, ca],
    ].flatMap((triangle) => split(triangle, left - 1));
  };
  for (const primitive of primitivesOf(root)) {
    const corners = cornersOf(primitive);
    setCorners(
      document,
      primitive,
      corners.flatMap((_, at) => (at % 3 ? [] : split(corners.slice(at, at + 3), times))),
    );
  }
};

/** A tall hat of separate strands, each 2 mm wide, from 1.9 to 2.2 m over the ground. */
export const withStrands = (count) => (document, root) => {
  const top = (primitive) => primitive.getAttribute('POSITION').getMax([])[1];
  const [primitive] = primitivesOf(root).toSorted((a, b) => top(b) - top(a));
  const corners = cornersOf(primitive);
  const [crown] = corners.toSorted((a, b) => b.POSITION[1] - a.POSITION[1]);
  for (let strand = 0; strand < count; strand++) {
    const [angle, bottom] = [2.39996 * strand, 1.9 + 0.25 * ((0.7549 * strand) % 1)];
    for (const [side, up] of [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 0],
      [1, 1],
      [0, 1],
    ]) {
      const [x, z] = [Math.sin(angle + 0.01 * side), Math.cos(angle + 0.01 * side)];
      corners.push({ ...crown, POSITION: [0.2 * x, bottom + 0.05 * up, 0.2 * z], NORMAL: [x, 0, z] });
    }
  }
  setCorners(document, primitive, corners);
};

/** A second mesh as the author's level 1, after which `change` is made to the first. */
export const withAuthoredLevel = (change) => (document, root) => {
  const node = root.listNodes().find((each) => each.getMesh());
  const copy = document.createMesh('Body_LOD1');
  const originals = node
    .getMesh()
    .listPrimitives()
    .map((primitive) => primitive.clone());
  change(document, root);
  for (const primitive of originals) copy.addPrimitive(primitive);
  node.setName('Body_LOD0');
  (node.getParentNode() ?? root.listScenes()[0]).addChild(
    document.createNode('Body_LOD1').setMesh(copy).setSkin(node.getSkin()),
  );
};

/** A morph target that makes the body half as wide again, and which `clip` holds at 1. */
export const withMorph = (name, clip) => (document, root) => {
  const node = root.listNodes().find((each) => each.getMesh());
  node
    .getMesh()
    .setExtras({ targetNames: [name] })
    .setWeights([0]);
  for (const primitive of node.getMesh().listPrimitives()) {
    const moves = Float32Array.from(elementsOf(primitive.getAttribute('POSITION')).flatMap(([x]) => [x / 2, 0, 0]));
    primitive.addTarget(
      document.createPrimitiveTarget(name).setAttribute('POSITION', accessor(document, 'VEC3', moves)),
    );
  }
  const sampler = document
    .createAnimationSampler()
    .setInput(accessor(document, 'SCALAR', Float32Array.of(0, 1)))
    .setOutput(accessor(document, 'SCALAR', Float32Array.of(1, 1)));
  const channel = document.createAnimationChannel().setTargetNode(node).setTargetPath('weights').setSampler(sampler);
  root
    .listAnimations()
    .find((each) => each.getName() === clip)
    .addSampler(sampler)
    .addChannel(channel);
};

/** Joints that move nothing, as a face rig has. */
export const withSpareJoints = (count) => (document, root) => {
  const [skin] = root.listSkins();
  const inverses = elementsOf(skin.getInverseBindMatrices());
  const head = skin.listJoints().findIndex((joint) => joint.getName() === 'Head');
  for (let spare = 0; spare < count; spare++) {
    const joint = document.createNode(`Spare${spare}`);
    skin.listJoints()[head].addChild(joint);
    skin.addJoint(joint);
    inverses.push(inverses[head]);
  }
  skin.setInverseBindMatrices(accessor(document, 'MAT4', Float32Array.from(inverses.flat())));
};
