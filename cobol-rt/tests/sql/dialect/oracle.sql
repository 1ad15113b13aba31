CREATE TABLE dept (deptno NUMBER(2) CONSTRAINT pk_dept PRIMARY KEY USING INDEX TABLESPACE users, dname VARCHAR2(14 BYTE), loc NUMBER)
  TABLESPACE users PCTFREE 10 STORAGE (INITIAL 64K)
CREATE TABLE place (hired DATE DEFAULT SYSDATE, loc NUMBER PRIMARY KEY, city VARCHAR2(10))
CREATE TABLE emp (empno NUMBER(4) NOT NULL, ename VARCHAR2(10), sal NUMBER(7,2), deptno NUMBER(2), big NUMBER(38), hired DATE)
INSERT INTO dept VALUES (10, 'ACCOUNTS', 1), (20, 'RESEARCH', 20.50), (30, '', NULL)
INSERT INTO place (loc, city) VALUES (20.5, 'DALLAS')
INSERT INTO emp VALUES (1, 'KING', 5000.005, 10, 99999999999999999999999999999999999999, TO_DATE('17-NOV-1981', 'DD-MON-YYYY'))
INSERT INTO emp VALUES (2, 'FORD', 2999.994, 20, 9, TO_DATE('1981-12-03 18:00', 'YYYY-MM-DD HH24:MI'))
INSERT INTO emp (empno, ename) VALUES (3, 'WARD')
-- Oracle rounds what it stores, divides exactly, and takes empty text for NULL.
SELECT sal, big, empno / 4, hired FROM emp WHERE empno < 3 ORDER BY big
> |2999.99|9|0.5|1981-12-03 18:00:00|
> |5000.01|99999999999999999999999999999999999999|0.25|1981-11-17|
SELECT deptno, 'x' || dname || NULL, NVL(dname, 'none'), NVL2(dname, 1, 2), LENGTH(dname) FROM dept WHERE dname IS NULL
> |30|x|none|2|NULL|
SELECT 7 / 2, 2 / 3, MOD(7, 0), SUBSTR('ABCDEFG', -5, 4), SUBSTR('ABC', 0, 9), TRANSLATE('a-b', 'ab-', 'AB'), REPLACE('a b', ' ', ''), dummy FROM DUAL
> |3.5|0.66666666666666666666666666666666666667|7|CDEF|ABC|AB|ab|X|
SELECT DECODE(deptno, 10, 'ten', NULL, 'nothing', 'other'), DECODE(empno, 1, sal) FROM emp ORDER BY empno
> |ten|5000.01|
> |other|NULL|
> |nothing|NULL|
SELECT AVG(empno), AVG(sal) FROM emp WHERE empno < 3
> |1.5|4000|
SELECT e.ename, d.dname, city FROM place p, emp e, dept d WHERE e.deptno = d.deptno(+) AND p.loc (+) = d.loc ORDER BY empno
> |KING|ACCOUNTS|NULL|
> |FORD|RESEARCH|DALLAS|
> |WARD|NULL|NULL|
-- A constant with the mark is part of the join. Without it, it filters the result.
SELECT d.deptno, ename FROM dept d, emp e WHERE e.deptno(+) = d.deptno AND sal(+) > 4000 AND d.deptno < 30 ORDER BY 1
> |10|KING|
> |20|NULL|
SELECT d.deptno FROM dept d, emp e WHERE e.deptno(+) = d.deptno AND e.empno IS NULL
> |30|
SELECT ename FROM (SELECT ename FROM emp ORDER BY sal DESC NULLS LAST) WHERE ROWNUM <= 2
> |KING|
> |FORD|
SELECT COUNT(*) FROM emp WHERE empno > 0 AND ROWNUM < ?
< 3
> |2|
SELECT empno FROM emp WHERE ROWNUM = 2
SELECT ename FROM (SELECT a.*, ROWNUM rn FROM (SELECT * FROM emp ORDER BY ename) a WHERE ROWNUM <= 2) WHERE rn > 1
> |KING|
SELECT deptno FROM dept MINUS SELECT deptno FROM emp
> |30|
SELECT SYSDATE, TRUNC(SYSDATE), SYSDATE + 0.5, TRUNC(SYSDATE, 'MM') - 1, TO_CHAR(SYSTIMESTAMP, 'YYYYMMDD HH12:MI AM'), hired FROM place
> |2024-02-29 13:14:15|2024-02-29|2024-03-01 01:14:15|2024-01-31|20240229 01:14 PM|2024-02-29 13:14:15|
SELECT hired - DATE '1981-12-01', TO_CHAR(ADD_MONTHS(hired, 2), 'DD Month YYYY'), LAST_DAY(hired) FROM emp WHERE empno = 2
> |2.75|03 February  1982|1981-12-31 18:00:00|
SELECT ROUND(MONTHS_BETWEEN(TO_DATE('02-02-1995', 'MM-DD-YYYY'), TO_DATE('01-01-1995', 'MM-DD-YYYY')), 8) FROM dual
> |1.03225806|
SELECT TO_CHAR(sal, '99,999.99'), TO_CHAR(-empno, '000'), TO_CHAR(0.5, '90.0'), TO_CHAR(empno, 'FM0999'), TO_CHAR(sal), TO_NUMBER('1.50') FROM emp WHERE empno = 2
> |  2,999.99|-002|  0.5|0002|2999.99|1.5|
SELECT TO_DATE('2023-02-30', 'YYYY-MM-DD') FROM dual
! -181
CREATE SEQUENCE ids START WITH 100 NOCACHE NOCYCLE
INSERT INTO emp (empno) VALUES (ids.NEXTVAL)
SELECT ids.CURRVAL, MAX(empno) FROM emp
> |100|100|
MERGE INTO dept d USING (SELECT 40 AS n, ? AS name FROM dual) s ON (d.deptno = s.n)
  WHEN MATCHED THEN UPDATE SET d.dname = s.name
  WHEN NOT MATCHED THEN INSERT (deptno, dname) VALUES (s.n, RTRIM(s.name))
< 'SALES'
SELECT dname FROM dept WHERE deptno = 40
> |SALES|
SELECT TO_CHAR(-sal, '$99,999'), TO_CHAR(sal, '99.9'), NVL(ename, 0), DECODE(empno, 1, 'one', 2) FROM emp WHERE hired > '01-DEC-1981'
> | -$3,000|#####|FORD|2|
DROP TABLE emp CASCADE CONSTRAINTS PURGE
