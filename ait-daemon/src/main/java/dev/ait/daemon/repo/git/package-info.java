/** Every call of git. Other packages ask through these classes and never pass git arguments themselves. */
package dev.ait.daemon.repo.git;
