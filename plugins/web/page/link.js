// The place in the address. It names no project, so a link can be passed on.

/** Moves a token out of the address, where it would be copied with every link. */
export function takeToken() {
  const query = new URLSearchParams(location.hash.slice(1));
  const token = query.get("token");
  if (!token) return;
  localStorage.setItem("token", token);
  query.delete("token");
  history.replaceState(null, "", `#${query}`);
}

/** @param {Place} place */
export function linkTo({ tab, family, selection, choices }) {
  const query = new URLSearchParams({ tab });
  if (family) query.set("family", family);
  selection.forEach((id) => query.append("element", id));
  if (choices.length) query.set("choices", JSON.stringify(choices));
  return `${location.origin}${location.pathname}#${query}`;
}

/** @returns {Place} */
export function linkedPlace() {
  const query = new URLSearchParams(location.hash.slice(1));
  const place = { tab: query.get("tab") ?? "", family: query.get("family"), selection: query.getAll("element") };
  try {
    return { ...place, choices: JSON.parse(query.get("choices") ?? "[]") };
  } catch {
    throw new Error("The choices in this link are cut off or damaged.");
  }
}
