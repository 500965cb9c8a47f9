package dev.rangefinder.files;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rangefinder.files.table.DataFile;
import dev.rangefinder.files.table.DataFileException;
import dev.rangefinder.files.table.ReadOptions;
import dev.rangefinder.files.table.ReadOptions.DateOrder;
import dev.rangefinder.files.table.ReadOptions.Decimal;
import dev.rangefinder.table.ColumnType;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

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
        CLEAN.replace(
            "POINT (1 2)", "\"{\"\"coordinates\"\": [1, 2], \"\"type\"\": \"\"Point\"\"}\""),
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
      assertThat(linesOf(DataFiles.open(write("t.csv", bytes)))).isEqualTo(EXPECTED);
    }
    Path cut = write("t.csv.gz", Arrays.copyOf(gzipped(), 60));
    assertThatThrownBy(() -> DataFiles.open(cut)).hasMessageEndingWith("cut off");
  }

  private static byte[] gzipped() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
      out.write(CLEAN.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1251, Москва",
    "windows-1250, Łódź",
    "Shift_JIS, 東京都",
    "IBM850, Köln",
    "GBK, 北京"
  })
  void aCodePageThatIsNotWesternMustBeNamed(String encoding, String name) {
    Charset charset = Charset.forName(encoding);
    Path file = write("t.csv", ("id,name\n1," + name).getBytes(charset));
    assertThatThrownBy(() -> DataFiles.open(file)).hasMessageContainingAll("line 2", "--encoding");
    assertThat(linesOf(DataFiles.open(file, new ReadOptions(charset, null, null))))
        .endsWith("[1, " + name + "]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Köln",
        "Größe",
        "São Tomé",
        "L’Haÿ-les-Roses",
        "5 € each",
        "20 °C",
        "“Été”",
        "m²"
      })
  void westernTextIsReadWithAWarning(String name) {
    DataFile file =
        DataFiles.open(
            write("t.csv", ("id,name\n1," + name).getBytes(Charset.forName("windows-1252"))));
    assertThat(linesOf(file)).endsWith("[1, " + name + "]");
    assertThat(file.warnings()).singleElement().asString().contains("read as windows-1252");
  }

  @Test
  void aNamedCodePageLeavesUnicodeFilesAlone() {
    Charset windows = Charset.forName("windows-1252");
    Path file = write("t.csv", CLEAN.getBytes(windows));
    ReadOptions options = new ReadOptions(windows, null, null);
    assertThat(linesOf(DataFiles.open(file, options))).isEqualTo(EXPECTED);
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

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          d~28-02-70                    | [d DATE]~[58]                     | read as 1969 to 2068
          d~2/28/70~1/2/70              | [d DATE]~[58]~[1]                 | read as 1969 to 2068
          d~70-02-28                    | [d DATE]~[58]                     | read as 1969 to 2068
          d~28-08-04                    | [d TEXT]~[28-08-04]               | --date-order dmy or --date-order ymd
          p~$5~$1.50                    | [p TEXT]~[$5]~[$1.50]             | --type p=real
          p~1~2~?                       | [p TEXT]~[1]~[2]~[?]              | --null '?'
          a,b~m,[kg]~1,2                | [a TEXT, b TEXT]~[m, [kg]]~[1, 2] | line 2: this looks like a row of units
          tags~a;b~c;d                  | [tags TEXT]~[a;b]~[c;d]           | one column
          tags~a;b~c~d;e~f;g            | [tags TEXT]~[a;b]~[c]~[d;e]~[f;g] |
          g~SRID=4326;POINT(1 2)        | [g GEOMETRY]~[POINT (1 2)]        |
          g~LINESTRING(0 0,1 1)         | [g GEOMETRY]~[LINESTRING (0 0, 1 1)] |
          Shops~a;b~x;1                 | [a TEXT, b INTEGER]~[x, 1]        | line 2 is the header
          Shops,,~a,b,c~x,y,1           | [a TEXT, b TEXT, c INTEGER]~[x, y, 1] | line 2 is the header
          n,,~a,b,c                     | [n TEXT, column_2 TEXT, column_3 TEXT]~[a, b, c] |
          full name,,~a,b,1~c,d,2       | [full name TEXT, column_2 TEXT, column_3 INTEGER]~[a, b, 1]~[c, d, 2] |
          a,b~1,\uffff~2,x\uffff~3,y    | [a INTEGER, b TEXT]~[1, \uffff]~[2, x\uffff]~[3, y] |
          """)
  void anAwkwardFileIsReadRightOrExplained(String text, String lines, String warning) {
    DataFile file = open(text.replace('~', '\n'));
    assertThat(String.join("~", linesOf(file))).isEqualTo(lines);
    if (warning == null) {
      assertThat(file.warnings()).isEmpty();
    } else {
      assertThat(file.warnings()).singleElement().asString().contains(warning);
    }
  }

  @ParameterizedTest
  @CsvSource({"17.75-, -17.75", "-$1.234, -1.234", "$-2, -2.0", "１２３４．５, 1234.5"})
  void aNumberInAnOddFormIsReadOnRequest(String text, double number) {
    String file = "p\n1\n2\n" + text;
    assertThat(open(file).warnings()).singleElement().asString().contains("--type p=real");
    assertThat(linesOf(open(file, declaring("p", ColumnType.REAL)))).endsWith("[" + number + "]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "n;p\n1;5 €\n2;1.234 €",
        "n\tp\n1\t12,50 €\n2\t1.234 €",
        "n\tp\n1\t12,50\n2\t1.234 €",
        "n\tp\n1,5\t5 €\n2\t1.234 €"
      })
  void anAmountWhosePointMayMarkThousandsNeedsTheOption(String text) {
    Map<String, ColumnType> types = Map.of("p", ColumnType.REAL);
    assertThatThrownBy(() -> linesOf(open(text, declaring("p", ColumnType.REAL))))
        .hasMessageContainingAll("line 3, column p", "--decimal");
    ReadOptions comma =
        new ReadOptions(null, ReadOptions.Decimal.COMMA, null, Set.of(), types, false);
    assertThat(linesOf(open(text, comma)).get(2)).endsWith(", 1234.0]");
  }

  @Test
  void theOptionsThatWarningsNameSettleThem() {
    Map<String, ColumnType> types =
        Map.of("price", ColumnType.REAL, "zip", ColumnType.INTEGER, "day", ColumnType.DATE);
    DataFile file =
        open(
            "seen,depth,price,zip,day\n,m,,,\n01-02-03,?,\"($1,200.5)\",00501,19700103\n01-02-04,5,12%,7,1970-01-04",
            new ReadOptions(null, null, DateOrder.YMD, Set.of("?"), types, true));
    long day = LocalDate.of(2001, 2, 3).toEpochDay();
    assertThat(linesOf(file))
        .containsExactly(
            "[seen DATE, depth INTEGER, price REAL, zip INTEGER, day DATE]",
            "[" + day + ", null, -1200.5, 501, 2]",
            "[" + (day + 1) + ", 5, 12.0, 7, 3]");
    assertThat(file.rowCount()).isEqualTo(2);
    assertThat(file.warnings()).isEmpty();
  }

  @Test
  void aDeclaredTypeGuessesNothing() {
    for (String text : List.of("1,234", "1d", "x", "12€50", "10% 20")) {
      assertThatThrownBy(() -> Values.parserOf(ColumnType.REAL).parse(text))
          .isInstanceOf(IllegalArgumentException.class);
    }
    for (String text : List.of("0", "POINT EMPTY POINT", "SRID=1;", "SRID=1;".repeat(50_000))) {
      assertThatThrownBy(() -> Values.parserOf(ColumnType.GEOMETRY).parse(text))
          .isInstanceOf(IllegalArgumentException.class);
    }
  }

  @Test
  void deepWkbNamesItsLineAndTheLimit() {
    String deep = "010700000001000000".repeat(20_000) + "010700000000000000";
    assertThatThrownBy(() -> linesOf(open("g\n" + deep)))
        .hasMessageContainingAll("t.txt, line 2", "deeper than 64");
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
    assertThatThrownBy(() -> DataFiles.open(Path.of("it's; here.SHP")))
        .hasMessageEndingWith("\nogr2ogr -f GeoJSON 'it'\\''s; here.geojson' 'it'\\''s; here.SHP'");
  }
}
