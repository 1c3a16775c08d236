// Detects changes that discard a column's text, input or machine description, and archives the old value under Recent.
// The undo history does not survive a reload.

import { losesMuch } from "./history.js";

/** @typedef {import("./shapes.js").Settings} Settings */

export const TEXT_FIELDS = /** @type {const} */ (["source", "input", "description"]);
/** @typedef {(typeof TEXT_FIELDS)[number]} TextField */

export class LossDetector {
  /**
   * @param {Settings} settings The column's live settings.
   * @param {(settings: Settings, field: TextField) => void} archive
   */
  constructor(settings, archive) {
    this.settings = settings;
    this.archive = archive;
    /** For each field, the settings before it last began to shrink. */
    this.baselines = { source: { ...settings }, input: { ...settings }, description: { ...settings } };
    /** The last text that had no errors, and in which dialect. */
    this.lastValid = { source: "", dialect: "" };
  }

  /**
   * A valid text is archived under the dialect that accepted it, as the user may already have selected the next text's.
   * @param {TextField} field
   * @param {Settings} [snapshot]
   */
  archiveField(field, snapshot = this.settings) {
    this.archive(snapshot.source === this.lastValid.source ? { ...snapshot, ...this.lastValid } : snapshot, field);
  }

  /**
   * Archives each field that loses much of its text in `next`, at once or key by key.
   * @param {Settings} next
   */
  archiveLosses(next) {
    for (const field of TEXT_FIELDS) {
      const [baseline, oldValue, newValue] = [this.baselines[field], this.settings[field], next[field]];
      if (losesMuch(baseline[field], newValue)) this.archiveField(field, baseline);
      if (newValue.length >= oldValue.length || losesMuch(oldValue, newValue)) this.baselines[field] = next;
    }
  }
}
