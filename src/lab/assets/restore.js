// From what was stored, or came in a link, to a bench that has all its settings.

import { languages } from "./languages.js";
import { normalizeLineEnds } from "./roundtrip.js";
import { OWN_MACHINE, PROFILES } from "./settings.js";

/** @typedef {import("./shapes.js").Bench} Bench */
/** @typedef {import("./shapes.js").Settings} Settings */

export const MOST_COLUMNS = 3;
const FIRST_EXAMPLE = "gcd";

/**
 * The first example stands in for whatever is lacking, or is not of its type.
 * @param {import("./shapes.js").Catalog} catalog
 * @param {Partial<Bench>} stored
 * @returns {Bench}
 */
export function restore(catalog, stored) {
  const { dialects, examples, help } = catalog;
  const columns = Array.from({ length: MOST_COLUMNS }, (_, index) => {
    const [dialect, example, own] = [dialects[index % dialects.length].name, examples[FIRST_EXAMPLE], stored.columns?.[index]];
    /** @type {Settings} */
    const fresh = {
      ...{ source: example?.sources[dialect] ?? "", encoding: "", file: null, input: example?.input ?? "", name: FIRST_EXAMPLE },
      ...{ dialect, profile: "default", switches: {}, savedSwitches: {}, recovery: "fsys", scheme: "wirth" },
      ...{ machine: Object.keys(help.machine)[0], description: "", tab: "output", breakpoints: [], isLinked: !stored.columns },
    };
    return restoreColumn(catalog, fresh, own);
  });
  const { count, theme } = overlaid({ count: MOST_COLUMNS, theme: "light dark" }, stored);
  return { count: [1, 2].includes(count) ? count : MOST_COLUMNS, theme, columns };
}

/**
 * Takes from `defaults` each setting that is missing or invalid in `stored`.
 * @param {import("./shapes.js").Catalog} catalog
 * @param {Settings} defaults
 * @param {Partial<Settings> | undefined} stored
 * @returns {Settings}
 */
export function restoreColumn(catalog, defaults, stored) {
  const { help, encodings } = catalog;
  const settings = overlaid(defaults, stored);
  /** @type {(values: string[], name: "dialect" | "profile" | "recovery" | "scheme" | "machine" | "encoding") => string} */
  const restoreChoice = (values, name) => (values.includes(settings[name]) ? settings[name] : defaults[name]);
  return {
    ...settings,
    source: normalizeLineEnds(settings.source),
    encoding: restoreChoice(Object.keys(encodings), "encoding"),
    file: restoreFile(catalog, stored?.file),
    dialect: restoreChoice(languages(catalog).map(({ name }) => name), "dialect"),
    profile: restoreChoice(Object.keys(PROFILES), "profile"),
    recovery: restoreChoice(Object.keys(help.recovery), "recovery"),
    scheme: restoreChoice(Object.keys(help.scheme), "scheme"),
    machine: restoreChoice([...Object.keys(help.machine), OWN_MACHINE], "machine"),
    switches: restoreSwitches(settings.switches),
    savedSwitches: Object.fromEntries(Object.entries(settings.savedSwitches).map(([key, saved]) => [key, restoreSwitches(saved)])),
    breakpoints: settings.breakpoints.filter((line) => Number.isSafeInteger(line) && line > 0),
  };
}

/**
 * @param {import("./shapes.js").Catalog} catalog
 * @param {Settings["file"] | undefined} stored
 */
function restoreFile({ encodings }, stored) {
  const file = overlaid({ name: "", encoding: "", base64: "" }, stored ?? {});
  const isBase64 = file.base64.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(file.base64);
  return file.name && Object.hasOwn(encodings, file.encoding) && isBase64 ? file : null;
}

/**
 * @param {object | null} stored
 * @returns {Record<string, boolean>}
 */
function restoreSwitches(stored) {
  return Object.fromEntries(Object.entries(stored ?? {}).filter(([, isOn]) => typeof isOn === "boolean"));
}

/**
 * @template {object} Shape
 * @param {Shape} fresh
 * @param {object | undefined} given
 * @returns {Shape}
 */
function overlaid(fresh, given) {
  const isLike = (/** @type {[string, unknown]} */ [key, value]) =>
    Object.hasOwn(fresh, key) && value?.constructor === Reflect.get(fresh, key)?.constructor;
  return { ...fresh, ...Object.fromEntries(Object.entries(given ?? {}).filter(isLike)) };
}
