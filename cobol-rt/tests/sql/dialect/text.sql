CREATE TABLE t (code CHAR(5) NOT NULL PRIMARY KEY, name VARCHAR(10), raw VARCHAR(4) FOR BIT DATA)
INSERT INTO t VALUES ('AB', 'Smith', X'00FF'), ('ab', 'smith  ', NULL), ('B', NULL, NULL), ('C', 'a\b%', NULL)
INSERT INTO t (code) VALUES ('AB   ')
! -803
SELECT code, name, LENGTH(code), LENGTH(name), code || '.' CONCAT name, HEX(raw) FROM t WHERE code = 'AB '
> |AB   |Smith|5|5|AB   .Smith|00FF|
SELECT code FROM t WHERE name = ? OR name = 'Smith    ' ORDER BY code
< 'smith'
> |AB   |
> |ab   |
SELECT code FROM t WHERE code > ? AND name NOT IN ('smith') AND code ^= 'X' AND code ¬= 'Y'
< 'AB'
> |C    |
SELECT code FROM t WHERE code >= X'00' AND code < X'FF' AND raw = X'00FF'
> |AB   |
-- Nulls sort high, and upper case comes first.
SELECT name FROM t ORDER BY name
> |Smith|
> |a\b%|
> |smith  |
> |NULL|
SELECT code FROM t ORDER BY name DESC FETCH FIRST ROW ONLY
> |B    |
-- LIKE minds case and trailing blanks, and has no escape character of its own.
SELECT code FROM t WHERE name LIKE 'S%' OR code LIKE 'B' OR name LIKE 'a\_%' ORDER BY 1
> |AB   |
> |C    |
SELECT code FROM t WHERE name LIKE '%!%' ESCAPE '!' OR code LIKE 'B____' ORDER BY 1
> |B    |
> |C    |
SELECT code FROM t WHERE name LIKE RTRIM(?) || '%'
< 'sm'
> |ab   |
SELECT code || name FROM t WHERE code = 'B'
> |NULL|
INSERT INTO t (code) VALUES ('TOOLONG')
! -404
INSERT INTO t (code, name) VALUES ('D', ?)
< 'more than ten'
! -302
-- Only blanks are cut off, and VARCHAR keeps those that fit.
INSERT INTO t (code, name) VALUES (?, ?)
< 'D'
< 'Jones'
SELECT name, LENGTH(name) FROM t WHERE name = 'Jones'
> |Jones     |10|
SELECT SUBSTR(code, 2, 3), SUBSTR(name, 4), SUBSTR(name, 4, 4), LEFT(name, 2), RIGHT(name, 2), RIGHT(code, 4), UCASE(name), LOWER(code) FROM t WHERE code = 'AB'
> |B  |th|th  |Sm|th|B   |SMITH|ab   |
VALUES (STRIP('  a '), STRIP('00120', LEADING, '0'), STRIP(' a ', T), TRIM(BOTH '*' FROM '*a*'), TRIM(LEADING FROM ' a '), LTRIM(' a '), RTRIM(' a '))
> |a|120| a|a|a |a | a|
VALUES (POSSTR('DINING', 'IN'), LOCATE('N', 'DINING'), LOCATE('N', 'DINING', 4), LOCATE('X', 'DINING', 2), POSITION('G' IN 'DINING'))
> |2|3|5|0|6|
VALUES (INSTR('CORPORATE FLOOR', 'OR', 3, 2), INSTR('CORPORATE FLOOR', 'OR', -3, 2), INSTR('abc', 'x', 1))
> |14|2|0|
VALUES (LPAD('7', 3, '0'), RPAD('ab', 5, 'xy'), LPAD('abc', 2), REPEAT('ab', 2), SPACE(2), REPLACE('banana', 'an', 'o'), TRANSLATE('abc', 'X', 'ab'))
> |007|abxyx|ab|abab|  |booa|X c|
VALUES (SUBSTRING('abcdef' FROM 2 FOR 3), CAST('abcdef' AS CHAR(3)), CHAR('ab', 4), CONCAT('a', 1), ASCII('A'), CHR(66), 'it''s')
> |bcd|abc|ab  |a1|65|B|it's|
SELECT LISTAGG(RTRIM(code), ',') WITHIN GROUP (ORDER BY code DESC), MAX(code) FROM t
> |ab,D,C,B,AB|ab   |
SELECT COUNT(*) FROM (SELECT code FROM t UNION SELECT 'AB' FROM t) AS u
> |5|
SELECT CASE name WHEN 'smith' THEN 'yes' END, DECODE(raw, NULL, 'none', 'some') FROM t WHERE code = 'ab'
> |yes|none|
