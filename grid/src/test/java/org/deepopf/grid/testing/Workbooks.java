package org.deepopf.grid.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Writes workbooks part by part. Style 1 shows a date, 2 a date and a time, 3 a time, and 4 a unit.
 */
public final class Workbooks {
  private static final String OFFICE =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  private static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";

  private Workbooks() {}

  /** Returns a row's XML. A cell is a text, a number, or a number and its style as in "46037@1". */
  public static String row(int number, String... cells) {
    var xml = new StringBuilder("<row r=\"" + number + "\">");
    for (int column = 0; column < cells.length; column++) {
      String at = "<c r=\"" + (char) ('A' + column) + number + "\"";
      String[] parts = (cells[column] + "@0").split("@");
      if (parts[0].matches("-?[\\d.]+(E-?\\d+)?")) {
        xml.append(at + " s=\"" + parts[1] + "\"><v>" + parts[0] + "</v></c>");
      } else if (!cells[column].isEmpty()) {
        xml.append(at + " t=\"inlineStr\"><is><t>" + cells[column] + "</t></is></c>");
      }
    }
    return xml + "</row>";
  }

  /**
   * Returns the parts of a workbook whose sheets, named S1 and so on, have these rows. Its one
   * shared text is "time".
   */
  public static Map<String, String> parts(String... sheets) {
    var listed = new StringBuilder();
    var related = new StringBuilder();
    Map<String, String> parts = new LinkedHashMap<>();
    for (int n = 1; n <= sheets.length; n++) {
      listed.append("<sheet name=\"S%1$d\" sheetId=\"%1$d\" r:id=\"r%1$d\"/>".formatted(n));
      related.append(
          "<Relationship Id=\"r%1$d\" Target=\"worksheets/sheet%1$d.xml\"/>".formatted(n));
      parts.put(
          "xl/worksheets/sheet" + n + ".xml",
          "<worksheet><sheetData>" + sheets[n - 1] + "</sheetData></worksheet>");
    }
    parts.put(
        "[Content_Types].xml",
        "<Types><Override PartName=\"/xl/workbook.xml\" ContentType=\"%1$ssheet.main+xml\"/><Override PartName=\"/xl/styles.xml\" ContentType=\"%1$sstyles+xml\"/><Override PartName=\"/xl/sharedStrings.xml\" ContentType=\"%1$ssharedStrings+xml\"/></Types>"
            .formatted(TYPE));
    parts.put(
        "xl/workbook.xml",
        "<workbook xmlns:r=\""
            + OFFICE
            + "\"><workbookPr/><sheets>"
            + listed
            + "</sheets></workbook>");
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + related + "</Relationships>");
    parts.put("xl/sharedStrings.xml", "<sst><si><t>time</t></si></sst>");
    parts.put(
        "xl/styles.xml",
        "<styleSheet><numFmts><numFmt numFmtId=\"164\" formatCode=\"[Red]0.0&quot;"
            + " MWh&quot;\"/></numFmts><cellXfs>"
            + Stream.of(0, 14, 22, 20, 164)
                .map(it -> "<xf numFmtId=\"" + it + "\"/>")
                .collect(Collectors.joining())
            + "</cellXfs></styleSheet>");
    return parts;
  }

  public static byte[] zip(Map<String, String> parts) {
    var bytes = new ByteArrayOutputStream();
    try (var zip = new ZipOutputStream(bytes)) {
      for (var part : parts.entrySet()) {
        var entry = new ZipEntry(part.getKey());
        entry.setTime(0);
        zip.putNextEntry(entry);
        zip.write(part.getValue().getBytes(UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
