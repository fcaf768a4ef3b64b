// Requests to the server, for this browser's project.

export class Refusal extends Error {
  /**
   * @param {string[]} reasons
   * @param {number} status
   */
  constructor(reasons, status = 0) {
    super(reasons.join("\n"));
    this.reasons = reasons;
    this.status = status;
  }
}

/** @param {unknown} error */
export const reasonsOf = (error) => (error instanceof Refusal ? error.reasons : [String(error)]);

let project = "";

/**
 * @param {string} path
 * @param {RequestInit} options
 */
async function send(path, options) {
  const token = localStorage.getItem("token");
  const headers = token ? { authorization: `Bearer ${token}` } : undefined;
  const response = await fetch(`api/projects${path}`, { ...options, headers }).catch(() => {
    throw new Refusal(["The server does not answer. Is mortise serve still running?"]);
  });
  if (response.ok) return response;
  const body = await response.json().catch(() => ({ reasons: [`The server answered ${response.status}.`] }));
  throw new Refusal(body.reasons, response.status);
}

/** @type {(path: string[], options?: RequestInit) => Promise<Response>} */
export const request = (path, options = {}) =>
  send(`/${[project, ...path].map(encodeURIComponent).join("/")}`, options);

/** @type {(path: string[], options?: RequestInit) => Promise<any>} */
export const json = async (path, options) => (await request(path, options)).json();

/** @type {(question: string, body: object, signal?: AbortSignal) => Promise<any>} */
export const ask = (question, body, signal) =>
  json(["family", question], { method: "POST", body: JSON.stringify(body), signal });

/**
 * The project of the last visit if the server still has it, or else a new one.
 * @returns {Promise<Project>}
 */
export async function openProject() {
  project = localStorage.getItem("project") ?? "";
  try {
    if (project) return await json([]);
  } catch (error) {
    if (!(error instanceof Refusal && error.status === 404)) throw error;
  }
  const created = await (await send("", { method: "POST" })).json();
  project = created.id;
  localStorage.setItem("project", project);
  return created;
}
