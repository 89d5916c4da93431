package dev.ait.daemon.memory.search;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.repo.store.MemoryNoteTable.Outline;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Estimates how likely a task is to touch given files. Past work serves as examples of the task: each matching note,
 * weighted by how well it matches, and the latest attempts whatever their words. A set of files scores the total weight
 * of the examples that touched any of them, and more if the task names the files.
 */
final class FileLikelihood {
    /** This many of the latest attempts serve as examples for every task. */
    static final int LATEST = 100;

    private static final double LATEST_WEIGHT = 0.5;
    private static final double LATEST_SHARE = 0.2;
    /** An attempt's recency is one half once this many others have come after it. */
    private static final double HALF_RECENCY = 25;

    private static final double HALF_RECENCY_OF_LATEST = 12;

    private static final double NAMED_WEIGHT = 0.4;
    private static final double FAINT_NAMING = 0.02;
    private static final double NAMED_USE_POWER = 0.2;
    private static final double EACH_FILE_WEIGHT = 0.03;
    private static final double LEFT_ONCE_COVERED = 2.0 / 3;

    private final double[] weights;
    private final Map<String, Use> uses = new HashMap<>();

    private static final class Use {
        final BitSet examples = new BitSet();
        double weight;
        double named;
    }

    /**
     * Weighs the examples and their files.
     *
     * @param notes the matching notes and the latest attempts, newest first
     * @param text how well a note's words match, from 0 to 1
     * @param naming how clearly the task names a path, from 0 to 1
     */
    FileLikelihood(List<Outline> notes, ToDoubleFunction<Outline> text, ToDoubleFunction<String> naming) {
        List<Outline> examples =
                notes.stream().filter(note -> !note.files().isEmpty()).toList();
        weights = weights(examples, text);
        for (int i = 0; i < weights.length; i++) {
            for (String path : examples.get(i).files()) {
                Use use = uses.computeIfAbsent(path, key -> new Use());
                use.examples.set(i);
                use.weight += weights[i];
            }
        }
        double named = FAINT_NAMING;
        for (Map.Entry<String, Use> file : uses.entrySet()) {
            Use use = file.getValue();
            double clarity = naming.applyAsDouble(file.getKey());
            use.named = clarity == 0 ? 0 : clarity * clarity * Math.pow(use.weight, NAMED_USE_POWER);
            named += use.named;
        }
        for (Use use : uses.values()) {
            use.named /= named;
        }
    }

    /** A set of files, and the examples that touched any of them. */
    final class FileSet {
        private final List<Use> files = new ArrayList<>();
        private final int[] examples;

        FileSet(List<String> paths) {
            BitSet sharing = new BitSet();
            for (String path : paths) {
                Use use = requireNonNull(uses.get(path));
                files.add(use);
                sharing.or(use.examples);
            }
            examples = new int[sharing.cardinality()];
            for (int i = 0, at = sharing.nextSetBit(0); at >= 0; at = sharing.nextSetBit(at + 1)) {
                examples[i++] = at;
            }
        }

        double likelihood() {
            double sum = 0;
            for (Use use : files) {
                sum += NAMED_WEIGHT * use.named + EACH_FILE_WEIGHT * use.weight;
            }
            for (int example : examples) {
                sum += weights[example];
            }
            return sum;
        }

        /** Lowers the weight of these files, so that the next note chosen is more likely to be about other ones. */
        void cover() {
            for (Use use : files) {
                use.named *= LEFT_ONCE_COVERED;
                use.weight *= LEFT_ONCE_COVERED;
            }
            for (int example : examples) {
                weights[example] *= LEFT_ONCE_COVERED;
            }
        }
    }

    /** The weight of each example. The weights add up to 1. */
    private static double[] weights(List<Outline> examples, ToDoubleFunction<Outline> text) {
        double[] weights = new double[examples.size()];
        double matching = 0;
        double latest = 0;
        for (int i = 0; i < weights.length; i++) {
            double words = text.applyAsDouble(examples.get(i));
            weights[i] = words * words * words * Math.sqrt(recency(i, HALF_RECENCY));
            matching += weights[i];
            latest += i < LATEST ? recency(i, HALF_RECENCY_OF_LATEST) : 0;
        }
        double forLatest = LATEST_WEIGHT + LATEST_SHARE * matching;
        for (int i = 0; i < weights.length; i++) {
            weights[i] = (weights[i] + (i < LATEST ? forLatest * recency(i, HALF_RECENCY_OF_LATEST) / latest : 0))
                    / (matching + forLatest);
        }
        return weights;
    }

    private static double recency(int later, double half) {
        return half / (half + later);
    }
}
