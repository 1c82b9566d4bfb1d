// A camera is the record's: eye, target, up, height_mm, aspect and perspective. Each move gives a new one.

const add = (a, b, share = 1) => a.map((value, axis) => value + b[axis] * share);
const scale = (a, factor) => a.map((value) => value * factor);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const unit = (a) => scale(a, 1 / (Math.hypot(...a) || 1));
const mix = (a, b, share) => add(a, add(b, a, -1), share);
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

function turned(vector, axis, angle) {
  const level = add(scale(vector, Math.cos(angle)), cross(axis, vector), Math.sin(angle));
  return add(level, axis, dot(axis, vector) * (1 - Math.cos(angle)));
}

function axesOf(camera) {
  const sight = add(camera.eye, camera.target, -1);
  const back = unit(sight);
  const right = unit(cross(camera.up, back));
  return { right, up: cross(back, right), back, distance: Math.hypot(...sight) };
}

/** A camera applied to a canvas, whose size is in CSS pixels. */
class Lens {
  constructor(camera, width, height, scene) {
    Object.assign(this, axesOf(camera), { camera, width, height });
    const middle = this.depth(scene.centre);
    const reach = scene.radius * 1.05 + 0.01;
    this.near = camera.perspective ? Math.max(middle - reach, this.distance / 100) : middle - reach;
    this.far = Math.max(middle + reach, this.near + reach);
    this.pixelAtTarget = (camera.height_mm * Math.max(1, (camera.aspect * height) / width)) / height;
  }

  depth(point) {
    return dot(add(this.camera.eye, point, -1), this.back);
  }

  pixelSize(depth) {
    return this.pixelAtTarget * (this.camera.perspective ? depth / this.distance : 1);
  }

  /** Null for a point outside the canvas. */
  project(point) {
    const [offset, depth] = [add(point, this.camera.eye, -1), this.depth(point)];
    const x = this.width / 2 + dot(offset, this.right) / this.pixelSize(depth);
    const y = this.height / 2 - dot(offset, this.up) / this.pixelSize(depth);
    return depth >= this.near && x >= 0 && y >= 0 && x < this.width && y < this.height ? { x, y, depth } : null;
  }

  unproject(x, y, depth = this.distance) {
    const size = this.pixelSize(depth);
    const ahead = add(this.camera.eye, this.back, -depth);
    return add(add(ahead, this.right, (x - this.width / 2) * size), this.up, (this.height / 2 - y) * size);
  }

  viewFromWorld() {
    const rows = [this.right, this.up, this.back];
    const columns = [0, 1, 2].flatMap((axis) => [...rows.map((row) => row[axis]), 0]);
    return [...columns, ...rows.map((row) => -dot(row, this.camera.eye)), 1];
  }

  clipFromView() {
    const { near, far } = this;
    const [x, y] = [this.width, this.height].map((side) => 2 / (side * this.pixelSize(1)));
    const depth = this.camera.perspective
      ? [0, 0, (far + near) / (near - far), -1, 0, 0, (2 * far * near) / (near - far), 0]
      : [0, 0, 2 / (near - far), 0, 0, 0, (far + near) / (near - far), 1];
    return [x, 0, 0, 0, 0, y, 0, 0, ...depth];
  }
}

/** Like a turntable: the machine stays upright, and stops at the poles. */
function orbit(camera, sky, rightwards, downwards) {
  const { right, back, distance } = axesOf(camera);
  const level = Math.hypot(...cross(sky, back)) < 1e-6 ? right : unit(cross(sky, back));
  const elevation = Math.asin(clamp(dot(back, sky), -1, 1));
  const rise = clamp(elevation + downwards, -Math.PI / 2, Math.PI / 2) - elevation;
  const turn = (vector) => turned(turned(vector, level, -rise), sky, -rightwards);
  return { ...camera, eye: add(camera.target, turn(back), distance), up: turn(cross(back, level)) };
}

function pan(lens, x, y) {
  const shift = add(scale(lens.right, -x * lens.pixelAtTarget), lens.up, y * lens.pixelAtTarget);
  return { ...lens.camera, eye: add(lens.camera.eye, shift), target: add(lens.camera.target, shift) };
}

function zoom(camera, towards, factor) {
  const [eye, target] = [camera.eye, camera.target].map((point) => mix(towards, point, factor));
  return { ...camera, eye, target, height_mm: camera.height_mm * factor };
}

function between(from, to, share) {
  const [a, b] = [from, to].map(axesOf);
  const grown = (start, end) => start * (end / start) ** share;
  const axis = Math.hypot(...cross(a.back, b.back)) < 1e-6 ? a.up : unit(cross(a.back, b.back));
  const angle = Math.acos(clamp(dot(a.back, b.back), -1, 1));
  const target = mix(from.target, to.target, share);
  return {
    ...to,
    target,
    eye: add(target, turned(a.back, axis, angle * share), grown(a.distance, b.distance)),
    up: mix(a.up, b.up, share),
    height_mm: grown(from.height_mm, to.height_mm),
    aspect: grown(from.aspect, to.aspect),
  };
}

