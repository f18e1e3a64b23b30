// The pass that poses every NPC on the GPU. Each row of its output is one NPC: a matrix for each joint, then a colour
// for each part. It blends rotations, not matrices, so limbs keep their girth; and it does so once for a joint, not
// once for every vertex. animation/mix.ts has the layout of its input and the same sums on the CPU.
//
// The `baked` and `solved` textures hold rows of postures end to end, two texels to a joint. `baked` begins with one
// extra row that describes the joints: a wheel's axle over its radius and its x, then 1 for the upper body and its place
// in the bind pose.
import { Mix } from '../animation/mix.ts';

/** Texels across the textures that hold rows of postures. */
export const TEXTURE_WIDTH = 1024;

export const BLEND_GLSL = {
  vertex: `attribute vec2 position;
void main() { gl_Position = vec4(position, 0.0, 1.0); }`,
  fragment: `precision highp float;
precision highp int;
uniform highp sampler2D mixes;
uniform highp sampler2D baked;
uniform highp sampler2D solved;
uniform vec4 counts;

mat2x4 readJoint(highp sampler2D source, int row, int joint) {
  int at = 2 * (row * int(counts.x) + joint);
  ivec2 texel = ivec2(at % ${TEXTURE_WIDTH}, at / ${TEXTURE_WIDTH});
  return mat2x4(texelFetch(source, texel, 0), texelFetch(source, texel + ivec2(1, 0), 0));
}

mat2x4 readBetween(float row, int joint, float weight) {
  if (weight == 0.0) { return mat2x4(0.0); }
  return (readJoint(baked, int(row) + 1, joint) * (1.0 - fract(row)) + readJoint(baked, int(row) + 2, joint) * fract(row)) * weight;
}

mat2x4 sumRows(vec4 gait, vec4 rest, vec4 other, int joint) {
  vec2 pair = gait.w * vec2(1.0 - gait.z, gait.z);
  mat2x4 sum = readBetween(gait.x, joint, pair.x * (1.0 - other.z)) + readBetween(gait.y, joint, pair.y * (1.0 - other.z));
  sum += readBetween(other.x, joint, pair.x * other.z) + readBetween(other.y, joint, pair.y * other.z);
  sum += readBetween(rest.x, joint, gait.w * rest.y) + readBetween(rest.z, joint, 1.0 - gait.w);
  return mat2x4(normalize(sum[0]), sum[1]);
}

vec2 yawed(vec2 xz, float yaw) {
  return xz * cos(yaw) + vec2(xz.y, -xz.x) * sin(yaw);
}

mat2x4 locomotion(vec4 gait, vec4 rest, int npc, int joint) {
  vec4 other = texelFetch(mixes, ivec2(${Mix.otherLowerRow / 4}, npc), 0);
  vec2 legs = texelFetch(mixes, ivec2(${Mix.rolled / 4}, npc), 0).zw;
  mat2x4 sum = sumRows(gait, rest, other, joint);
  if (legs.x == 0.0) { return sum; }
  vec2 twist = readJoint(baked, int(legs.y) + 1, joint)[0].xy;
  vec2 pivot = sum[1].xz;
  if (int(twist.y) != joint) { pivot = sumRows(gait, rest, other, int(twist.y))[1].xz; }
  float yaw = twist.x * legs.x;
  vec2 place = yawed(pivot, legs.x) + yawed(sum[1].xz - pivot, yaw);
  vec4 turn = sum[0] * cos(0.5 * yaw) + sum[0].zwxy * vec4(1.0, 1.0, -1.0, -1.0) * sin(0.5 * yaw);
  return mat2x4(turn, vec4(place.x, sum[1].y, place.y, sum[1].w));
}

mat2x4 addLayer(mat2x4 under, vec2 layer, int joint, vec3 spine) {
  if (layer.y == 0.0 || (layer.y < 0.0 && readJoint(baked, 0, joint)[1].x == 0.0)) { return under; }
  mat2x4 over = readBetween(layer.x, joint, 1.0);
  if (layer.y < 0.0) { over[1].xyz += spine - readBetween(layer.x, int(counts.y), 1.0)[1].xyz; }
  vec4 turn = normalize(over[0]) * (dot(under[0], over[0]) < 0.0 ? -1.0 : 1.0);
  return mat2x4(normalize(mix(under[0], turn, abs(layer.y))), mix(under[1], over[1], abs(layer.y)));
}

mat2x4 pose(int npc, int joint) {
  vec4 gait = texelFetch(mixes, ivec2(0, npc), 0);
  vec4 rest = texelFetch(mixes, ivec2(1, npc), 0);
  if (rest.w >= 0.0) { return readJoint(solved, int(rest.w), joint); }
  mat2x4 result = locomotion(gait, rest, npc, joint);
  vec4 layers = texelFetch(mixes, ivec2(2, npc), 0);
  if (layers.y != 0.0 || layers.w != 0.0) {
    mat2x4 spine = locomotion(gait, rest, npc, int(counts.y));
    result = addLayer(result, layers.xy, joint, spine[1].xyz);
    result = addLayer(result, layers.zw, joint, addLayer(spine, layers.xy, int(counts.y), spine[1].xyz)[1].xyz);
  }
  vec4 wheel = readJoint(baked, 0, joint)[0];
  if (wheel.x != 0.0) {
    vec4 travel = texelFetch(mixes, ivec2(3, npc), 0);
    float angle = mod(0.5 * (travel.x - travel.y * wheel.w) * length(wheel.xyz), 6.2831853);
    result[0] = vec4(normalize(wheel.xyz) * sin(angle), cos(angle));
  }
  return result;
}

vec3 rotate(vec4 turn, vec3 point) {
  return point + 2.0 * cross(turn.xyz, cross(turn.xyz, point) + turn.w * point);
}

void main() {
  ivec2 texel = ivec2(gl_FragCoord.xy);
  if (texel.y >= int(counts.z)) { discard; }
  int part = texel.x - 4 * int(counts.x);
  if (part >= 0) {
    int bits = int(texelFetch(mixes, ivec2(${Mix.colors / 4} + part / 4, texel.y), 0)[part % 4]);
    vec3 srgb = vec3(bits >> 16, (bits >> 8) & 255, bits & 255) / 255.0;
    gl_FragColor = vec4(mix(srgb / 12.92, pow((srgb + 0.055) / 1.055, vec3(2.4)), step(0.04045, srgb)), 1.0);
    return;
  }
  int joint = texel.x / 4;
  int column = texel.x % 4;
  mat2x4 posed = pose(texel.y, joint);
  if (column < 3) {
    gl_FragColor = vec4(rotate(posed[0], vec3(column == 0, column == 1, column == 2)) * posed[1].w, 0.0);
  } else {
    gl_FragColor = vec4(posed[1].xyz - rotate(posed[0], readJoint(baked, 0, joint)[1].yzw) * posed[1].w, 1.0);
  }
}`,
};

