package org.wardcast.release;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.DocTrees;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePathScanner;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** What a program can see of a public type, as lines of text. */
public final class Signatures {
  private static final Set<String> OF_EVERY_OBJECT = Set.of("toString", "equals", "hashCode");

  private Signatures() {}

  /** Prints the promised signatures of the sources in a folder, whose classes must be loadable. */
  public static void main(String[] args) throws IOException, ClassNotFoundException {
    var types = new TreeSet<String>();
    var hidden = new HashSet<String>();
    scan(Path.of(args[0]), types, hidden);
    for (String name : types) {
      Class<?> type = Class.forName(name, false, Signatures.class.getClassLoader());
      if (Modifier.isPublic(type.getModifiers())) {
        System.out.println(name);
        of(type, hidden).forEach(member -> System.out.println("  " + member));
      }
    }
  }

  /**
   * Supertypes, fields, constructors and methods, inherited ones too.
   *
   * @param hidden members to leave out, as type#name[simple names of the parameters' types]
   */
  static Set<String> of(Class<?> type, Set<String> hidden) {
    var members = new TreeSet<String>();
    if (!Modifier.isPublic(type.getModifiers())) {
      return members;
    }
    members.add(type.isEnum() ? "is an enum" : type.isRecord() ? "is a record" : "is a type");
    supertypes(type).forEach(supertype -> members.add("extends " + name(supertype)));
    for (Field field : type.getFields()) {
      if (!hidden.contains(type.getName() + "#" + field.getName())) {
        members.add(name(field.getGenericType()) + " " + field.getName());
      }
    }
    var calls = new ArrayList<Executable>(List.of(type.getConstructors()));
    Stream.of(type.getMethods())
        .filter(method -> method.getDeclaringClass().getName().startsWith("org.wardcast"))
        .filter(method -> !method.getDeclaringClass().getName().contains(".internal."))
        .filter(method -> !method.isBridge() && !OF_EVERY_OBJECT.contains(method.getName()))
        .forEach(calls::add);
    for (Executable call : calls) {
      String name = call instanceof Method ? call.getName() : "<init>";
      var parameters = Stream.of(call.getParameterTypes()).map(Class::getSimpleName).toList();
      if (!hidden.contains(type.getName() + "#" + name + parameters)) {
        members.add(signature(call));
      }
    }
    if (type.isInterface()) {
      // One more abstract method would break every class of a user that implements it.
      Stream<String> asked =
          calls.stream().filter(c -> Modifier.isAbstract(c.getModifiers())).map(c -> c.getName());
      members.add("asks for " + asked.sorted().toList());
    }
    return members;
  }

  private static List<Class<?>> supertypes(Class<?> type) {
    var all = new ArrayList<Class<?>>(List.of(type.getInterfaces()));
    if (type.getSuperclass() != null) {
      all.add(type.getSuperclass());
    }
    List.copyOf(all).forEach(direct -> all.addAll(supertypes(direct)));
    all.removeAll(List.of(Object.class, Record.class, Enum.class));
    all.removeIf(supertype -> !Modifier.isPublic(supertype.getModifiers()));
    return all;
  }

  private static String signature(Executable call) {
    String head =
        call instanceof Method method
            ? name(method.getGenericReturnType()) + " " + method.getName()
            : "new";
    return (Modifier.isStatic(call.getModifiers()) ? "static " : "")
        + head
        + "("
        + names(call.getGenericParameterTypes())
        + (call.isVarArgs() ? "...)" : ")")
        + (call.getExceptionTypes().length > 0 ? " throws " + names(call.getExceptionTypes()) : "");
  }

  private static String names(Type[] types) {
    return Arrays.stream(types).map(Signatures::name).collect(Collectors.joining(", "));
  }

  private static String name(Type type) {
    return type.getTypeName().replaceAll("org\\.wardcast\\.|java\\.(lang|util|time)\\.", "");
  }

  /** As reflection names it: without type arguments, annotations, package and outer class. */
  private static String simpleType(VariableTree parameter) {
    return parameter
        .getType()
        .toString()
        .replace("...", "[]")
        .replaceAll("<.*>|@\\w+|\\w+\\.|\\s", "");
  }

  /** Finds the types that are offered, and their members whose Javadoc says that they are not. */
  private static void scan(Path sources, Set<String> types, Set<String> hidden) throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.walk(sources)) {
      files =
          all.filter(file -> file.toString().endsWith(".java"))
              .filter(
                  file ->
                      !file.toString().matches(".*\\W(numerics|fitting|forecast|internal)\\W.*"))
              .toList();
    }
    var compiler = ToolProvider.getSystemJavaCompiler();
    var units =
        compiler.getStandardFileManager(null, null, null).getJavaFileObjectsFromPaths(files);
    var task = (JavacTask) compiler.getTask(null, null, null, null, null, units);
    DocTrees docs = DocTrees.instance(task);
    for (CompilationUnitTree unit : task.parse()) {
      new TreePathScanner<Void, String>() {
        private boolean isHidden() {
          return String.valueOf(docs.getDocComment(getCurrentPath())).contains("@hidden");
        }

        @Override
        public Void visitClass(ClassTree tree, String outer) {
          String name = outer + (outer.endsWith(".") ? "" : "$") + tree.getSimpleName();
          if (isHidden() || !tree.getModifiers().toString().contains("public")) {
            return null;
          }
          types.add(name);
          return super.visitClass(tree, name);
        }

        @Override
        public Void visitMethod(MethodTree tree, String type) {
          if (isHidden()) {
            var parameters = tree.getParameters().stream().map(Signatures::simpleType).toList();
            hidden.add(type + "#" + tree.getName() + parameters);
          }
          return null;
        }

        @Override
        public Void visitVariable(VariableTree tree, String type) {
          if (isHidden()) {
            hidden.add(type + "#" + tree.getName());
          }
          return null;
        }
      }.scan(unit, unit.getPackageName() + ".");
    }
  }
}
