package dev.ait.daemon.agent.builtin;

import dev.ait.daemon.agent.adapter.Adapter;

/** An agent that is defined only by {@code [agents.NAME]}. It has no hooks, so its output is the evidence. */
record ConfiguredAdapter(String name) implements Adapter {}
