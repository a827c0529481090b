// Asking the server, and saying what went wrong.

import { byId } from "./dom.js";

const troubles = { server: "", config: "", figure: "" };

/**
 * Shows what is wrong, apart from what a control shows. An empty text withdraws the report.
 * @param {keyof typeof troubles} subject
 * @param {string} text
 */
export function report(subject, text) {
  troubles[subject] = text;
  const all = Object.values(troubles).filter(Boolean).join("\n\n");
  if (byId("trouble").textContent !== all) byId("trouble").textContent = all;
}

/**
 * The server's JSON. If there is none, the page says why, and the promise is rejected.
 * @template Answer
 * @param {string} address
 * @param {AbortSignal} [signal]
 * @returns {Promise<Answer>}
 */
export async function ask(address, signal) {
  try {
    const response = await fetch(address, { signal });
    if (response.status === 431) report("figure", "The changes are too long for the address. Undo some of them.");
    const answer = await response.json();
    report("server", "");
    return answer;
  } catch (error) {
    if (!signal?.aborted) report("server", "rdfig explore has stopped. Start it again on this port, and the page goes on with your changes.");
    throw error;
  }
}
