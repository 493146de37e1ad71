package org.skylike.structure;

import static java.util.stream.Collectors.joining;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;

/** What a program can rely on in a type, as lines of text. */
public final class Signatures {
  /** Begins a line that binds the user: a method that an implementation must have. */
  static final String REQUIRES = "requires ";

  /** Avro generates these for its own use, and only for some schemas. */
  private static final Set<String> AVRO_INTERNALS = Set.of("customEncode", "customDecode");

  private Signatures() {}

  /** Prints each named type and, indented, its lines. */
  public static void main(String[] names) throws ClassNotFoundException {
    for (String name : names) {
      System.out.println(name);
      of(Class.forName(name)).forEach(line -> System.out.println("  " + line));
    }
  }

  static SortedSet<String> of(Class<?> type) {
    SortedSet<String> lines = new TreeSet<>();
    if (!Modifier.isPublic(type.getModifiers())) {
      return lines;
    }
    lines.add(type.isInterface() ? "is an interface" : "is a class");
    if (!Modifier.isFinal(type.getModifiers()) && !type.isSealed()) {
      lines.add("can be extended");
    }
    addSupertypes(type, lines);
    for (Constructor<?> constructor : type.getConstructors()) {
      lines.add("new" + parameters(constructor));
    }
    for (Field field : type.getFields()) {
      if (isOurs(field)) {
        lines.add(prefix(field) + name(field.getGenericType()) + " " + field.getName());
      }
    }
    for (Method method : type.getMethods()) {
      String signature =
          name(method.getGenericReturnType()) + " " + method.getName() + parameters(method);
      if (isOurs(method) && !AVRO_INTERNALS.contains(method.getName())) {
        lines.add(prefix(method) + signature);
      }
      if (Modifier.isAbstract(method.getModifiers())) {
        lines.add(REQUIRES + signature);
      }
    }
    // A constructor's types do not show that two fields of one type have changed places.
    List<String> ordered = inOrder(type);
    for (int i = 0; i < ordered.size(); i++) {
      lines.add("has at " + i + " " + ordered.get(i));
    }
    return lines;
  }

  private static List<String> inOrder(Class<?> type) {
    if (SpecificRecord.class.isAssignableFrom(type)) {
      return SpecificData.get().getSchema(type).getFields().stream()
          .map(Schema.Field::name)
          .toList();
    }
    return type.isEnum()
        ? Arrays.stream(type.getEnumConstants()).map(String::valueOf).toList()
        : List.of();
  }

  /** Those of libraries are not followed further, since they change with the library. */
  private static void addSupertypes(Class<?> type, Set<String> lines) {
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .filter(parent -> parent != Object.class)
        .forEach(
            parent -> {
              lines.add("extends " + name(parent));
              if (parent instanceof Class<?> plain && isOurs(plain)) {
                addSupertypes(plain, lines);
              }
            });
  }

  private static boolean isOurs(Member member) {
    return !member.isSynthetic() && isOurs(member.getDeclaringClass());
  }

  private static boolean isOurs(Class<?> type) {
    return type.getName().startsWith("org.skylike.");
  }

  private static String prefix(Member member) {
    return Modifier.isStatic(member.getModifiers()) ? "static " : "";
  }

  private static String parameters(Executable executable) {
    String thrown = names(executable.getGenericExceptionTypes());
    return "(%s)%s"
        .formatted(
            names(executable.getGenericParameterTypes()),
            thrown.isEmpty() ? "" : " throws " + thrown);
  }

  private static String names(Type[] types) {
    return Arrays.stream(types).map(Signatures::name).collect(joining(", "));
  }

  private static String name(Type type) {
    return type.getTypeName().replaceAll("\\bjava\\.(lang|util|io)\\.(?=[A-Z])", "");
  }
}
