-- For bin/in-engine ignite benchmark. Each query could use either of two indexes.
CREATE INDEX by_population ON cities (population);
CREATE INDEX by_height ON cities (dem);
CREATE INDEX by_longitude ON cities (lon);
CREATE INDEX by_latitude ON cities (lat);

SELECT name FROM cities WHERE population < 20000 AND dem > 2500;
SELECT name FROM cities WHERE population < 50000 AND lon < -150;
SELECT name FROM cities WHERE population > 500000 AND dem < 300;
SELECT name FROM cities WHERE population > 200000 AND lat BETWEEN 32 AND 43;
SELECT name FROM cities WHERE lon BETWEEN -165 AND -125 AND lat BETWEEN 33 AND 45;
SELECT name FROM cities WHERE lon BETWEEN -98 AND -70 AND lat > 48.5;
SELECT name FROM cities WHERE population < 1000 AND lat BETWEEN 40 AND 40.2;
SELECT name FROM cities WHERE dem BETWEEN 1000 AND 1100 AND lon < -80;
