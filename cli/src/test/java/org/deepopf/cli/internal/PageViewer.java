package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Shows and prints a file in headless Chromium, and reads the print with Poppler's tools. */
final class PageViewer implements AutoCloseable {
  private static final Path KEPT = Path.of("target", "screenshots");

  /** Lists what reaches beyond the window, or must be scrolled sideways. */
  private static final String TOO_WIDE =
"""
return [document.documentElement, ...document.querySelectorAll("main *")]
  .filter((it) => it.checkVisibility() && !it.closest("svg"))
  .filter((it) => it.getBoundingClientRect().right > innerWidth + 1 || (it.clientWidth > 0 && it.scrollWidth > it.clientWidth + 1))
  .map((it) => it.outerHTML.slice(0, 80));
""";

  private final ChromeDriver driver;

  /** One printed page. */
  record Sheet(String text, BufferedImage image) {}

  PageViewer() throws IOException {
    Files.createDirectories(KEPT);
    var options = new ChromeOptions().setBinary(installed("chromium"));
    options.addArguments(
        "--headless",
        "--hide-scrollbars",
        "--disable-gpu",
        "--disable-dev-shm-usage",
        "--disable-background-networking",
        "--host-resolver-rules=MAP * ~NOTFOUND");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    var service =
        new ChromeDriverService.Builder().usingDriverExecutable(installed("chromedriver"));
    driver = new ChromeDriver(service.build(), options);
  }

  private static File installed(String program) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .map(folder -> new File(folder, program))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(() -> new AssertionError(program + " is not on the PATH."));
  }

  void open(Path page, int width, String theme) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 844, "deviceScaleFactor", 1, "mobile", false));
    driver.executeCdpCommand(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", theme))));
    driver.get(page.toUri().toString());
  }

  List<?> tooWide() {
    return (List<?>) driver.executeScript(TOO_WIDE);
  }

  /** Returns the charts as the screen shows them. */
  List<BufferedImage> charts() throws IOException {
    List<BufferedImage> charts = new ArrayList<>();
    for (WebElement image : driver.findElements(By.tagName("img"))) {
      if (image.isDisplayed()) {
        driver.executeScript("arguments[0].scrollIntoView({block: 'center'})", image);
        charts.add(ImageIO.read(new ByteArrayInputStream(image.getScreenshotAs(OutputType.BYTES))));
      }
    }
    return charts;
  }

  /** Saves the whole page, for a person to judge. */
  void screenshot(String name) throws IOException {
    keep(name + ".png", "Page.captureScreenshot", Map.of("captureBeyondViewport", true));
  }

  /** Prints on A5 turned sideways, which is as wide as A4 and has more breaks. */
  List<Sheet> print(String name) throws IOException {
    Path pdf =
        keep(
            name + ".pdf",
            "Page.printToPDF",
            Map.of("printBackground", true, "paperWidth", 8.27, "paperHeight", 5.83));
    List<Sheet> sheets = new ArrayList<>();
    for (String text : run("pdftotext", "-layout", pdf.getFileName(), "-").split("\f")) {
      int n = sheets.size() + 1;
      run("pdftoppm", "-png", "-r", 40, "-f", n, "-singlefile", pdf.getFileName(), "sheet");
      sheets.add(new Sheet(Shown.text(text), ImageIO.read(KEPT.resolve("sheet.png").toFile())));
      Files.delete(KEPT.resolve("sheet.png"));
    }
    return sheets;
  }

  private Path keep(String name, String command, Map<String, Object> options) throws IOException {
    String data = (String) driver.executeCdpCommand(command, options).get("data");
    return Files.write(KEPT.resolve(name), Base64.getDecoder().decode(data));
  }

  private static String run(Object... command) {
    Run run = Run.program(KEPT, command);
    assertThat(run.exit()).as(run.err()).isZero();
    return run.out();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
