"""The wire formats that model_stub.py speaks, and the tools of the agents that use each."""

from __future__ import annotations

import json
import os
import re
import shlex
import time
import uuid
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

Json = dict[str, Any]

# Every reply reports these counts. INPUT_TOKENS excludes CACHED_TOKENS.
INPUT_TOKENS, CACHED_TOKENS, OUTPUT_TOKENS = 100, 40, 20
PROMPT_TOKENS = INPUT_TOKENS + CACHED_TOKENS

CWD_PATTERN = re.compile(
    r"(?:[Ww]orking directory: |<cwd>|Workspace Directories:\*\*\s+- )(/[^\n<]*)"
)


@dataclass
class Call:
    """A tool call. A str argument is the input of a free-form tool."""

    name: str
    args: Json | str


Reply = Call | str


def new_id(prefix: str) -> str:
    return f"{prefix}_{uuid.uuid4().hex[:24]}"


def strings(value: Any) -> Iterator[str]:
    """Yields every string nested in a JSON value."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, (list, dict)):
        for item in value.values() if isinstance(value, dict) else value:
            yield from strings(item)


class Api:
    """One wire protocol, with the tool vocabulary of the agents that use it."""

    def __init__(self, body: Json) -> None:
        self.body = body
        found = CWD_PATTERN.findall("\n".join(strings(body)))
        # A session resumed elsewhere reports "NEW (was OLD)".
        self.cwd = found[-1].partition(" (was ")[0].strip() if found else "."

    def history(self) -> Iterator[tuple[str, str]]:
        """Yields ("user", text), ("call", "") and ("answer", "") in order."""
        raise NotImplementedError

    def call(self, step: Json) -> Call:
        """Translates a read, write, edit or shell step."""
        raise NotImplementedError

    def whole(self, reply: Reply) -> Json:
        raise NotImplementedError

    def stream(self, reply: Reply) -> list[Json]:
        raise NotImplementedError

    def pick(self, steps: list[Json], calls: int) -> Json:
        """The step that follows this many tool calls."""
        return steps[calls] if calls < len(steps) else {"text": "Done."}

    def offers_tools(self) -> bool:
        """False for side requests such as titles and summaries."""
        return any(self.body.get("tools") or [])


class Anthropic(Api):
    """Claude Code, OpenCode and GitHub Copilot CLI."""

    def history(self) -> Iterator[tuple[str, str]]:
        for message in self.body.get("messages", []):
            blocks = message["content"]
            if isinstance(blocks, str):
                blocks = [{"type": "text", "text": blocks}]
            if message["role"] == "assistant":
                called = any(block["type"] == "tool_use" for block in blocks)
                yield ("call" if called else "answer"), ""
            elif message["role"] == "user":
                yield from (("user", b["text"]) for b in blocks if b["type"] == "text")

    def call(self, step: Json) -> Call:
        opencode = any(tool.get("name") == "bash" for tool in self.body["tools"])
        verb = next(v for v in ("read", "write", "edit", "shell") if v in step)
        if verb == "shell":
            return Call("bash" if opencode else "Bash",
                        {"command": step[verb], "description": "Run a command"})
        if any(tool.get("name") == "view" for tool in self.body["tools"]):
            return self.copilot_call(verb, step)
        path, old, new = (("filePath", "oldString", "newString") if opencode
                          else ("file_path", "old_string", "new_string"))
        args = {path: os.path.join(self.cwd, step[verb])}
        if verb == "write":
            args["content"] = step["content"]
        elif verb == "edit":
            args.update({old: step["old"], new: step["new"]})
        return Call(verb if opencode else verb.capitalize(), args)

    def copilot_call(self, verb: str, step: Json) -> Call:
        path = {"path": os.path.join(self.cwd, step[verb])}
        if verb == "write":
            return Call("create", {**path, "file_text": step["content"]})
        if verb == "edit":
            return Call("edit", {**path, "old_str": step["old"], "new_str": step["new"]})
        return Call("view", path)

    def whole(self, reply: Reply) -> Json:
        block: Json = {"type": "text", "text": reply}
        if isinstance(reply, Call):
            block = {"type": "tool_use", "id": new_id("toolu"),
                     "name": reply.name, "input": reply.args}
        return {
            "id": new_id("msg"), "type": "message", "role": "assistant",
            "model": self.body.get("model"), "content": [block], "stop_sequence": None,
            "stop_reason": "tool_use" if isinstance(reply, Call) else "end_turn",
            "usage": {"input_tokens": INPUT_TOKENS, "output_tokens": OUTPUT_TOKENS,
                      "cache_read_input_tokens": CACHED_TOKENS,
                      "cache_creation_input_tokens": 0},
        }

    def stream(self, reply: Reply) -> list[Json]:
        message = self.whole(reply)
        block = message["content"][0]
        if isinstance(reply, Call):
            start = {**block, "input": {}}
            delta = {"type": "input_json_delta", "partial_json": json.dumps(reply.args)}
        else:
            start = {**block, "text": ""}
            delta = {"type": "text_delta", "text": reply}
        return [
            {"type": "message_start",
             "message": {**message, "content": [], "stop_reason": None}},
            {"type": "content_block_start", "index": 0, "content_block": start},
            {"type": "content_block_delta", "index": 0, "delta": delta},
            {"type": "content_block_stop", "index": 0},
            {"type": "message_delta", "usage": message["usage"],
             "delta": {"stop_reason": message["stop_reason"], "stop_sequence": None}},
            {"type": "message_stop"},
        ]


class Responses(Api):
    """Codex. It has no read tool, and changes files through apply_patch."""

    def offers_tools(self) -> bool:
        items = self.body.get("input", [])
        return super().offers_tools() or any(item.get("tools") for item in items)

    def history(self) -> Iterator[tuple[str, str]]:
        for item in self.body.get("input", []):
            if item.get("type") in ("function_call", "custom_tool_call"):
                yield "call", ""
            elif item.get("role") == "assistant":
                yield "answer", ""
            elif item.get("role") == "user":
                yield "user", "\n".join(part.get("text", "") for part in item["content"])

    def call(self, step: Json) -> Call:
        def marked(sign: str, text: str) -> str:
            return "".join(f"{sign}{line}\n" for line in text.splitlines())

        if "read" in step:
            return Call("exec_command", {"cmd": f"cat {shlex.quote(step['read'])}"})
        if "shell" in step:
            return Call("exec_command", {"cmd": step["shell"]})
        if "write" in step:
            hunk = f"*** Add File: {step['write']}\n{marked('+', step['content'])}"
        else:
            hunk = (f"*** Update File: {step['edit']}\n@@\n"
                    f"{marked('-', step['old'])}{marked('+', step['new'])}")
        return Call("apply_patch", f"*** Begin Patch\n{hunk}*** End Patch\n")

    def whole(self, reply: Reply) -> Json:
        item: Json
        if isinstance(reply, str):
            item = {"type": "message", "id": new_id("msg"), "role": "assistant",
                    "content": [{"type": "output_text", "text": reply}]}
        elif isinstance(reply.args, str):
            item = {"type": "custom_tool_call", "call_id": new_id("call"),
                    "name": reply.name, "input": reply.args}
        else:
            namespace, _, name = reply.name.rpartition(".")
            item = {"type": "function_call", "call_id": new_id("call"),
                    "name": name, "arguments": json.dumps(reply.args)}
            if namespace:
                item["namespace"] = namespace
        return {
            "id": new_id("resp"), "object": "response", "status": "completed",
            "model": self.body.get("model"), "output": [item],
            "usage": {"input_tokens": PROMPT_TOKENS, "output_tokens": OUTPUT_TOKENS,
                      "input_tokens_details": {"cached_tokens": CACHED_TOKENS},
                      "output_tokens_details": {"reasoning_tokens": 0},
                      "total_tokens": PROMPT_TOKENS + OUTPUT_TOKENS},
        }

    def stream(self, reply: Reply) -> list[Json]:
        response = self.whole(reply)
        return [
            {"type": "response.created", "response": {"id": response["id"]}},
            {"type": "response.output_item.done", "output_index": 0,
             "item": response["output"][0]},
            {"type": "response.completed", "response": response},
        ]


class Gemini(Api):
    """Gemini CLI."""

    def history(self) -> Iterator[tuple[str, str]]:
        for content in self.body.get("contents", []):
            parts = content.get("parts", [])
            if content.get("role") == "model":
                called = any("functionCall" in part for part in parts)
                yield ("call" if called else "answer"), ""
            else:
                yield from (("user", part["text"]) for part in parts if "text" in part)

    def call(self, step: Json) -> Call:
        if "read" in step:
            return Call("read_file", {"file_path": step["read"]})
        if "write" in step:
            return Call("write_file", {"file_path": step["write"], "content": step["content"]})
        if "edit" in step:
            return Call("replace", {"file_path": step["edit"], "instruction": "Edit the file",
                                    "old_string": step["old"], "new_string": step["new"]})
        return Call("run_shell_command", {"command": step["shell"]})

    def whole(self, reply: Reply) -> Json:
        part: Json = {"text": reply}
        if isinstance(reply, Call):
            part = {"functionCall": {"name": reply.name, "args": reply.args}}
        return {
            "responseId": new_id("resp"),
            "candidates": [{"index": 0, "finishReason": "STOP",
                            "content": {"role": "model", "parts": [part]}}],
            "usageMetadata": {"promptTokenCount": PROMPT_TOKENS,
                              "cachedContentTokenCount": CACHED_TOKENS,
                              "candidatesTokenCount": OUTPUT_TOKENS,
                              "totalTokenCount": PROMPT_TOKENS + OUTPUT_TOKENS},
        }

    def stream(self, reply: Reply) -> list[Json]:
        return [self.whole(reply)]


class Chat(Api):
    """Aider."""

    def offers_tools(self) -> bool:
        return any("SEARCH/REPLACE" in text for text in strings(self.body.get("messages")))

    def history(self) -> Iterator[tuple[str, str]]:
        for message in self.body.get("messages", []):
            if message["role"] != "system":
                kind = "answer" if message["role"] == "assistant" else "user"
                yield kind, "\n".join(strings(message["content"]))

    def pick(self, steps: list[Json], calls: int) -> Json:
        def block(path: str, old: str, new: str) -> str:
            return f"{path}\n```\n<<<<<<< SEARCH\n{old}=======\n{new}>>>>>>> REPLACE\n```"

        parts = []
        for step in steps:
            if "error" in step:
                return step
            if "write" in step:
                parts.append(block(step["write"], "", step["content"]))
            elif "edit" in step:
                parts.append(block(step["edit"], step["old"] + "\n", step["new"] + "\n"))
            elif "shell" in step:
                parts.append(f"```bash\n{step['shell']}\n```")
            elif "text" in step:
                parts.append(step["text"])
        return {"text": "\n\n".join(parts) or "Done."}

    def whole(self, reply: Reply) -> Json:
        return {
            "id": new_id("chatcmpl"), "object": "chat.completion", "created": int(time.time()),
            "model": self.body.get("model"),
            "choices": [{"index": 0, "finish_reason": "stop",
                         "message": {"role": "assistant", "content": reply}}],
            "usage": {"prompt_tokens": PROMPT_TOKENS, "completion_tokens": OUTPUT_TOKENS,
                      "prompt_tokens_details": {"cached_tokens": CACHED_TOKENS},
                      "total_tokens": PROMPT_TOKENS + OUTPUT_TOKENS},
        }

    def stream(self, reply: Reply) -> list[Json]:
        whole = self.whole(reply)
        choice = whole["choices"][0]
        choice["delta"] = choice.pop("message")
        return [{**whole, "object": "chat.completion.chunk"}]


ROUTES: dict[str, type[Api]] = {
    "/messages": Anthropic,
    "/responses": Responses,
    "/chat/completions": Chat,
    ":generateContent": Gemini,
    ":streamGenerateContent": Gemini,
}
