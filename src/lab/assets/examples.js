// The picker of examples.

/** @typedef {import("./shapes.js").Catalog} Catalog */
/** @typedef {import("./shapes.js").Settings} Settings */

/**
 * @param {HTMLSelectElement} picker
 * @param {Catalog} catalog
 */
export function listExamples(picker, { examples, benches }) {
  /** @type {Map<string, HTMLOptGroupElement>} */
  const groups = new Map();
  for (const path of [...Object.keys(examples), ...Object.keys(benches)]) {
    const [name, label = "programs"] = path.split("/").reverse();
    const group = groups.get(label) ?? Object.assign(picker.appendChild(document.createElement("optgroup")), { label });
    groups.set(label, group);
    group.append(new Option(name, path));
  }
}

/**
 * What an example puts into the columns. A program that exists in several dialects takes a column for each.
 * @param {Catalog} catalog
 * @param {string} path
 * @param {Settings[]} shown
 * @returns {Partial<Settings>[]}
 */
export function columnsOf({ dialects, examples, benches }, path, shown) {
  if (path in benches) return benches[path].map((column) => (column.dialect === "pcode" ? { ...column, machine: "textbook" } : column));
  const { sources, input } = examples[path];
  const available = dialects.map(({ name }) => name).filter((name) => name in sources);
  return shown.map((settings, index) => {
    const keepsDialect = shown.length < available.length && settings.dialect in sources;
    const dialect = keepsDialect ? settings.dialect : available[index % available.length];
    return { source: sources[dialect], input, dialect, name: path.replace(/.*\//, ""), isLinked: available.length > 1 };
  });
}
