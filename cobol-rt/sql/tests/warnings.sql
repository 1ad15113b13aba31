SELECT NVL(a, 0), DIGITS(b), TO_CHAR(c, 'YYYY'), d + 1 MONTH FROM s.t, u
WHERE t.k = u.k(+) AND j(+) = i AND ROWNUM <= :n WITH UR

UPDATE t SET a = :a WHERE CURRENT OF my-cursor

DELETE FROM t WHERE at < CURRENT_TIMESTAMP - INTERVAL '20 MINUTES'

SELECT a,
  SOUNDEX(
-- the function SOUNDEX is not rewritten, and is left to the database
    b)
FROM SYSIBM.SYSTABLES
-- the catalog table SYSIBM.SYSTABLES does not exist

SELECT a FROM t
START WITH a = 1
CONNECT BY PRIOR a = b
-- CONNECT BY is not supported, so the statement goes to the database as it stands

SELECT a
FROM t WHERE a = = 1
-- this SQL cannot be parsed at `=`, so the statement goes to the database as it stands
ORDER BY a

SELECT a FROM t, u
WHERE t.a(+) = u.a(+)
-- `(+)` on two tables in one condition is not supported, so the statement goes to the database as it stands

SELECT a FROM t, u WHERE ROWNUM < 5 ORDER BY a
-- ROWNUM in a join that is sorted or grouped is not supported, so the statement goes to the database as it stands

SELECT TO_CHAR(a, 'WW') FROM t
-- the format 'WW' is not supported, so the statement goes to the database as it stands

SELECT a FROM t, u FOR UPDATE
-- the rows of this query cannot be updated through its cursor

VALUES (NEXT VALUE FOR s, NEXT VALUE FOR s)
-- each use of a sequence's next value takes a new one, even within one row

CREATE TABLE t (a INT,
  b XML)
-- this SQL cannot be parsed at `XML`, so the statement goes to the database as it stands

GRANT SELECT ON t TO PUBLIC
-- this GRANT statement has no effect

CALL p(:a)
-- the statement `CALL p` is not supported, so the statement goes to the database as it stands

SELECT a FROM t WITH RR
-- on PostgreSQL, this query's WITH RR or WITH RS takes no locks
