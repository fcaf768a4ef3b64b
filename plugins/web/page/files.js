// Files in and out.

import { request } from "./api.js";
import { button, fill, find, make, part, save } from "./dom.js";

/** @import {Workspace} from "./workspace.js" */

/** @param {Workspace} workspace */
export function mountFiles(workspace) {
  const chooser = find("chooser", HTMLInputElement);
  /** @param {FileList | null | undefined} files */
  const upload = (files) =>
    files?.length && workspace.changeFiles([...files].map((content) => ({ name: content.name, content })));
  part("open").onclick = () => chooser.click();
  part("start-over").onclick = async () => {
    if (!confirm("Discard your files and choices, and begin anew?")) return;
    await workspace.act(() => request([], { method: "DELETE" }));
    location.replace(location.pathname);
  };
  chooser.onchange = () => {
    upload(chooser.files);
    chooser.value = "";
  };
  document.ondragover = (event) => {
    event.preventDefault();
    document.body.classList.add("dropping");
  };
  document.ondragleave = () => document.body.classList.remove("dropping");
  document.ondrop = (event) => {
    event.preventDefault();
    document.body.classList.remove("dropping");
    upload(event.dataTransfer?.files);
  };

  for (const offer of part("downloads").querySelectorAll("button")) {
    const { kind = "", ending } = offer.dataset;
    offer.onclick = () =>
      workspace.act(async () =>
        save(await (await request(["downloads", kind])).blob(), `${workspace.model?.replace(/\.\w+$/, "")}${ending}`),
      );
  }

  workspace.addEventListener("project", () => {
    const closable = !workspace.project.saved_as;
    const chips = workspace.project.files.map(({ name, kind, faults }) => {
      const close = Object.assign(
        button("×", () => workspace.changeFiles([{ name }]), "link"),
        { ariaLabel: `Close ${name}` },
      );
      return make(
        "span",
        { className: faults.length ? "chip faulty" : "chip" },
        make("small", {}, kind),
        name,
        closable && close,
      );
    });
    const { saved_as: file } = workspace.project;
    const saved = file && make("span", { className: "chip" }, make("small", {}, "saved in"), file);
    fill(part("files"), saved, ...chips);
    // The files of a project file are those that it names.
    for (const name of ["open", "start-over"]) part(name).hidden = Boolean(file);
  });
}
