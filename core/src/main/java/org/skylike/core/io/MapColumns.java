package org.skylike.core.io;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.skylike.core.io.HealpixMap.Request;
import org.skylike.core.io.HealpixMap.Wanted;

/** Decides which columns of a HEALPix table hold what a request wants. */
final class MapColumns {
  private static final Pattern INDEX_NAMES =
      Pattern.compile(
          "pix(el)?s?(id|no|num|number|index)?|ipix|index|hpx?(pix|idx|index)?|healpix(id|index)?");

  private final ColumnNames names;
  private final int index;
  private final List<Integer> data;

  MapColumns(ByteSource source, FitsHdu hdu) {
    List<FitsColumn> columns = hdu.columns();
    names = new ColumnNames(source, columns.stream().map(FitsColumn::name).toList());
    List<Integer> named = names.matching(INDEX_NAMES);
    int unnamed = hdu.inherited("INDXSCHM").equalsIgnoreCase("EXPLICIT") ? 0 : -1;
    index = columns.size() < 2 ? -1 : named.isEmpty() ? unnamed : named.get(0);
    data =
        IntStream.range(0, columns.size())
            .filter(i -> i != index && columns.get(i).isNumeric())
            .boxed()
            .toList();
  }

  static boolean isIndexName(String name) {
    return INDEX_NAMES.matcher(ColumnNames.plain(name)).matches();
  }

  /** The column of pixel numbers, or −1. */
  int index() {
    return index;
  }

  String label(int column) {
    return names.label(column);
  }

  /** Of every column that holds data. */
  List<String> labels() {
    return data.stream().map(names::label).toList();
  }

  /** 2 if the names say that this table is meant, 0 if they say that it is not, and else 1. */
  int rank(Request request, List<Wanted> wanted) {
    int rank = 2;
    for (Wanted one : wanted) {
      rank =
          one.optional()
              ? rank
              : Math.min(rank, rank(request.role(), one.component(), columnOf(request, one)));
    }
    return rank;
  }

  private int rank(MapRole role, Component component, @Nullable String column) {
    if (column != null) {
      boolean has =
          names.names().stream()
              .anyMatch(name -> ColumnNames.plain(name).equals(ColumnNames.plain(column)));
      return has ? 2 : column.matches("\\d+") ? 1 : 0;
    }
    if (!names.best(data, role.ownNames(component)).isEmpty()) {
      return 2;
    }
    boolean ofOtherRoles =
        data.stream()
            .allMatch(
                c ->
                    MapRole.suggestedBy(names.names().get(c))
                        .filter(other -> other != role)
                        .isPresent());
    return ofOtherRoles || (component != Component.I && found(role, component).isEmpty()) ? 0 : 1;
  }

  /** The column of each component that is there. */
  Map<Component, Integer> choose(Request request, List<Wanted> wanted) {
    Map<Component, Integer> chosen = new EnumMap<>(Component.class);
    MapRole role = request.role();
    for (Wanted one : wanted) {
      Component component = one.component();
      String column = columnOf(request, one);
      if (column != null || (component == Component.I && wanted.size() == 1)) {
        chosen.put(component, names.choose(column, data, role.columnNames(component)));
        continue;
      }
      List<Integer> found =
          one.optional() ? names.best(data, role.ownNames(component)) : found(role, component);
      if (found.size() == 1) {
        chosen.put(component, found.get(0));
      } else if (!found.isEmpty() || !one.optional()) {
        throw names
            .source()
            .refusal(
                "%s %s. Set `columns` beside `file` to a list of names or numbers, one for each of %s, from: %s."
                    .formatted(
                        found.isEmpty()
                            ? "no name says which column holds"
                            : "several columns could hold",
                        component,
                        wanted.stream()
                            .filter(other -> !other.optional() || isAmongRequired(other, wanted))
                            .map(other -> title(role, other.component()))
                            .collect(Collectors.joining(", ")),
                        names.labels(data)));
      }
    }
    return chosen;
  }

  /** Whether an element of a covariance lies between Stokes parameters that are both required. */
  private static boolean isAmongRequired(Wanted element, List<Wanted> wanted) {
    return wanted.stream()
            .filter(
                one ->
                    !one.optional() && element.component().name().contains(one.component().name()))
            .count()
        == 2;
  }

  private static String title(MapRole role, Component component) {
    return component.name().repeat(role == MapRole.VARIANCE && !component.isOffDiagonal() ? 2 : 1);
  }

  private List<Integer> found(MapRole role, Component component) {
    List<Integer> named = names.best(data, role.columnNames(component));
    boolean takesOnly =
        data.size() == 1 && role.takesOnlyColumn(component, names.names().get(data.get(0)));
    return named.isEmpty() && takesOnly ? data : named;
  }

  private static @Nullable String columnOf(Request request, Wanted wanted) {
    return wanted.column() != null || wanted.optional() ? wanted.column() : request.column();
  }
}
