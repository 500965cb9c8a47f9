-- For each airport, the cities around Chicago that lie in its county.
SELECT airport.name AS airport, COUNT(*) AS cities, SUM(city.population) AS people
FROM airports airport
JOIN counties county ON ST_Contains(county.geom, airport.geom)
JOIN cities city ON ST_Contains(county.geom, city.geom)
WHERE ST_Intersects(city.geom, ST_MakeEnvelope(-88.4, 41.5, -87.2, 42.4))
GROUP BY airport.name
ORDER BY airport.name;
