/** What an agent's adapter must provide, and helpers for writing one. */
package dev.ait.daemon.agent.adapter;
