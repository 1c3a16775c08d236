// A column's settings: the row of choices, and folded away under it their help and the extensions.

import { find, make, patch, prose } from "./dom.js";

/** @typedef {import("./shapes.js").Settings} Settings */
/** @typedef {import("./languages.js").Language} Language */

const CHOICES = /** @type {const} */ (["dialect", "profile", "recovery", "scheme", "machine"]);
const TEXTS = /** @type {const} */ (["input", "description"]);
export const OWN_MACHINE = "own";

export const PROFILES = {
  default: "What people write today, with the course's extensions",
  plain: "The author's language in today's spellings, as with `--without all`",
  loose: "Every extension, also the loose spellings, as with `--with all`",
  classic: "The original compiler, with its quirks and its follow-on errors",
};

export class SettingsForm {
  /**
   * @param {HTMLElement} root The column.
   * @param {import("./shapes.js").Catalog} catalog
   * @param {Language[]} languages
   * @param {Settings} settings
   * @param {(changes: Partial<Settings>) => void} change
   */
  constructor(root, { help }, languages, settings, change) {
    this.root = root;
    this.settings = settings;
    /** For each setting, the sentence for each of its values. @type {Record<string, Record<string, string>>} */
    this.help = {
      ...help,
      dialect: Object.fromEntries(languages.map(({ name, help }) => [name, help])),
      profile: PROFILES,
      machine: { ...help.machine, [OWN_MACHINE]: "The machine that you describe here" },
    };
    this.more = find(root, ".more", HTMLElement);
    this.linked = find(root, "[name=isLinked]", HTMLInputElement);
    /** The settings as they were last drawn. */
    this.drawn = "";

    for (const name of CHOICES) {
      const title = (/** @type {string} */ value) => (name === "dialect" && languages.find((own) => own.name === value)?.title) || value;
      this.field(name).append(...Object.keys(this.help[name]).map((value) => new Option(title(value), value)));
      this.field(name).addEventListener("input", () => {
        const value = this.field(name).value;
        if (name === "machine" && value === OWN_MACHINE) this.unfold(true);
        change({ [name]: value });
      });
    }
    for (const name of TEXTS) this.field(name).addEventListener("input", () => change({ [name]: this.field(name).value }));
    this.linked.addEventListener("input", () => change({ isLinked: this.linked.checked }));
    find(root, "fieldset", HTMLElement).addEventListener("input", ({ target }) => {
      if (target instanceof HTMLInputElement) change({ switches: { ...settings.switches, [target.value]: target.checked } });
    });
    find(root, "[name=more]", HTMLElement).addEventListener("click", () => this.unfold(this.more.hidden));
  }

  /** @param {string} name */
  field(name) {
    return /** @type {HTMLSelectElement | HTMLTextAreaElement} */ (find(this.root, `[name=${name}]`, HTMLElement));
  }

  /** @param {boolean} isOpen */
  unfold(isOpen) {
    this.more.hidden = !isOpen;
    find(this.root, "[name=more]", HTMLElement).ariaExpanded = String(isOpen);
  }

  /** @param {Language} language */
  show({ kind, extensions }) {
    const { settings } = this;
    for (const name of [...CHOICES, ...TEXTS].filter((name) => this.field(name).value !== settings[name])) {
      this.field(name).value = settings[name];
    }
    const drawn = JSON.stringify([CHOICES.map((name) => settings[name]), settings.switches, settings.isLinked]);
    if (drawn === this.drawn) return;
    this.drawn = drawn;
    for (const part of this.root.querySelectorAll("[data-for]")) {
      part.toggleAttribute("hidden", !part.getAttribute("data-for")?.split(" ").includes(kind));
    }
    find(this.more, ".description", HTMLElement).hidden = kind !== "pcode" || settings.machine !== OWN_MACHINE;
    this.linked.checked = settings.isLinked;
    this.showHelp();
    this.showExtensions(settings.profile === "classic" ? [] : extensions);
  }

  showHelp() {
    const entries = CHOICES.flatMap((name) => {
      const [field, sentence = ""] = [this.field(name), this.help[name][this.settings[name]]];
      const label = field.closest("label");
      field.title = sentence.replaceAll("`", "");
      return label?.hidden ? [] : [make("dt", "", label?.firstChild?.textContent ?? ""), make("dd", "", ...prose(sentence))];
    });
    find(this.more, "dl", HTMLElement).replaceChildren(...entries);
  }

  /** @param {import("./shapes.js").Extension[]} extensions */
  showExtensions(extensions) {
    const [{ switches, profile }, list] = [this.settings, find(this.more, "fieldset div", HTMLElement)];
    patch(list, extensions, ({ name, summary }) => {
      const box = Object.assign(make("input", ""), { type: "checkbox", value: name });
      return make("label", "", box, make("b", "", name), make("span", "", ...prose(summary)));
    });
    const isOn = (/** @type {import("./shapes.js").Extension} */ { name, on }) => switches[name] ?? on[profile] ?? false;
    list.querySelectorAll("input").forEach((box, index) => (box.checked = isOn(extensions[index])));
    const isSwitched = extensions.some((extension) => isOn(extension) !== (extension.on[profile] ?? false));
    find(this.root, "[name=more]", HTMLElement).classList.toggle("switched", isSwitched);
  }
}
