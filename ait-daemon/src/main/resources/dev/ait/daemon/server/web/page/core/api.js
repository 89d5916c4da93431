import { Cell, keptCell } from "./cell.js";

/** @import { Answers } from "./types.js" */

/** Not a cookie: the browser would send that to every other port of this machine too. */
export const token = keptCell("token", "");

/** The token that the daemon last rejected. It stays in storage, where another tab may be replacing it. */
export const refusedToken = new Cell("");

/** Why a call did not do what was asked. */
export class Refusal extends Error {
  /**
   * @param {{ code: string, message: string, hints: string[] }} error
   * @param {string[]} notes messages printed during the call, such as a hook's output
   * @param {string} [question] what the user must agree to for the call to continue
   */
  constructor({ code, message, hints }, notes = [], question) {
    super(message);
    this.code = code;
    this.hints = hints;
    this.notes = notes;
    this.question = question;
  }
}

/**
 * @param {string} name
 * @param {string} credential
 * @param {object} body
 * @param {AbortSignal} [signal]
 */
async function post(name, credential, body, signal) {
  const hints = ["run 'ait ui' again"];
  let answer;
  try {
    const headers = { Authorization: `Bearer ${credential}`, "Content-Type": "application/json" };
    const response = await fetch(`/api/${name}`, { method: "POST", headers, body: JSON.stringify(body), signal });
    if (response.status === 401 && credential === token.value) {
      refusedToken.set(credential);
    }
    answer =
      response.status === 413
        ? { error: { code: "invalid_input", message: "that is too long to send", hints: [] } }
        : await response.json();
  } catch {
    throw new Refusal({ code: "daemon_unavailable", message: "the daemon does not answer", hints });
  }
  if (answer.error) {
    throw new Refusal(answer.error, answer.notes, answer.question);
  }
  return answer;
}

/**
 * @template {keyof Answers} Name
 * @param {Name} name
 * @param {object} args
 * @param {AbortSignal} [signal]
 * @returns {Promise<{ result: Answers[Name], notes: string[] }>} or fails with a {@link Refusal}
 */
export function call(name, args, signal) {
  return post(name, token.value, args, signal);
}

/**
 * Exchanges a ticket for the token. A used ticket is ignored, because the browser may have the token already.
 * @param {string} ticket
 */
export async function enter(ticket) {
  const answer = await post("enter", ticket, {}).catch(() => null);
  if (answer) {
    token.set(answer.result);
  }
}
