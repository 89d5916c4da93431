/** Erases an attempt's prompts, output, memory and hidden refs. */
package dev.ait.daemon.admin.forget;
