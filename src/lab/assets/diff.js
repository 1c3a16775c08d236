// Matches two token lists, by Myers' algorithm and for large edits by patience diff.

/** @typedef {{ x: number, y: number, matchCount: number, previous: Path | null }} Path It ends in `matchCount` matches, before `x` and `y`. */
/** @typedef {{ x: number, y: number }} Anchor An index into each list. */

/** Myers' algorithm takes time quadratic in the edit distance. */
const MAX_EDIT_DISTANCE = 1000;

/**
 * Returns for each token of `after` its index in `before`, or -1 if it was inserted.
 * @param {string[]} before
 * @param {string[]} after
 */
export function matchTokens(before, after) {
  const matches = after.map(() => -1);
  const [start, end] = [{ x: 0, y: 0 }, { x: before.length, y: after.length }];
  if (matchRange(before, after, start, end, matches)) return matches;
  matches.fill(-1);
  const anchors = [start, ...findAnchors(before, after), end];
  anchors.slice(1).forEach((anchor, index) => matchRange(before, after, anchors[index], anchor, matches));
  return matches;
}

/**
 * Writes the longest common subsequence between `start` and `end` to `matches`. Beyond `MAX_EDIT_DISTANCE`, it writes only
 * the common prefix and suffix, and returns false.
 * @param {string[]} before
 * @param {string[]} after
 * @param {Anchor} start
 * @param {Anchor} end
 * @param {number[]} matches
 */
function matchRange(before, after, { x: startX, y: startY }, { x: endX, y: endY }, matches) {
  while (startX < endX && startY < endY && before[startX] === after[startY]) matches[startY++] = startX++;
  while (startX < endX && startY < endY && before[endX - 1] === after[endY - 1]) matches[--endY] = --endX;

  /** @type {(x: number, y: number, previous: Path | null) => Path} */
  const extendPath = (x, y, previous) => {
    let matchCount = 0;
    while (x + matchCount < endX && y + matchCount < endY && before[x + matchCount] === after[y + matchCount]) matchCount += 1;
    return { x: x + matchCount, y: y + matchCount, matchCount, previous };
  };
  /** The furthest path for each number of deletions, at the current edit distance. */
  let paths = [extendPath(startX, startY, null)];
  /** @type {Path | null | undefined} */
  let path;
  while (!(path = paths.find(({ x, y }) => x >= endX && y >= endY))) {
    if (paths.length > MAX_EDIT_DISTANCE) return false;
    paths = Array.from({ length: paths.length + 1 }, (_, deletionCount) => {
      const [above, left] = [paths[deletionCount], paths[deletionCount - 1]];
      return !above || (left && left.x >= above.x) ? extendPath(left.x + 1, left.y, left) : extendPath(above.x, above.y + 1, above);
    });
  }
  for (; path; path = path.previous) {
    for (let offset = 1; offset <= path.matchCount; offset += 1) matches[path.y - offset] = path.x - offset;
  }
  return true;
}

/**
 * Returns the longest common subsequence of the tokens that occur exactly once in each list.
 * @param {string[]} before
 * @param {string[]} after
 */
function findAnchors(before, after) {
  const [uniqueBefore, uniqueAfter] = [before, after].map((tokens) => {
    /** @type {Map<string, number>} */
    const indices = new Map();
    tokens.forEach((token, index) => indices.set(token, indices.has(token) ? -1 : index));
    return indices;
  });
  /** @typedef {Anchor & { previous?: Chain }} Chain */
  /** For each length, the increasing chain that ends at the least `y`. @type {Chain[]} */
  const chains = [];
  for (const [token, x] of uniqueBefore) {
    const y = uniqueAfter.get(token) ?? -1;
    if (x < 0 || y < 0) continue;
    const index = chains.findLastIndex((chain) => chain.y < y);
    chains[index + 1] = { x, y, previous: chains[index] };
  }
  const anchors = [];
  for (let chain = chains.at(-1); chain; chain = chain.previous) anchors.push(chain);
  return anchors.reverse();
}
