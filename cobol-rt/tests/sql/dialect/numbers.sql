CREATE TABLE acct (id SMALLINT NOT NULL PRIMARY KEY, qty INTEGER, price DECIMAL(7,2), big DECIMAL(31,2))
INSERT INTO acct VALUES (1, 3, 19.99, 12345678901234567890123456789.01), (2, 7, 0.1, 9.5),
  (3, NULL, -0.7, -10), (4, -7, NULL, NULL)
SELECT id, price, big FROM acct ORDER BY big
> |3|-0.70|-10.00|
> |2|0.10|9.50|
> |1|19.99|12345678901234567890123456789.01|
> |4|NULL|NULL|
SELECT id FROM acct WHERE big > 9.499 AND big <> 12345678901234567890123456789.02 ORDER BY big DESC
> |1|
> |2|
SELECT id FROM acct WHERE big = ? OR price = ? ORDER BY 1
< 9.50
< 19.99
> |1|
> |2|
SELECT id FROM acct WHERE big IN (9.5, -10) AND big BETWEEN -11 AND price * 100 ORDER BY 1
> |2|
SELECT SUM(price), SUM(big), MIN(big), MAX(big), SUM(qty * price), SUM(qty), COUNT(qty) FROM acct
> |19.39|12345678901234567890123456788.51|-10.00|12345678901234567890123456789.01|60.67|3|3|
-- An average of integers is cut. One of DECIMAL(7,2) has 31 - 7 + 2 places.
SELECT AVG(id), AVG(price) FROM acct
> |2|6.46333333333333333333333333|
SELECT SUM(price), AVG(price), COUNT(*) FROM acct WHERE id > 9
> |NULL|NULL|0|
SELECT qty / 2, MOD(qty, 2), - qty, ABS(qty), SIGN(qty) FROM acct WHERE id = 4
> |-3|-1|7|7|-1|
SELECT price / 3, price * price, price - 20, - big FROM acct WHERE id = 2
> |0.03333333333333333333333333|0.0100|-19.90|-9.50|
VALUES (0.1 + 0.2, 2.00 / 3 * 3, 1E2 + 1, POWER(2, 10), SQRT(16))
> |0.3|1.999999999999999999999999999998|1.01E2|1024|4E0|
VALUES (ROUND(873.726, 2), ROUND(873.726, -1), ROUND(-3.5, 0), TRUNCATE(873.726, 1), FLOOR(-3.1), CEILING(3.1), ROUND(155, -1))
> |873.730|870.000|-4.0|873.700|-4|4|160|
VALUES (DECIMAL(12.789, 5, 2), INTEGER(-12.9), INTEGER(' 42 '), CAST('1.239' AS DECIMAL(4,2)), SMALLINT(7.9))
> |12.78|-12|42|1.23|7|
SELECT DIGITS(id), DIGITS(qty), DIGITS(price), CHAR(qty), CHAR(price), VARCHAR(big) FROM acct WHERE id = 2
> |00002|0000000007|0000010|7          |.10      |9.50|
SELECT COALESCE(big, 0), VALUE(price, big, 1), NULLIF(qty, -7), CASE WHEN qty > 0 THEN big ELSE 1.5 END FROM acct WHERE id = 4
> |0.00|1.00|NULL|1.50|
SELECT GREATEST(big, 10), LEAST(big, price), MAX(qty, NULL) FROM acct WHERE id = 2
> |10.00|0.10|NULL|
SELECT big FROM acct WHERE id IN (2, 3) UNION SELECT 9.5 FROM acct UNION SELECT 100 FROM acct ORDER BY 1
> |-10.00|
> |9.50|
> |100.00|
SELECT id, SUM(price) OVER (ORDER BY id ROWS 1 PRECEDING), RANK() OVER (ORDER BY big DESC) FROM acct ORDER BY id
> |1|19.99|2|
> |2|20.09|3|
> |3|-0.60|4|
> |4|-0.70|1|
-- A stored value is cut to the scale of its column.
UPDATE acct SET price = price * 1.055 + ?, big = big + 0.019, qty = 9.99 WHERE id = 1
< 0.01
SELECT price, big, qty FROM acct WHERE id = 1
> |21.09|12345678901234567890123456789.02|9|
UPDATE acct SET price = 100000 WHERE id = 1
! -406
UPDATE acct SET price = ? WHERE id = 1
< 100000.00
! -302
UPDATE acct SET id = 32768 WHERE id = 1
! -406
UPDATE acct SET big = big * 10 WHERE id = 1
! -406
SELECT qty * 2147483647 FROM acct
! -802
SELECT price / 0 FROM acct
! -802
VALUES INTEGER('x')
! -420
-- The failure at the third row undoes the change of the first two.
UPDATE acct SET qty = 100 / (3 - id)
! -802
SELECT qty FROM acct WHERE id < 3 ORDER BY id
> |9|
> |7|
SELECT id FROM acct WHERE id = '2' OR qty = ? ORDER BY id
< '9'
> |1|
> |2|
-- Text that a comparison of numbers chooses is still sorted and matched as text.
SELECT DISTINCT CASE WHEN big > 0 THEN '10.50' WHEN big < 0 THEN '10.5' ELSE '9' END FROM acct ORDER BY 1
> |10.5|
> |10.50|
> |9|