export const BLEND_WGSL = {
  vertex: `attribute position: vec2f;
@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  vertexOutputs.position = vec4f(vertexInputs.position, 0.0, 1.0);
}`,
  fragment: `var mixes: texture_2d<f32>;
var baked: texture_2d<f32>;
var solved: texture_2d<f32>;
uniform counts: vec4f;

fn readJoint(source: texture_2d<f32>, row: i32, joint: i32) -> mat2x4f {
  let at = 2 * (row * i32(uniforms.counts.x) + joint);
  let texel = vec2i(at % ${TEXTURE_WIDTH}, at / ${TEXTURE_WIDTH});
  return mat2x4f(textureLoad(source, texel, 0), textureLoad(source, texel + vec2i(1, 0), 0));
}

fn readBetween(row: f32, joint: i32, weight: f32) -> mat2x4f {
  if (weight == 0.0) { return mat2x4f(); }
  return (readJoint(baked, i32(row) + 1, joint) * (1.0 - fract(row)) + readJoint(baked, i32(row) + 2, joint) * fract(row)) * weight;
}

fn sumRows(gait: vec4f, rest: vec4f, other: vec4f, joint: i32) -> mat2x4f {
  let pair = gait.w * vec2f(1.0 - gait.z, gait.z);
  var sum = readBetween(gait.x, joint, pair.x * (1.0 - other.z)) + readBetween(gait.y, joint, pair.y * (1.0 - other.z));
  sum += readBetween(other.x, joint, pair.x * other.z) + readBetween(other.y, joint, pair.y * other.z);
  sum += readBetween(rest.x, joint, gait.w * rest.y) + readBetween(rest.z, joint, 1.0 - gait.w);
  return mat2x4f(normalize(sum[0]), sum[1]);
}

fn yawed(xz: vec2f, yaw: f32) -> vec2f {
  return xz * cos(yaw) + vec2f(xz.y, -xz.x) * sin(yaw);
}

fn locomotion(gait: vec4f, rest: vec4f, npc: i32, joint: i32) -> mat2x4f {
  let other = textureLoad(mixes, vec2i(${Mix.otherLowerRow / 4}, npc), 0);
  let legs = textureLoad(mixes, vec2i(${Mix.rolled / 4}, npc), 0).zw;
  let sum = sumRows(gait, rest, other, joint);
  if (legs.x == 0.0) { return sum; }
  let twist = readJoint(baked, i32(legs.y) + 1, joint)[0].xy;
  var pivot = sum[1].xz;
  if (i32(twist.y) != joint) { pivot = sumRows(gait, rest, other, i32(twist.y))[1].xz; }
  let yaw = twist.x * legs.x;
  let place = yawed(pivot, legs.x) + yawed(sum[1].xz - pivot, yaw);
  let turn = sum[0] * cos(0.5 * yaw) + sum[0].zwxy * vec4f(1.0, 1.0, -1.0, -1.0) * sin(0.5 * yaw);
  return mat2x4f(turn, vec4f(place.x, sum[1].y, place.y, sum[1].w));
}

fn addLayer(under: mat2x4f, layer: vec2f, joint: i32, spine: vec3f) -> mat2x4f {
  if (layer.y == 0.0 || (layer.y < 0.0 && readJoint(baked, 0, joint)[1].x == 0.0)) { return under; }
  var over = readBetween(layer.x, joint, 1.0);
  if (layer.y < 0.0) { over[1] += vec4f(spine - readBetween(layer.x, i32(uniforms.counts.y), 1.0)[1].xyz, 0.0); }
  let turn = normalize(over[0]) * select(1.0, -1.0, dot(under[0], over[0]) < 0.0);
  return mat2x4f(normalize(mix(under[0], turn, abs(layer.y))), mix(under[1], over[1], abs(layer.y)));
}

fn pose(npc: i32, joint: i32) -> mat2x4f {
  let gait = textureLoad(mixes, vec2i(0, npc), 0);
  let rest = textureLoad(mixes, vec2i(1, npc), 0);
  if (rest.w >= 0.0) { return readJoint(solved, i32(rest.w), joint); }
  var result = locomotion(gait, rest, npc, joint);
  let layers = textureLoad(mixes, vec2i(2, npc), 0);
  if (layers.y != 0.0 || layers.w != 0.0) {
    let spine = locomotion(gait, rest, npc, i32(uniforms.counts.y));
    result = addLayer(result, layers.xy, joint, spine[1].xyz);
    result = addLayer(result, layers.zw, joint, addLayer(spine, layers.xy, i32(uniforms.counts.y), spine[1].xyz)[1].xyz);
  }
  let wheel = readJoint(baked, 0, joint)[0];
  if (wheel.x != 0.0) {
    let travel = textureLoad(mixes, vec2i(3, npc), 0);
    let angle = (0.5 * (travel.x - travel.y * wheel.w) * length(wheel.xyz)) % 6.2831853;
    result[0] = vec4f(normalize(wheel.xyz) * sin(angle), cos(angle));
  }
  return result;
}

fn rotate(turn: vec4f, point: vec3f) -> vec3f {
  return point + 2.0 * cross(turn.xyz, cross(turn.xyz, point) + turn.w * point);
}

fn shade(texel: vec2i) -> vec4f {
  let part = texel.x - 4 * i32(uniforms.counts.x);
  if (part >= 0) {
    let bits = i32(textureLoad(mixes, vec2i(${Mix.colors / 4} + part / 4, texel.y), 0)[part % 4]);
    let srgb = vec3f(vec3i(bits >> 16u, (bits >> 8u) & 255, bits & 255)) / 255.0;
    return vec4f(mix(srgb / 12.92, pow((srgb + 0.055) / 1.055, vec3f(2.4)), step(vec3f(0.04045), srgb)), 1.0);
  }
  let joint = texel.x / 4;
  let column = texel.x % 4;
  let posed = pose(texel.y, joint);
  if (column < 3) { return vec4f(rotate(posed[0], vec3f(vec3i(column) == vec3i(0, 1, 2))) * posed[1].w, 0.0); }
  return vec4f(posed[1].xyz - rotate(posed[0], readJoint(baked, 0, joint)[1].yzw) * posed[1].w, 1.0);
}

@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
  let texel = vec2i(fragmentInputs.position.xy);
  fragmentOutputs.color = vec4f();
  if (texel.y < i32(uniforms.counts.z)) { fragmentOutputs.color = shade(texel); }
}`,
};
