// Drives "ait mcp" with the official MCP client, and prints what it got as JSON.
// usage: node mcp_client.mjs DIR REVISION, where DIR has the client in its node_modules.
import { createRequire } from "node:module";

const [directory, revision] = process.argv.slice(2);
const require = createRequire(`${directory}/`);
const { Client } = require("@modelcontextprotocol/client");
const { StdioClientTransport } = require("@modelcontextprotocol/client/stdio");

const options =
  revision >= "2026"
    ? { versionNegotiation: { mode: { pin: revision } } }
    : { supportedProtocolVersions: [revision] };
const client = new Client({ name: "test", version: "1" }, options);
await client.connect(new StdioClientTransport({ command: "ait", args: ["mcp"], env: process.env }));
const { tools } = await client.listTools();
await client.callTool({ name: "memory_add", arguments: { text: `Walruses speak ${revision}` } });
const found = await client.callTool({ name: "memory_search", arguments: { query: "walruses" } });
const refused = await client.callTool({ name: "blame", arguments: { path: "missing", line: 1 } });
console.log(
  JSON.stringify({
    revision: client.getNegotiatedProtocolVersion(),
    server: client.getServerVersion()?.name,
    tools: tools.map((tool) => tool.name),
    found: found.content[0].text,
    refused: refused.isError,
  }),
);
await client.close();
