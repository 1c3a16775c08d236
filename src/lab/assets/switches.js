// Extension switches apply to one dialect in one profile, so a column has a set of them for each such pair.

/** @typedef {import("./shapes.js").Settings} Settings */

/**
 * If `changes` selects another dialect or profile, returns the changes that save the current switches and restore that pair's.
 * @param {Settings} settings
 * @param {Partial<Settings>} changes
 * @returns {Partial<Settings>}
 */
export function swapSwitches(settings, changes) {
  const [oldKey, newKey] = [settings, { ...settings, ...changes }].map(({ dialect, profile }) => `${dialect}/${profile}`);
  if (oldKey === newKey) return {};
  const { [newKey]: switches = {}, ...savedSwitches } = settings.savedSwitches;
  if (Object.keys(settings.switches).length > 0) savedSwitches[oldKey] = settings.switches;
  return { switches, savedSwitches };
}
