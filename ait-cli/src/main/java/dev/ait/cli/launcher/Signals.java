package dev.ait.cli.launcher;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Catches INT, HUP and TERM, so that they do not end the JVM. A signal that was ignored at start-up stays ignored.
 *
 * <p>Only {@code sun.misc.Signal} can do this. It is called by reflection because the compiler's warning about it
 * cannot be suppressed.
 */
final class Signals {
    private final Map<String, Object> previous = new LinkedHashMap<>();

    /** Calls the listener on a separate thread with the name of each signal received, without "SIG". */
    void catchAll(Consumer<String> listener) {
        for (String name : List.of("INT", "HUP", "TERM")) {
            try {
                Runnable action = () -> listener.accept(name);
                MethodHandle run = MethodHandles.publicLookup()
                        .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                        .bindTo(action);
                Object handler = MethodHandleProxies.asInterfaceInstance(
                        handlerType(), MethodHandles.dropArguments(run, 0, Object.class));
                previous.putIfAbsent(name, install(name, handler));
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException("this JVM cannot handle signals", e);
            }
        }
    }

    /** Restores INT and TERM, so that the user can end the client again. HUP stays caught. */
    void releaseButHangup() {
        release("INT");
        release("TERM");
    }

    void releaseAll() {
        releaseButHangup();
        release("HUP");
    }

    private void release(String name) {
        Object handler = previous.remove(name);
        try {
            if (handler != null) {
                install(name, handler);
            }
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("this JVM cannot handle signals", e);
        }
    }

    /** Returns the handler that it replaces. */
    private static Object install(String name, Object handler) throws ReflectiveOperationException {
        Class<?> signal = Class.forName("sun.misc.Signal");
        return signal.getMethod("handle", signal, handlerType())
                .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
    }

    private static Class<?> handlerType() throws ClassNotFoundException {
        return Class.forName("sun.misc.SignalHandler");
    }
}
