// What a column can hold. Every dialect is of the kind "program"; each of the others is a kind of its own.

/** @typedef {import("./shapes.js").Dialect & { kind: string, help: string }} Language */

export const GRAMMAR = "ebnf";
export const BY_GRAMMAR = "by-grammar";
export const CODE_FORMS = ["pcode", "orders"];

const OTHERS = [
  { name: "pcode", title: "P-code", extension: "pcode", help: "The text is code for a course's machine. Choosing this compiles a PL/0 program" },
  { name: "orders", title: "Orders", extension: "orders", help: "The text is an object file. Choosing this compiles a program" },
  { name: GRAMMAR, title: "Grammar", extension: "ebnf", help: "The text is a grammar, in EBNF or BNF" },
  { name: BY_GRAMMAR, title: "By grammar", extension: "txt", help: "The grammar in the nearest column checks the text's syntax" },
];

/**
 * @param {import("./shapes.js").Catalog} catalog
 * @returns {Language[]}
 */
export function languages({ dialects }) {
  return [
    ...dialects.map((dialect) => ({ ...dialect, kind: "program", help: `The text is a program in ${dialect.title}` })),
    ...OTHERS.map((other) => ({ ...other, kind: other.name, extensions: [] })),
  ];
}
