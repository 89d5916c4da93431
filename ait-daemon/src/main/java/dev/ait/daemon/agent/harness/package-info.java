/** The events that the SDKs send. */
package dev.ait.daemon.agent.harness;
