/**
 * The daemon, in eleven groups that each use only the earlier ones: base, repo, workspace, provenance, attempt,
 * memory, agent, swarm, report, admin and server. {@code Services} wires them together. All of it is internal and may
 * change in any release.
 */
package dev.ait.daemon;
