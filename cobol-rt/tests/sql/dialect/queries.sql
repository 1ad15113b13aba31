CREATE TABLE dept (no CHAR(3) NOT NULL PRIMARY KEY, boss CHAR(3), title VARCHAR(20))
CREATE TABLE emp (id INT NOT NULL PRIMARY KEY, no CHAR(3), pay DECIMAL(9,2), "order" INT)
INSERT INTO dept VALUES ('A', NULL, 'Top'), ('B', 'A', 'Middle'), ('C', 'B', 'Low')
INSERT INTO emp (id, no, pay) VALUES (1, 'A', 30), (2, 'A', 20.5), (3, 'B', 10), (4, NULL, NULL)
SELECT id FROM emp ORDER BY id DESC FETCH FIRST 2 ROWS ONLY OPTIMIZE FOR 1 ROW FOR FETCH ONLY WITH UR QUERYNO 7
> |4|
> |3|
SELECT id FROM emp ORDER BY id OFFSET 1 ROW FETCH NEXT ? ROWS ONLY FOR READ ONLY WITH RS USE AND KEEP UPDATE LOCKS;
< 1
> |2|
SELECT * FROM emp WHERE id = 2 FOR UPDATE OF pay, no WITH CS SKIP LOCKED DATA
> |2|A  |20.50|NULL|
SELECT d.no, COUNT(e.id) n, SUM(pay) AS total FROM dept d LEFT OUTER JOIN emp e ON e.no = d.no
  GROUP BY d.no HAVING COALESCE(SUM(pay), 0) < 100 ORDER BY total DESC
> |C  |0|NULL|
> |A  |2|50.50|
> |B  |1|10.00|
SELECT * FROM dept JOIN emp USING (no) WHERE id = 3
> |B  |A  |Middle|3|10.00|NULL|
SELECT COUNT(*) FROM dept x, dept d FULL JOIN emp e ON e.no = d.no
> |15|
SELECT DISTINCT no FROM emp ORDER BY no
> |A  |
> |B  |
> |NULL|
SELECT id, (SELECT title FROM dept WHERE dept.no = emp.no) FROM emp WHERE id > 2 ORDER BY id
> |3|Middle|
> |4|NULL|
SELECT (SELECT id FROM emp) FROM dept
! -811
SELECT id FROM emp e WHERE pay > (SELECT AVG(pay) FROM emp WHERE no = e.no)
> |1|
SELECT no FROM dept WHERE no NOT IN (SELECT no FROM emp WHERE no IS NOT NULL) AND NOT EXISTS (SELECT * FROM emp WHERE emp.no = dept.no)
> |C  |
SELECT id FROM emp WHERE pay >= ALL (SELECT pay FROM emp WHERE id < 4) OR pay < ANY (SELECT 15 FROM dept) ORDER BY 1
> |1|
> |3|
-- With a null among them, no value is above all. With none at all, every value is.
SELECT COUNT(*) FROM emp WHERE pay >= ALL (SELECT pay FROM emp) OR NOT pay > ALL (SELECT pay FROM emp WHERE id > 9)
> |0|
SELECT id FROM emp WHERE (no, pay) IN (SELECT no, MIN(pay) FROM emp GROUP BY no) AND (id, no) > (2, 'A')
> |3|
SELECT no FROM dept EXCEPT SELECT no FROM emp
> |C  |
(SELECT id FROM emp ORDER BY id FETCH FIRST 1 ROW ONLY) UNION ALL SELECT 9 FROM dept INTERSECT SELECT 9 FROM emp ORDER BY id DESC
> |9|
> |1|
WITH tree (no, depth, path) AS (SELECT no, 1, title FROM dept WHERE boss IS NULL
  UNION ALL SELECT d.no, depth + 1, path || '/' || title FROM tree t, dept d WHERE d.boss = t.no)
  SELECT depth, path FROM tree ORDER BY depth DESC FETCH FIRST 1 ROW ONLY
> |3|Top/Middle/Low|
SELECT b FROM (VALUES (1, 'x'), (2, 'y')) AS v (a, b) WHERE a = 2
> |y|
SELECT nothing FROM emp
! -206
SELECT no FROM emp, dept
! -203
SELECT id FROM nowhere
! -204
UPDATE emp e SET (pay, "order") = (SELECT SUM(pay) / 3, COUNT(*) FROM emp WHERE no = 'A') WHERE e.id = 4
INSERT INTO emp (id, pay) SELECT id + 10, pay * 0.333 FROM emp WHERE id > 2
DELETE emp WHERE id = 13
SELECT id, pay, "order" FROM emp WHERE id > 3 ORDER BY id
> |4|16.83|2|
> |14|5.60|NULL|
MERGE INTO emp t USING (VALUES (1, 1.555), (2, 0), (20, ?)) AS s (id, pay) ON t.id = s.id
  WHEN MATCHED AND s.pay = 0 THEN DELETE
  WHEN MATCHED THEN UPDATE SET pay = t.pay + s.pay
  WHEN NOT MATCHED THEN INSERT (id, pay) VALUES (s.id, s.pay)
< 7.25
SELECT id, pay FROM emp WHERE id IN (1, 2, 20) ORDER BY id
> |1|31.55|
> |20|7.25|
MERGE INTO emp t USING dept s ON t.id = 1 WHEN MATCHED THEN UPDATE SET pay = 0
! -811
