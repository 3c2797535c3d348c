package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.filter.JavadocLikePackageFilter;
import japicmp.model.JApiClass;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.Grid;
import org.deepopf.schemas.Dispatch;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A program written against a release compiles and runs against this checkout. */
class ReleasedApiTest {
  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("org.deepopf.cli.internal.Release#all")
  void nothingReleasedHasBeenTakenAwayOrChanged(Release release) throws Exception {
    List<Path> released;
    try (var jars = Files.list(release.home().resolve("lib"))) {
      released =
          jars.filter(it -> it.getFileName().toString().matches("deepopf-(grid|engine|schemas)-.*"))
              .toList();
    }
    Path grid = jarOf(Grid.class);
    Path engine = jarOf(Dispatcher.class);
    Path schemas = jarOf(Dispatch.class);
    assertThat(broken(released, List.of(grid, engine, schemas))).isEmpty();
    assertThat(broken(released, List.of(engine, schemas))).contains(Snapshot.class.getName());
  }

  @ParameterizedTest
  @MethodSource("org.deepopf.cli.internal.Release#all")
  void theReleasedExampleRunsWithoutBeingCompiledAgain(Release release) throws IOException {
    String page = Files.readString(release.home().resolve("docs/library.md"));
    Path source =
        Files.writeString(
            folder.resolve("Example.java"), page.split("```java\n")[1].split("```")[0]);
    Path bin = Path.of(System.getProperty("java.home"), "bin");
    Run javac =
        Run.program(
            folder, bin.resolve("javac"), "-proc:none", "-cp", release.home() + "/lib/*", source);
    assertThat(javac.exit()).as(javac.err()).isZero();
    String today = folder + File.pathSeparator + System.getProperty("java.class.path");
    Run run = Run.program(release.home(), bin.resolve("java"), "-cp", today, "Example");
    assertThat(run.out()).as(run.err()).startsWith("SECURE at ");
  }

  /** The ways in which snapshots and results may grow, and their near misses. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          record A(int x) {}       | record A(int x, int y) { public A(int x) { this(x, 0); } } | false
          record A(int x) {}       | record A(int x, int y) {}                                  | true
          interface A { int x(); } | interface A { int x(); default int y() { return 0; } }     | false
          interface A { int x(); } | interface A { int x(); int y(); }                          | true
          interface A { int x(); } | interface A { long x(); }                                  | true
          """)
  void theComparisonTellsGrowthFromABreak(String before, String after, boolean breaks)
      throws IOException {
    assertThat(broken(List.of(compile(before)), List.of(compile(after)))).hasSize(breaks ? 1 : 0);
  }

  /** Returns the types of the API that japicmp finds broken, in source or binary form. */
  private static List<String> broken(List<Path> before, List<Path> after) {
    var options = new JarArchiveComparatorOptions();
    options
        .getClassPathEntries()
        .addAll(List.of(System.getProperty("java.class.path").split(File.pathSeparator)));
    options.getFilters().getExcludes().add(new JavadocLikePackageFilter("*.internal", false));
    return new JarArchiveComparator(options)
        .compare(archives(before), archives(after)).stream()
            .filter(it -> !it.isBinaryCompatible() || !it.isSourceCompatible())
            .map(JApiClass::getFullyQualifiedName)
            .toList();
  }

  private static List<JApiCmpArchive> archives(List<Path> jars) {
    return jars.stream().map(it -> new JApiCmpArchive(it.toFile(), "0")).toList();
  }

  private Path compile(String type) throws IOException {
    Path classes = Files.createTempDirectory(folder, "classes");
    Path source = Files.writeString(classes.resolve("A.java"), "package api; public " + type);
    tool("javac", "-proc:none", "-d", classes.toString(), source.toString());
    return pack(classes);
  }

  /** Returns the jar that holds a class. Before Maven has packaged its module, makes one. */
  private Path jarOf(Class<?> type) throws Exception {
    Path place = Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    return Files.isDirectory(place) ? pack(place) : place;
  }

  private Path pack(Path classes) throws IOException {
    Path jar = Files.createTempDirectory(folder, "jar").resolve("classes.jar");
    tool("jar", "-c0f", jar.toString(), "-C", classes.toString(), ".");
    return jar;
  }

  private static void tool(String name, String... args) {
    assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, args))
        .isZero();
  }
}
