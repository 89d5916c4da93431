package dev.ait.cli.support;

import dev.ait.daemon.base.Disk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The two launchers. The native one is built with the {@link Sanitizers}. */
public enum LauncherKind {
    NATIVE,
    JAVA;

    /** A source of parameters that has the slower Java client only in an {@link Extended} run. */
    public static final String SAMPLE = "dev.ait.cli.support.LauncherKind#sample";

    public static List<LauncherKind> sample() {
        return Extended.IS_ON ? List.of(values()) : List.of(NATIVE);
    }

    /** Makes this the sandbox's {@code ait}. */
    public void install(Sandbox box) {
        if (this == JAVA) {
            Path prefix = box.root().resolve("java-client");
            try {
                Files.createSymbolicLink(Files.createDirectory(prefix).resolve("lib"), Tools.DIST.resolve("lib"));
                String script = Files.readString(Tools.CHECKOUT.resolve("packaging/java-launcher.sh"));
                Disk.publish(prefix.resolve("bin/ait"), script, "rwxr-xr-x");
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            box.link("ait", prefix.resolve("bin/ait"));
        } else {
            box.link("ait", Sanitizers.launcher(box));
        }
    }
}
