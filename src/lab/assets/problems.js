// The verdict on a column's text, and the list of its problems.

import { button, counted, make, patch, prose } from "./dom.js";

/** @typedef {import("./shapes.js").Checked} Checked */
/** @typedef {import("./shapes.js").Repair} Repair */
/** @typedef {import("./shapes.js").Span} Span */

/**
 * @param {Checked} checked
 * @returns {[text: string, kind: string]}
 */
export function verdict({ errors, skipped_tokens, diagnostics, summary }) {
  const warnings = diagnostics.filter((found) => found.severity === "warning").length;
  if (summary) return errors > 0 ? [`✗ ${summary}`, "wrong"] : ["✓ LL(1)", ""];
  if (errors > 0) return [`✗ ${counted(errors, "error")}${skipped_tokens > 0 ? `, ${skipped_tokens} skipped` : ""}`, "wrong"];
  return warnings > 0 ? [`⚠ ${counted(warnings, "warning")}`, "warned"] : ["✓ No errors", ""];
}

/**
 * @param {HTMLElement} list
 * @param {Pick<Checked, "diagnostics" | "incidents" | "repairs">} checked
 * @param {string[]} remarks They concern no place, and come first.
 * @param {{ select: (span: Span) => void, apply: (repair: Repair) => void }} on
 */
export function showProblems(list, { diagnostics, incidents, repairs }, remarks, on) {
  const reports = diagnostics.map((found) => {
    const isSame = (/** @type {Span & { code: number }} */ other) =>
      other.line === found.line && other.column === found.column && other.code === found.code;
    return { ...found, incident: incidents.find(isSame) };
  });
  const place = (/** @type {Span} */ span) =>
    Object.assign(button(`${span.line}:${span.column}`, () => on.select(span)), { className: "place" });
  patch(list, [...remarks, ...[...reports, ...repairs].sort((first, second) => first.line - second.line)], (item) => {
    if (typeof item === "string") return make("li", "hint", ...prose(item));
    if ("replacement" in item) {
      return make("li", "", place(item), ...prose(` Repair: ${item.description} `), button("Apply", () => on.apply(item)));
    }
    const title = `${item.severity} ${item.code}`;
    const text = withoutFlags(` ${item.message}${item.help ? ` (${item.help})` : ""} `);
    return make("li", item.severity, place(item), " ", make("b", "", title), ...prose(text), item.incident ? followSet(item.incident) : "");
  });
}

/**
 * The messages are the command line's, and the bench has settings for its flags.
 * @param {string} message
 */
function withoutFlags(message) {
  return message.replace(/`--with ([^`]+)`/, "the box `$1` under More").replace("(--machine ", "(the machine ");
}

/** @param {import("./shapes.js").Incident} incident */
function followSet({ rules, expected, fsys }) {
  const list = make("dl", "");
  const add = (/** @type {string} */ term, /** @type {string} */ text) =>
    list.append(make("dt", "", term), make("dd", "", text));
  add("rules", rules.slice(-12).join(" › "));
  if (expected.length > 0) add("expected", expected.join(" "));
  for (const rule of new Set(fsys.map((entry) => entry.added_by))) {
    add(`from ${rule}`, fsys.filter((entry) => entry.added_by === rule).map((entry) => entry.symbol).join(" "));
  }
  return make("details", "", make("summary", "", "fsys"), list);
}
