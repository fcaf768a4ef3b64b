// A camera that circles a point, with z up.

const FIELD_OF_VIEW = 0.55;

/** @type {(a: number[], b: number[]) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export class Camera {
  target = [0, 0, 0];
  /** Of what it was last fitted to. */
  radius = 1;
  zoom = 1;

  /**
   * @param {number} turn
   * @param {number} tilt
   */
  constructor(turn, tilt) {
    this.turn = turn;
    this.tilt = tilt;
  }

  /** @param {Shape[]} shapes */
  fit(shapes) {
    const [low, high] = [Array(3).fill(Infinity), Array(3).fill(-Infinity)];
    for (const { corners } of shapes) {
      for (let at = 0; at < corners.length; at++) {
        low[at % 3] = Math.min(low[at % 3], corners[at]);
        high[at % 3] = Math.max(high[at % 3], corners[at]);
      }
    }
    if (low[0] > high[0]) return;
    this.target = low.map((end, axis) => (end + high[axis]) / 2);
    [this.radius, this.zoom] = [Math.hypot(...low.map((end, axis) => high[axis] - end)) / 2 || 1, 1];
  }

  /** Right, up and backward. */
  get axes() {
    const [sin, cos, rise, level] = [
      Math.sin(this.turn),
      Math.cos(this.turn),
      Math.sin(this.tilt),
      Math.cos(this.tilt),
    ];
    return [
      [cos, sin, 0],
      [-sin * rise, cos * rise, level],
      [sin * level, -cos * level, rise],
    ];
  }

  /** By shares of the view's height. @type {(right: number, down: number) => void} */
  orbit = (right, down) => {
    this.turn -= 3 * right;
    this.tilt = Math.min(Math.max(this.tilt + 3 * down, -1.5), 1.55);
  };

  /** @type {(right: number, down: number) => void} */
  pan = (right, down) => {
    const [[across, up], reach] = [this.axes, (2 * this.radius) / this.zoom];
    this.target = this.target.map((at, axis) => at + reach * (down * up[axis] - right * across[axis]));
  };

  /** @param {number} factor */
  magnify(factor) {
    this.zoom = Math.min(Math.max(this.zoom * factor, 0.2), 200);
  }

  /**
   * From the model to clip space, by columns.
   * @param {number} aspect
   */
  matrix(aspect) {
    const focus = 1 / Math.tan(FIELD_OF_VIEW / 2);
    const distance = (1.05 * this.radius * focus) / this.zoom / Math.min(aspect, 1);
    const [near, far] = [distance / 50, distance + 20 * this.radius];
    const [x, y, z] = this.axes.map((axis, at) => [...axis, -dot(axis, this.target) - (at === 2 ? distance : 0)]);
    const depth = (/** @type {number} */ column) =>
      (z[column] * (far + near) + (column === 3 ? 2 * far * near : 0)) / (near - far);
    return [0, 1, 2, 3].flatMap((column) => [
      (x[column] * focus) / aspect,
      y[column] * focus,
      depth(column),
      -z[column],
    ]);
  }
}
