// The building in 3D, with each element in the colour of its status.

import { reasonsOf, request } from "./api.js";
import { Camera } from "./camera.js";
import { counted, fill, find, make, part } from "./dom.js";
import { Viewer } from "./viewer.js";

/** @import {Workspace} from "./workspace.js" */

/** The same as in the style sheet. @type {Record<string, Colour>} */
const COLOURS = {
  configured: [0.18, 0.66, 0.58, 1],
  unmet: [0.92, 0.3, 0.22, 1],
  skipped: [0.92, 0.66, 0.25, 1],
  untouched: [0.5, 0.57, 0.66, 1],
  selected: [0.2, 0.42, 1, 1],
};
/** @type {Colour} */ const WALL = [0.95, 0.94, 0.91, 1];
/** @type {Colour} */ const FLOOR = [0.78, 0.77, 0.74, 1];
/** @type {Colour} */ const GHOST = [0.56, 0.6, 0.65, 0.085];

/** @param {string} name */
async function meshes(name) {
  const buffer = await (await request(["meshes", name])).arrayBuffer();
  let at = 4 + new DataView(buffer).getUint32(0, true);
  /** @type {{origin: number[], undrawn: number, objects: {global_id: string, class: string, storey: string | null, corners: number}[]}} */
  const head = JSON.parse(new TextDecoder().decode(buffer.slice(4, at)));
  /** @type {Shape[]} */
  const shapes = head.objects.map((object) => {
    const corners = new Float32Array(buffer, at, 3 * object.corners);
    at += corners.byteLength;
    return { id: object.global_id, class: object.class, storey: object.storey, corners };
  });
  return { ...head, shapes };
}

/** From the lowest up, by their middle element. @param {Shape[]} shapes */
function storeysOf(shapes) {
  const levels = [...Map.groupBy(shapes, (shape) => shape.storey)].flatMap(([name, own]) => {
    const heights = own.map(({ corners }) => corners[2]).sort((a, b) => a - b);
    return name ? [{ name, height: heights[heights.length >> 1] }] : [];
  });
  return levels.sort((a, b) => a.height - b.height).map(({ name }) => name);
}

/** @param {Workspace} workspace */
export function mountBuilding(workspace) {
  const viewer = new Viewer(part("building-view"), "The building", new Camera(0.6, 0.45));
  const [storey, seeThrough, caption] = [
    find("storey", HTMLSelectElement),
    find("see-through", HTMLInputElement),
    part("drawing"),
  ];
  /** @type {Shape[]} */ let shapes = [];
  /** @type {ReturnType<typeof meshes> | undefined} */ let model;
  let [edition, fitted] = [0, 0];

  const isShown = (/** @type {Shape} */ shape) => !storey.value || shape.storey === storey.value;
  const statuses = () => new Map(workspace.project.elements.map((element) => [element.global_id, element.status]));

  function paint() {
    const [status, selected] = [statuses(), new Set(workspace.selection)];
    const colours = shapes.map((shape) => {
      const own = status.get(shape.id ?? "");
      if (!isShown(shape)) return null;
      if (own) return COLOURS[selected.has(shape.id ?? "") ? "selected" : own];
      if (seeThrough.checked) return GHOST;
      // They would be a lid on the storey.
      if (storey.value && /^Ifc(Roof|Covering)/.test(shape.class ?? "")) return null;
      return /^Ifc(Slab|Roof|Footing|Stair)/.test(shape.class ?? "") ? FLOOR : WALL;
    });
    viewer.show(
      shapes,
      colours,
      colours.map((it) => (it === COLOURS.selected || it === COLOURS.unmet ? it : null)),
    );
  }

  function frame() {
    // Terrain and site objects can be many times the size of the building.
    const shown = shapes.filter(isShown);
    const built = shown.filter((shape) =>
      /^Ifc(Wall|CurtainWall|Roof|Door|Window|Column|Beam)/.test(shape.class ?? ""),
    );
    viewer.camera.fit(built.length ? built : shown);
    paint();
  }

  async function load() {
    const { project } = workspace;
    if (!workspace.model) return;
    if (edition !== workspace.edition)
      [edition, model, caption.textContent] = [workspace.edition, meshes("model"), "Drawing the building…"];
    const hasProducts = project.elements.some((element) => element.status === "configured");
    const [whole, products] = await Promise.all([model, hasProducts ? meshes("products") : undefined]);
    if (project !== workspace.project || !whole) return;
    for (const { corners } of products?.shapes ?? []) {
      for (let at = 0; at < corners.length; at++)
        corners[at] += Number(products?.origin[at % 3]) - whole.origin[at % 3];
    }
    const replaced = new Set(products?.shapes.map((shape) => shape.id));
    shapes = [...whole.shapes.filter((shape) => !replaced.has(shape.id)), ...(products?.shapes ?? [])];
    const undrawn = whole.undrawn + (products?.undrawn ?? 0);
    caption.textContent = undrawn
      ? `${counted(undrawn, "element")} could not be drawn.`
      : shapes.length
        ? ""
        : "This model has no shapes.";
    if (fitted === edition) return paint();
    fitted = edition;
    fill(
      storey,
      make("option", { value: "" }, "All storeys"),
      ...storeysOf(shapes).map((value) => make("option", { value }, value)),
    );
    storey.dispatchEvent(new Event("change"));
  }

  viewer.onpick = (shape, event) => {
    const [id, adds] = [shape?.id ?? "", event.ctrlKey || event.metaKey || event.shiftKey];
    if (statuses().has(id)) workspace.select((now) => (adds ? toggled(now, id) : [id]));
  };
  storey.addEventListener("change", frame);
  seeThrough.onchange = paint;
  workspace.addEventListener("place", () => workspace.tab === "building" && paint());
  workspace.addEventListener("project", () =>
    load().catch((error) => (caption.textContent = reasonsOf(error).join(" "))),
  );
}

/** @type {(ids: string[], id: string) => string[]} */
export const toggled = (ids, id) => (ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id]);
