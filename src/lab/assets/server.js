// Asking the server, and knowing whether it is there.

import { notify } from "./dom.js";

/** Why something that the user has written, such as a grammar, cannot be used. */
export class Unusable extends Error {}

/**
 * Gives the answer, or an `Unusable`, or nothing after telling the user why there is none.
 * @param {string} route
 * @param {object} [question] A file goes as it is, and anything else as JSON.
 * @returns {Promise<unknown>}
 */
export async function ask(route, question) {
  const UNUSABLE = 422;
  const body = question instanceof Blob ? question : JSON.stringify(question);
  try {
    const response = await fetch(`/api/${route}`, question ? { method: "POST", body } : {});
    const answer = await (response.ok ? response.json() : response.text());
    const isRefused = !response.ok && response.status !== UNUSABLE;
    hear(true);
    notify("refusal", isRefused ? `Refused: ${answer}.` : "");
    return response.ok ? answer : isRefused ? undefined : new Unusable(answer);
  } catch {
    hear(false);
    return undefined;
  }
}

/** Says "gone" when the server stops answering, and "back" when it answers again. */
export const server = new EventTarget();
let isThere = true;

/** @param {boolean} hasAnswered */
function hear(hasAnswered) {
  if (hasAnswered === isThere) return;
  isThere = hasAnswered;
  notify("server", isThere ? "" : "The lab's server does not answer. Your text is kept; start `wirthlab lab` again.");
  server.dispatchEvent(new Event(isThere ? "back" : "gone"));
}

/** Asks now and then whether the server is there, so that the page knows it before the user does. */
export function watchServer() {
  const INTERVAL = 2000;
  const head = () => fetch("/", { method: "HEAD", signal: AbortSignal.timeout(2 * INTERVAL) });
  const knock = oneAtATime(() => head().then(() => hear(true), () => hear(false)));
  setInterval(() => document.hidden || knock(), INTERVAL);
}

/**
 * Makes a task run one at a time. Calls that come while it runs are merged into one more run.
 * @param {() => Promise<void>} task
 * @returns {() => Promise<void>}
 */
export function oneAtATime(task) {
  let isWanted = false;
  /** @type {Promise<void> | null} */
  let running = null;
  const runWhileWanted = async () => {
    try {
      while (isWanted) {
        isWanted = false;
        await task();
      }
    } finally {
      running = null;
    }
  };
  return () => {
    isWanted = true;
    running ??= runWhileWanted();
    return running;
  };
}
