package dev.rangefinder.cli.internal.file;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rangefinder.cli.internal.file.ReadOptions.DateOrder;
import dev.rangefinder.cli.internal.file.ReadOptions.Decimal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class CsvFileTest extends FileFixture {
  private static final String CLEAN =
      """
      zip,name,since,price,open,geom
      00501,Zoë,1970-01-13,1234.5,true,POINT (1 2)
      12345,NA,,-0.25,false,"LINESTRING (0 0, 1 1)"
      """;
  private static final List<String> EXPECTED =
      List.of(
          "[zip TEXT, name TEXT, since DATE, price REAL, open BOOLEAN, geom GEOMETRY]",
          "[00501, Zoë, 12, 1234.5, true, POINT (1 2)]",
          "[12345, NA, null, -0.25, false, LINESTRING (0 0, 1 1)]");

  private static String separatedBy(String separator) {
    return CLEAN.replaceAll(",(?! )", separator);
  }

  static Stream<String> spellings() {
    return Stream.of(
        CLEAN,
        CLEAN.strip(),
        "\ufeff" + CLEAN,
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\n\n  \n,,,,,\n"),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("ë", "e\u0308"),
        CLEAN.replace(",,", ",n/a,"),
        CLEAN.replace(",,", ",\\N,"),
        CLEAN.replace("1970-01-13", "13/01/1970"),
        CLEAN.replace("1970-01-13", "1/13/1970"),
        CLEAN.replace("1234.5", "\"1,234.5\""),
        CLEAN.replace("POINT (1 2)", "0101000020E6100000000000000000F03F0000000000000040"),
        separatedBy(", "),
        separatedBy("\t").replace("\"", ""),
        separatedBy("|"),
        "sep=;\n" + separatedBy(";"),
        separatedBy(";").replace("1234.5", "1.234,5").replace("0.25", "0,25"));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void everySpellingGivesTheCleanTable(String text) {
    DataFile file = open(text);
    assertThat(linesOf(file)).isEqualTo(EXPECTED);
    assertThat(file.rowCount()).isEqualTo(2);
    assertThat(file.warnings()).isEmpty();
  }

  @Test
  void readsUtf16AndGzip() throws IOException {
    for (byte[] bytes : List.of(CLEAN.getBytes(UTF_16), CLEAN.getBytes(UTF_16LE), gzipped())) {
      assertThat(linesOf(DataFile.open(write("t.csv", bytes)))).isEqualTo(EXPECTED);
    }
    Path cut = write("t.csv.gz", Arrays.copyOf(gzipped(), 60));
    assertThatThrownBy(() -> DataFile.open(cut)).hasMessageEndingWith("cut off");
  }

  private static byte[] gzipped() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
      out.write(CLEAN.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  @Test
  void aCodePageMustBeNamedAndLeavesUnicodeFilesAlone() {
    Charset windows = Charset.forName("windows-1252");
    Path file = write("t.csv", CLEAN.getBytes(windows));
    assertThatThrownBy(() -> DataFile.open(file)).hasMessageContainingAll("line 2", "--encoding");

    ReadOptions options = new ReadOptions(windows, null, null);
    assertThat(linesOf(DataFile.open(file, options))).isEqualTo(EXPECTED);
    assertThat(linesOf(open(CLEAN, options))).isEqualTo(EXPECTED);
  }

  @Test
  void aTitleIsSkippedWithAWarning() {
    DataFile file = open("Shops,,,,,\nExported,2024-01-31\n\n" + CLEAN);
    assertThat(linesOf(file)).isEqualTo(EXPECTED);
    assertThat(file.warnings()).singleElement().asString().contains("line 4 is the header");
  }

  @Test
  void theLastValueCanChangeTheTypeOfAColumn() {
    DataFile file = open("a,b\n" + "1,2\n".repeat(70_000) + "1.5,#DIV/0!\n");
    assertThat(linesOf(file).get(0)).isEqualTo("[a REAL, b TEXT]");
    assertThat(file.warnings())
        .singleElement()
        .asString()
        .contains("line 70002, column b: '#DIV/0!'");
  }

  @Test
  void twoReadingsAreSettledByAnOptionOrByAnotherColumn() {
    assertThat(linesOf(open("d\n01/02/1970", new ReadOptions(null, null, DateOrder.MDY))))
        .endsWith("[1]");
    assertThat(linesOf(open("d,e\n01/02/1970,13/01/1970"))).endsWith("[31, 12]");
    assertThat(linesOf(open("a;b\n1,234;x", new ReadOptions(null, Decimal.POINT, null))))
        .endsWith("[1234.0, x]");
    assertThat(linesOf(open("a;b\n1.234;0,5"))).endsWith("[1234.0, 0.5]");
    assertThat(linesOf(open("a,b\n1.234,x"))).endsWith("[1.234, x]");
  }

  @Test
  void namesAreMadeDistinct() {
    DataFile file = open(",Unit price ,order,ORDER\n0,1,2,3");
    assertThat(linesOf(file).get(0))
        .isEqualTo("[column_1 INTEGER, Unit price INTEGER, order INTEGER, ORDER_2 INTEGER]");
    assertThat(file.warnings()).singleElement().asString().contains("ORDER_2");
  }

  @Test
  void quotesKeepTextAsItIs() {
    assertThat(linesOf(open("a,b,c\nNULL,\"NULL\",\" x\ny\""))).endsWith("[null, NULL,  x\ny]");
  }

  @Test
  void aSingleColumnMayHoldSeparators() {
    assertThat(linesOf(open("name\nA|B\nC\nD;E\nF"))).hasSize(5).contains("[A|B]", "[D;E]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ~                                           | the file is empty
          a,b~1,2~3~4,5                               | line 3: found 1 fields, but the header on line 1 has 2
          a,b~1,2~3,4,5~6,7                           | line 3: found 3 fields
          a,b~1,2~3,"x~4,y~                           | line 3: a quote is opened and never closed
          1,2~3,4                                     | line 1: expected a header
          x,POINT (1 2)~y,POINT (3 4)                 | line 1: expected a header
          d~2024-01-01~01/02/2024                     | line 3, column d: '01/02/2024' has two readings. Say --date-order
          a;b~1.234;x                                 | line 2, column a: '1.234' has two readings. Say --decimal
          a,b~"1,2",x                                 | line 2, column a: '1,2' has two readings
          a,g~1,POINT (1 2)~2,POINT (3 4)~3,PIONT     | line 4, column g: 'PIONT' is not a geometry
          a,g~1,POINT (1 2)~2,POINT (3 x)             | line 3, column g: cannot read 'POINT (3 x)'
          """)
  void aFaultNamesItsPlace(String text, String message) {
    assertThatThrownBy(() -> linesOf(open(text.replace('~', '\n'))))
        .isInstanceOf(DataFileException.class)
        .hasMessageContainingAll("t.txt", message);
  }

  @Test
  void otherFormatsGetTheLineThatConvertsThem() {
    assertThatThrownBy(() -> DataFile.open(Path.of("it's; here.SHP")))
        .hasMessageEndingWith("\nogr2ogr -f GeoJSON 'it'\\''s; here.geojson' 'it'\\''s; here.SHP'");
  }
}
