/** The MCP server that {@code ait mcp} starts. */
package dev.ait.cli.mcp;
