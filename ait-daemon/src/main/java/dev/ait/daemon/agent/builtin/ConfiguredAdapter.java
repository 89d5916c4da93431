package dev.ait.daemon.agent.builtin;

import dev.ait.daemon.agent.adapter.Adapter;

/** An agent that only {@code [agents.NAME]} describes. Its output is its evidence. */
record ConfiguredAdapter(String name) implements Adapter {}
