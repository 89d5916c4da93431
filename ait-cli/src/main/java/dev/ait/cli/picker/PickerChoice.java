package dev.ait.cli.picker;

import java.util.List;

/** One row of the picker. {@code diff} and {@code log} are commands that print its previews. */
public record PickerChoice(String name, String description, List<String> diff, List<String> log) {}
