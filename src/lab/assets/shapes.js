// The shapes of what the server answers, and of what the browser keeps.

/**
 * @typedef {{ name: string, summary: string, on: Record<string, boolean> }} Extension
 * @typedef {{ name: string, title: string, extension: string, extensions: Extension[] }} Dialect
 * @typedef {{ input: string, sources: Record<string, string> }} Example
 * @typedef {{ dialects: Dialect[], help: Record<string, Record<string, string>>, examples: Record<string, Example>,
 *   benches: Record<string, Partial<Settings>[]>, encodings: Record<string, (string | null)[] | null> }} Catalog
 *
 * @typedef {{ name: string, encoding: string, base64: string }} OpenedFile Its bytes, and the encoding that they were read in.
 * @typedef {{ source: string, encoding: string, input: string, name: string, dialect: string, profile: string,
 *   switches: Record<string, boolean>, recovery: string, scheme: string, machine: string, description: string, tab: string,
 *   breakpoints: number[], isLinked: boolean, savedSwitches: Record<string, Record<string, boolean>>, file: OpenedFile | null }} Settings
 * @typedef {{ count: number, theme: string, columns: Settings[] }} Bench
 *
 * @typedef {{ line: number, column: number, end_line: number, end_column: number }} Span
 * @typedef {Span & { replacement: string, description: string }} Repair
 * @typedef {Span & { severity: string, code: number, message: string, help: string | null }} Diagnostic
 * @typedef {Diagnostic & { rules: string[], expected: string[], fsys: { symbol: string, added_by: string }[] }} Incident
 * @typedef {{ text: string, class: string, skipped: boolean, faulty: boolean }} Piece
 * @typedef {{ line: number, source: string, orders: string[], pcode: string[] }} CodeRow
 * @typedef {{ diagnostics: Diagnostic[], errors: number, skipped_tokens: number, incidents: Incident[], repairs: Repair[],
 *   lines: Piece[][], lines_with_code: number[], text: string, code?: CodeRow[] | null, diagrams?: string[] | null,
 *   summary?: string | null, conflicts?: number | null }} Checked
 * @typedef {{ status: string, steps: number, output?: string, profile?: string, dump?: string | null, needs_input?: boolean,
 *   breakpoint?: number | null }} Ran
 *
 * @typedef {{ start: number, end: number }} Range
 * @typedef {{ address: number, cells: number, name: string, type: string, value: string, changed: boolean,
 *   points_to: Range | null, referent: string | null, key: string | null, children: Place[] }} Place
 * @typedef {{ routine: string, depth: number, base: number, line: number, static_link: number | null,
 *   dynamic_link: number | null, return_address: number | null, variables: Place[], temporaries: Place[] }} Frame
 * @typedef {{ address: number, line: number, mnemonic: string, operands: string, comment: string }} Order
 * @typedef {{ step: number, last_step: number, since: number, address: number, line: number, order: string, next: string,
 *   halt: string | null, needs_input: boolean, has_invalid_input: boolean, frames: Frame[],
 *   link_offsets: number[], display: number[],
 *   heap: { variables: Place[], omitted_count: number }, code: Order[], statement: Span | null, output: string }} Moment
 *
 * @typedef {{ dialect: string, source: string | null, notes: string[] }} Translation
 * @typedef {{ first_line: number, last_line: number }} Twin
 */

export {};
