package dev.rangefinder.calcite.comparison;

import static dev.rangefinder.calcite.comparison.Dice.option;

import dev.rangefinder.calcite.comparison.Dice.Option;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The forms of conditions and values. Each line has a weight and a template; to add a form, add a
 * line. In a template:
 *
 * <ul>
 *   <li>{@code {x.int}} and {@code {y.int}} are values of a {@link Kind} from the two sides, and
 *       {@code {t.int}} is from one stored table of side x, the same throughout the template
 *   <li>{@code {link}} is another rule, and {@code {<|>}} is one of the alternatives
 *   <li>{@code [0.5]} and {@code ?(1)} are explained at {@link Sql}
 * </ul>
 */
final class Grammar {
  private static final String RULES =
      """
      link
        9 {equality}
        3 {inequality}
        4 {range}
        1 {equality} AND {range}
        1 ({range} OR {range})
        3 {textLink}
        8 {spatialLink}
        2 {guardedLink}
        2 {equality} AND {inequality}
        1 {equality} AND {equality}
        2 {equality} AND {filter}
        1 ({equality} OR {inequality})
      equality
        8 {x.int} = {y.int}
        4 {x.number} = {y.number}
        1 {x.int} = {y.number}
        1 {x.int} + {1|2} = {y.int}
        1 MOD({x.int}, 3) = MOD({y.int}, 4)
        1 {x.number} * 2 = {y.number}
        1 COALESCE({x.int}, 0) = {y.int}
        2 {x.int} IS NOT DISTINCT FROM {y.int}
        1 {x.number} IS NOT DISTINCT FROM {y.number}
      inequality
        4 {x.int} {compare} {y.int}
        2 {x.number} {compare} {y.number}
        1 {x.int} > {y.int} + {1|5}
        1 {x.int} BETWEEN {y.int} AND {y.int} + 2
        1 ABS({x.number} - {y.number}) < 1
      range
        2 {x.number} BETWEEN {y.number} - {1|0.5} AND {y.number} + {1|0.25|?(1)}
        2 {x.number} {<|<=} {y.number} + 1 AND {y.number} {<|<=} {x.number} + 0.5
        2 ABS({x.number} - {y.number}) {<|<=|>} {1|0.5} AND ABS({y.int} - {x.int}) <= {1|2}
        1 ABS({x.double} - {y.double}) <= {x.number}
        1 {x.int} BETWEEN {y.int} AND {y.int} AND {x.number} BETWEEN {y.number} AND {y.int}
        2 {x.int} - {y.int} {BETWEEN -1 AND 2|= 1|>= 2|NOT BETWEEN 0 AND 3}
        1 {2|-2} * ({x.number} - {y.number}) + 1 {compare} {2|-1}
        1 3 - ({x.int} - {y.int}) / {2|3} {compare} 3
        1 {x.time} BETWEEN {y.time} AND {y.time} + INTERVAL '90' MINUTE
      textLink
        5 {x.text} = {y.text}
        3 {x.tag} = {y.tag}
        2 {x.text} {compare} {y.text}
        1 {x.text} IS NOT DISTINCT FROM {y.text}
        1 LOWER({x.text}) = {y.text}
      spatialLink
        6 {spatial}
        2 {spatial} AND {equality}
        1 {spatial} AND {inequality}
        1 {spatial} AND {filter}
        1 {spatial} AND ST_DWithin({y.geom}, {x.geom}, [0.5])
        1 {spatial} AND ST_Intersects({y.geom}, {box})
        1 ({spatial} OR {x.int} = {y.int} + 2)
        1 NOT ({spatial} AND {x.int} = 1)
        2 {spatial} AND {range}
        2 ({spatial} OR {spatial})
        1 (({spatial} AND {filter}) OR {range} OR {x.text} = {y.text})
      spatial
        1 {anyShapes}
        1 {noCollections}
      anyShapes
        3 ST_Intersects({x.geom}, {y.geom})
        1 ST_Disjoint({x.geom}, {y.geom})
        1 ST_EnvelopesIntersect({x.geom}, {y.geom})
        2 ST_DWithin({x.geom}, {y.geom}, {distance})
        1 ST_DWithin({x.geom}, {y.geom}, {x.double})
        1 ST_DWithin({x.geom}, {y.geom}, {x.double} + {y.double})
        1 ST_Distance({x.geom}, {y.geom}) {<|<=} {1|2}
        1 {y.double} >= ST_Distance({x.geom}, {y.geom})
        1 ST_Distance({x.geom}, {y.geom}) BETWEEN 1 AND 2
        1 ST_Distance({x.geom}, {y.geom}) {* 100|/ 0.01|* 50 + 25} {<|<=|>} {100|150}
        1 {x.double} > 2 * ST_Distance({x.geom}, {y.geom}) - 1
        2 {metres} {< 100000|<= 250000|/ 1000 < 120|BETWEEN 50000 AND 200000}
      metres
        1 ST_DistanceSphere({x.geom}, {y.geom})
      nearness
        3 ST_Distance({x.geom}, {y.geom}){| * 128}
        1 {metres}
      noCollections
        8 ST_{Contains|ContainsProperly|Within|Covers|Crosses|Overlaps|Touches|Equals}({x.geom}, {y.geom})
        1 ST_Intersects(ST_Buffer({x.geom}, [0.5]), {y.geom})
        1 ST_Covers(ST_Envelope({x.geom}), ST_Point({y.int}, {y.int}))
      guardedLink
        3 {t.guard} AND {t.risky_int} {=|=|<|>=} {y.int}
        2 {t.guard} AND ST_DWithin({t.risky_geom}, {y.geom}, {distance})
        1 CASE WHEN {t.guard} THEN {t.risky_int} END = {y.int}
        1 {equality} AND {t.guard} AND {t.risky_int} > 1
      filter
        4 {x.int} {compare} {small}
        3 {x.number} {compare} {0.5|1|1.25|1.5|?(1)}
        1 {x.int} = {small}
        1 {x.number} IN (0.4, 1.5, 2)
        1 {x.int} {NOT |}IN ({small}, 2, 5)
        1 {x.int} {NOT |||}IN ({longList}{, NULL|||})
        1 {x.int} BETWEEN 1 AND {3|9|?(6)}
        1 {x.number} IS {NOT |NOT |}NULL
        1 ({x.int} > 1 OR {x.number} IS NULL)
        1 {x.int} {compare} {x.number}
        3 {textFilter}
        4 {spatialFilter}
        1 {textFilter} AND {spatialFilter}
        3 {guardedFilter}
      textFilter
        4 {x.text} {compare} {'c'|'b'|'Decatur'|'apple'|?('c')}
        1 {x.text} = {'apple'|'apple '|'eclair'|?('apple')}
        1 {x.text} {NOT |}IN ('apple', 'Decatur', 'eclair')
        1 {x.text} LIKE {'a%'|'%a%'|'%e'}
        2 {x.tag} {=|<>} {'red'|'BLUE'|'Blue'}
      spatialFilter
        3 ST_Intersects({x.geom}, {box})
        1 ST_{Disjoint|EnvelopesIntersect}({box}, {x.geom})
        2 ST_DWithin({x.geom}, ST_Point(3, 4), {distance})
        1 ST_Distance({x.geom}, ST_GeomFromText('LINESTRING (0 0, 5 6)')) < 2
        1 ST_Within({x.geom}, {box})
        1 {NOT |}ST_DistanceSphere({x.geom}, ST_Point(3, 4)) < 200000
        1 NOT ST_Intersects({x.geom}, {box})
      guardedFilter
        4 {t.guard} AND {t.risky_int} {compare} 2
        1 {t.guard} AND ST_Intersects({t.risky_geom}, {box})
        1 CASE WHEN {t.guard} THEN {t.risky_int} > 1 ELSE FALSE END
      INT
        12 {x.int}
        1 {x.int} + {x.int}
        1 COALESCE({x.int}, -1)
        1 CASE WHEN {filter} THEN {x.int} ELSE 0 END
        1 CASE WHEN {t.guard} THEN {t.risky_int} END
      NUMBER
        6 {x.number}
        1 {x.number} {+|*} {x.int}
      TEXT
        1 {x.text}
      GEOM
        1 {x.geom}
      aggregateINT
        4 COUNT(*)
        1 COUNT({x.number})
        1 COUNT(DISTINCT {x.int})
        3 {MIN|MAX|SUM}({x.int})
      aggregateNUMBER
        1 {MIN|MAX|SUM}({x.number})
      aggregateTEXT
        1 {MIN|MAX}({x.text})
      having
        2 COUNT(*) > {0|1|?(1)}
        1 {aggregateINT} {compare} {1|2}
        1 {aggregateNUMBER} > 0.5
      window
        2 {RANK|DENSE_RANK}() OVER ({partition} ORDER BY {x.number}{direction})
        1 RANK() OVER (ORDER BY {x.text}{direction})
        2 {COUNT|SUM|MAX}({x.int}) OVER (PARTITION BY {x.int})
        1 COUNT(*) OVER ({partition} ORDER BY {x.int}{direction})
      partition
        1 PARTITION BY {x.int}
        1 {|}
      direction
        1 { DESC|} NULLS {FIRST|LAST}
      compare
        1 {<|<=|>|>=|<>}
      small
        1 {1|2|3|?(2)}
      longList
        1 0, 1, 3, 4, 6, 7, 9, 11, 12, 14, 15, 17, 20, 21, 23, 25, 28, 30, 31, 33, 35, 36, 40
      distance
        4 {[1.0]|[1.5]|[2]}
        1 CAST(?(1.5) AS DOUBLE PRECISION)
      box
        3 ST_MakeEnvelope({0|1|2}, {0|1}, {4.5|6|12}, {5|7|12})
        1 ST_GeomFromText('POLYGON ((0 0, 9 1, 2 8, 0 0))')
      """;

  private static final Map<String, List<Option<String>>> FORMS = parse();

  private Grammar() {}

  /** The templates of a rule. */
  static List<Option<String>> forms(String rule) {
    return Objects.requireNonNull(FORMS.get(rule), rule);
  }

  private static Map<String, List<Option<String>>> parse() {
    Map<String, List<Option<String>>> forms = new HashMap<>();
    String rule = null;
    for (String line : RULES.lines().toList()) {
      if (line.startsWith(" ")) {
        String[] parts = line.strip().split(" ", 2);
        forms.get(rule).add(option(Integer.parseInt(parts[0]), () -> parts[1]));
      } else {
        rule = line;
        forms.put(rule, new ArrayList<>());
      }
    }
    return forms;
  }
}
