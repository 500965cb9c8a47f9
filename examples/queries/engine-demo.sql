-- For each state, the pairs of postal codes in which one is named as a village and one as a big city.
SELECT near.state, COUNT(*) AS pairs
FROM cities village
JOIN zipcodes near ON near.city = village.name
JOIN zipcodes central ON central.state = near.state
JOIN cities metropolis ON metropolis.name = central.city
WHERE village.population < 500 AND metropolis.population > 2000000
GROUP BY near.state
ORDER BY pairs DESC, near.state
LIMIT 5;
