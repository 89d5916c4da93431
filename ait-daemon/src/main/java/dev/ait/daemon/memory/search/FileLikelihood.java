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
 * How likely a task is to touch some files. Past work stands in for the task: each note that matches its words, as far
 * as it does, and the latest attempts whatever their words. Files count for as much as the stand-ins that touched any
 * of them, and for more if the task names them.
 */
final class FileLikelihood {
    /** So many of the latest attempts stand in for any task. */
    static final int LATEST = 100;

    private static final double LATEST_WEIGHT = 0.5;
    private static final double LATEST_SHARE = 0.2;
    /** An attempt's recency is halved once this many have come after it. */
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
        final BitSet standIns = new BitSet();
        double weight;
        double named;
    }

    /**
     * @param notes the matching notes and the latest attempts, newest first
     * @param text how well a note's words match, from 0 to 1
     * @param naming how plainly the task names a path, from 0 to 1
     */
    FileLikelihood(List<Outline> notes, ToDoubleFunction<Outline> text, ToDoubleFunction<String> naming) {
        List<Outline> standIns =
                notes.stream().filter(note -> !note.files().isEmpty()).toList();
        weights = weights(standIns, text);
        for (int i = 0; i < weights.length; i++) {
            for (String path : standIns.get(i).files()) {
                Use use = uses.computeIfAbsent(path, key -> new Use());
                use.standIns.set(i);
                use.weight += weights[i];
            }
        }
        double named = FAINT_NAMING;
        for (Map.Entry<String, Use> file : uses.entrySet()) {
            Use use = file.getValue();
            double plainly = naming.applyAsDouble(file.getKey());
            use.named = plainly == 0 ? 0 : plainly * plainly * Math.pow(use.weight, NAMED_USE_POWER);
            named += use.named;
        }
        for (Use use : uses.values()) {
            use.named /= named;
        }
    }

    /** Some files, and the stand-ins that touched any of them. */
    final class Reach {
        private final List<Use> files = new ArrayList<>();
        private final int[] standIns;

        Reach(List<String> paths) {
            BitSet sharing = new BitSet();
            for (String path : paths) {
                Use use = requireNonNull(uses.get(path));
                files.add(use);
                sharing.or(use.standIns);
            }
            standIns = new int[sharing.cardinality()];
            for (int i = 0, at = sharing.nextSetBit(0); at >= 0; at = sharing.nextSetBit(at + 1)) {
                standIns[i++] = at;
            }
        }

        double likelihood() {
            double sum = 0;
            for (Use use : files) {
                sum += NAMED_WEIGHT * use.named + EACH_FILE_WEIGHT * use.weight;
            }
            for (int standIn : standIns) {
                sum += weights[standIn];
            }
            return sum;
        }

        /** Makes these files count for less, so that the next note is more likely to add something. */
        void cover() {
            for (Use use : files) {
                use.named *= LEFT_ONCE_COVERED;
                use.weight *= LEFT_ONCE_COVERED;
            }
            for (int standIn : standIns) {
                weights[standIn] *= LEFT_ONCE_COVERED;
            }
        }
    }

    /** They add up to 1. */
    private static double[] weights(List<Outline> standIns, ToDoubleFunction<Outline> text) {
        double[] weights = new double[standIns.size()];
        double matching = 0;
        double latest = 0;
        for (int i = 0; i < weights.length; i++) {
            double words = text.applyAsDouble(standIns.get(i));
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
