-- The large cities in the counties that have an airport above 6,000 feet.
SELECT county.name AS county, COUNT(*) AS cities, SUM(city.population) AS people
FROM cities city
JOIN counties county ON ST_Contains(county.geom, city.geom)
JOIN airports airport ON ST_Contains(county.geom, airport.geom)
WHERE city.population >= 10000
  AND airport.elevation_ft > 6000
GROUP BY county.name
ORDER BY people DESC
LIMIT 5;
