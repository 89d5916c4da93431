// Reports OpenCode's prompts and tool calls to ait, which wrote this file.
import { spawnSync } from "node:child_process";

const COMMAND = "@COMMAND@";
const LIMIT_MS = 15000;
const REFUSED = 2;
const NON_WRITING_TOOLS = ["read", "glob", "grep", "list", "task", "todoread", "todowrite", "webfetch", "websearch"];

export const Ait = async ({ directory }) => {
  const conversations = new Map();
  const reported = new Set();
  const answers = new Map();
  const notices = [];

  // Synchronous, since OpenCode does not wait for event handlers when it exits.
  const send = (event, session, fields) => {
    const subagent = conversations.has(session);
    const payload = { event, session_id: conversations.get(session) ?? session, subagent, cwd: directory, ...fields };
    const { stdout, stderr, status } = spawnSync("/bin/sh", ["-c", COMMAND], {
      input: JSON.stringify(payload),
      stdio: "pipe",
      timeout: LIMIT_MS,
    });
    if (["tool", "prompt"].includes(event) && stdout?.length) notices.push({ session, text: stdout.toString() });
    return status === REFUSED ? stderr.toString() : undefined;
  };
  const isNew = (id) => !reported.has(id) && reported.add(id);

  const onPart = ({ id, type, sessionID, tool, callID, state, text, time }) => {
    if (type === "text" && time?.end) {
      answers.set(sessionID, text);
    } else if (type === "tool" && ["completed", "error"].includes(state.status) && isNew(id)) {
      const { status, input, metadata } = state;
      send("tool", sessionID, { tool, call_id: callID, status, input, exit: metadata?.exit, time: state.time });
    }
  };

  const onEvent = ({ type, properties: { info, part, sessionID, permission } }) => {
    if (type === "session.created") {
      if (info.parentID) conversations.set(info.id, conversations.get(info.parentID) ?? info.parentID);
      send("session", info.id, {});
    } else if (type === "message.part.updated") {
      onPart(part);
    } else if (type === "message.updated" && info.role === "assistant" && info.time.completed && isNew(info.id)) {
      const { id, modelID, tokens, cost, time } = info;
      send("reply", info.sessionID, { id, model: modelID, tokens, cost, time });
    } else if (type === "permission.asked") {
      send("waiting", sessionID, { text: permission });
    } else if (type === "session.idle" && answers.has(sessionID)) {
      send("answer", sessionID, { text: answers.get(sessionID) });
      answers.delete(sessionID);
    }
  };

  const onPrompt = ({ sessionID }, { message, parts }) => {
    const typed = parts.filter((part) => part.type === "text" && !part.synthetic);
    answers.set(sessionID, null);
    send("prompt", sessionID, { text: typed.map((part) => part.text).join("\n"), model: message.model?.modelID });
  };

  const onSystemPrompt = ({ sessionID }, { system }) => {
    system.push(...notices.filter(({ session }) => session === sessionID).map(({ text }) => text));
  };

  const onCallStart = ({ tool, sessionID, callID }, { args }) =>
    NON_WRITING_TOOLS.includes(tool) ? undefined : send("before", sessionID, { tool, call_id: callID, input: args });

  const harmless = (handler) => async (...args) => {
    try {
      return handler(...args);
    } catch {
      // A payload of another shape must not stop the agent.
      return undefined;
    }
  };
  return {
    event: harmless(({ event }) => onEvent(event)),
    "chat.message": harmless(onPrompt),
    "tool.execute.before": async (...args) => {
      const refusal = await harmless(onCallStart)(...args);
      if (refusal) throw new Error(refusal);
    },
    "experimental.chat.system.transform": harmless(onSystemPrompt),
  };
};
