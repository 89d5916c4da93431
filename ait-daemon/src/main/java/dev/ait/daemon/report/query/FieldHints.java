package dev.ait.daemon.report.query;

import dev.ait.daemon.base.SpellingSuggestions;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.store.model.Filter;
import dev.ait.daemon.repo.store.model.FilterField;
import dev.ait.schema.Named;
import dev.ait.schema.result.IntentStatus;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.VerifiedStatus;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Hints for a query that names an unknown field or status. */
public final class FieldHints {
    private static final Map<FilterField, List<String>> STATUSES = new EnumMap<>(Map.of(
            FilterField.STATUS,
            texts(IntentStatus.values()),
            FilterField.REPORTED_STATUS,
            texts(ReportedStatus.values()),
            FilterField.VERIFIED_STATUS,
            texts(VerifiedStatus.values())));

    private FieldHints() {}

    static String forUnknown(String word) {
        List<String> names =
                Arrays.stream(FilterField.values()).map(FilterField::text).toList();
        return SpellingSuggestions.nearest(word, names)
                .map("did you mean '%s'?"::formatted)
                .orElse("the fields are " + String.join(", ", names));
    }

    /** Returns a hint for each status value in the filter that its field can never have. */
    public static Stream<String> forStatuses(Filter.Node filter) {
        if (filter instanceof Filter.And and) {
            return and.parts().stream().flatMap(FieldHints::forStatuses);
        }
        if (filter instanceof Filter.Or or) {
            return or.parts().stream().flatMap(FieldHints::forStatuses);
        }
        if (filter instanceof Filter.Not not) {
            return forStatuses(not.part());
        }
        if (filter instanceof Filter.Comparison test
                && Set.of(Filter.Operator.EQUAL, Filter.Operator.NOT_EQUAL, Filter.Operator.IN)
                        .contains(test.operator())) {
            return test.values().stream().flatMap(value -> forStatus(test.field(), value.toString()).stream());
        }
        return Stream.empty();
    }

    private static Optional<String> forStatus(FilterField field, String value) {
        String other = STATUSES.entrySet().stream()
                .filter(entry -> entry.getValue().contains(value))
                .map(entry -> "; did you mean " + entry.getKey().text() + "?")
                .findFirst()
                .orElse("");
        return Optional.ofNullable(STATUSES.get(field))
                .filter(known -> !known.contains(value))
                .map(known -> "%s is never '%s', but one of %s%s"
                        .formatted(field.text(), Texts.clip(value, 60), String.join(", ", known), other));
    }

    private static List<String> texts(Named[] constants) {
        return Arrays.stream(constants).map(Named::text).toList();
    }
}
