// A 3D view that follows the mouse, fingers and keys.

import { fill, make } from "./dom.js";
import { Scene } from "./scene.js";

/** @import {Camera} from "./camera.js" */

const ARROWS = new Map([
  ["ArrowLeft", [-1, 0]],
  ["ArrowRight", [1, 0]],
  ["ArrowUp", [0, -1]],
  ["ArrowDown", [0, 1]],
]);
const ZOOMS = new Map([
  ["+", 1.2],
  ["=", 1.2],
  ["-", 1 / 1.2],
]);
/** A pointer that moves further, in pixels, drags and does not click. */
const CLICK_SLACK = 5;

export class Viewer {
  /** @type {(shape: Shape | undefined, event: PointerEvent) => void} */ onpick = () => {};
  /** @type {Shape[]} */ #shapes = [];
  /** @type {(Colour | null)[]} */ #colours = [];
  /** @type {(Colour | null)[]} */ #glowing = [];
  /** Made when there is first something to see. @type {Scene | null | undefined} */ #scene;
  #isDue = false;

  /**
   * @param {HTMLElement} holder
   * @param {string} subject
   * @param {Camera} camera
   */
  constructor(holder, subject, camera) {
    const ariaLabel = `${subject} in 3D. Arrow keys turn it, with Shift they move it, and plus and minus zoom.`;
    this.camera = camera;
    this.canvas = make("canvas", { tabIndex: 0, role: "img", ariaLabel });
    fill(holder, this.canvas);
    new ResizeObserver(() => this.#redraw()).observe(this.canvas);
    this.canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
    this.canvas.addEventListener("webglcontextrestored", () => {
      this.#scene = undefined;
      this.#redraw();
    });
    this.#followPointers();
    this.#followKeys();
  }

  /**
   * @param {Shape[]} shapes
   * @param {(Colour | null)[]} colours
   * @param {(Colour | null)[]} glowing The colours of those that show through all others.
   */
  show(shapes, colours, glowing = []) {
    [this.#shapes, this.#colours, this.#glowing] = [shapes, colours, glowing];
    this.#redraw();
  }

  get #matrix() {
    return this.camera.matrix(this.canvas.width / this.canvas.height);
  }

  #redraw() {
    if (this.#isDue) return;
    this.#isDue = true;
    requestAnimationFrame(() => {
      const { canvas } = this;
      this.#isDue = false;
      if (!canvas.clientWidth || !canvas.clientHeight) return;
      const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) =>
        Math.round(side * devicePixelRatio),
      );
      if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
      if (this.#scene === undefined) {
        const gl = canvas.getContext("webgl2");
        this.#scene = gl && new Scene(gl);
      }
      if (!this.#scene)
        return canvas.replaceWith(
          make("p", { className: "hint" }, "The 3D view needs WebGL 2, which this browser does not offer."),
        );
      if (this.#scene.shapes !== this.#shapes) this.#scene.load(this.#shapes);
      this.#scene.draw(this.#matrix, this.#colours);
      this.#scene.glow(this.#glowing);
    });
  }

  #followPointers() {
    const { canvas, camera } = this;
    /** @type {Map<number, PointerEvent>} */
    const pointers = new Map();
    let travelled = 0;
    canvas.oncontextmenu = (event) => event.preventDefault();
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, event);
      travelled = pointers.size > 1 ? Infinity : 0;
    };
    canvas.onpointermove = (event) => {
      const last = pointers.get(event.pointerId);
      if (!last) return;
      const other = [...pointers.values()].find((it) => it !== last);
      const [right, down] = [event.x - last.x, event.y - last.y];
      const scale = canvas.clientHeight * pointers.size;
      pointers.set(event.pointerId, event);
      travelled += Math.hypot(right, down);
      if (other)
        camera.magnify(
          Math.hypot(event.x - other.x, event.y - other.y) / (Math.hypot(last.x - other.x, last.y - other.y) || 1),
        );
      (other || event.shiftKey || event.buttons > 1 ? camera.pan : camera.orbit)(right / scale, down / scale);
      this.#redraw();
    };
    canvas.onpointercancel = (event) => pointers.delete(event.pointerId);
    canvas.onpointerup = (event) => {
      if (!pointers.delete(event.pointerId) || travelled > CLICK_SLACK || event.button !== 0) return;
      const [x, y] = [event.offsetX, event.offsetY].map((at) => Math.round(at * devicePixelRatio));
      this.onpick(this.#scene?.shapeAt(this.#matrix, this.#colours, x, y), event);
    };
    canvas.onwheel = (event) => {
      event.preventDefault();
      camera.magnify(Math.exp(-event.deltaY / (event.deltaMode ? 20 : 700)));
      this.#redraw();
    };
  }

  #followKeys() {
    this.canvas.onkeydown = (event) => {
      const [arrow, zoom] = [ARROWS.get(event.key), ZOOMS.get(event.key)];
      if ((!arrow && !zoom) || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      if (arrow) (event.shiftKey ? this.camera.pan : this.camera.orbit)(arrow[0] / 20, arrow[1] / 20);
      this.camera.magnify(zoom ?? 1);
      this.#redraw();
    };
  }
}
