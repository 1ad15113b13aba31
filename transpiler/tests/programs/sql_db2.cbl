000100 IDENTIFICATION DIVISION.                                         DB200010
000200 PROGRAM-ID. DB2.                                                 DB200020
      * As Db2's precompiler takes it. The results follow Db2's manual.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
           EXEC SQL INCLUDE SQLCA END-EXEC
           EXEC
      * Between the two words.
           SQL INCLUDE ITEMROW END-EXEC.
           exec sql begin declare section end-exec.
       01  SHOWN               PIC ----9.
       01  MONEY               PIC -(5)9.99.
       01  WS-COUNT            PIC 99.
       01  A                   PIC S9(4) COMP-5 VALUE 7.
       01  B                   PIC S9(4) COMP-5 VALUE 2.
       01  A-B                 PIC S9(4) COMP-5 VALUE 40.
       01  A1                  PIC S9(4) COMP-5 VALUE 30.
       01  TEXT-OUT            PIC X(60).
       01  SHORT               PIC X(3).
       01  IND                 PIC S9(4) COMP.
       01  BOUNDS.
           05  PRICE           PIC S9(5)V99 COMP-3.
           05  SLOT            PIC 9 VALUE 2.
           05  AMOUNTS         PIC S9(3)V99 OCCURS 3.
       01  DAY-PARTS.
           05  YY              PIC X(4) VALUE "2024".
           05  FILLER          PIC X(6) VALUE "-02-29".
       01  DAY-TEXT REDEFINES DAY-PARTS PIC X(10).
       01  KINDS.
           05  K-SCALED        PIC 9(3)PP.
           05  K-FLOAT         COMP-1.
           05  K-DOUBLE        COMP-2.
           05  K-SEPARATE      PIC S9(3)V9 SIGN LEADING SEPARATE.
           05  K-LONG          PIC S9(25)V9(6) COMP-3.
       01  PHOTO               USAGE IS SQL TYPE IS BLOB(1K).
       01  ESSAY               SQL TYPE IS CLOB(40).
       01  TOKEN               SQL TYPE IS VARBINARY(8).
       01  DIGEST              SQL TYPE IS BINARY(2).
       01  STATEMENT-TEXT.
           49  STATEMENT-LEN   PIC S9(4) COMP VALUE 60.
           49  STATEMENT-DATA  PIC X(60).
           exec sql end declare section end-exec
           EXEC SQL DECLARE DEAR-ITEMS CURSOR WITH HOLD FOR
               SELECT ID, NAME, PRICE FROM ITEM
                WHERE PRICE > :BOUNDS.PRICE OR PRICE IS NULL
                ORDER BY ID
           END-EXEC
           EXEC SQL DECLARE S1, S2 STATEMENT END-EXEC.
       PROCEDURE DIVISION.
           EXEC SQL WHENEVER SQLERROR GO TO :FAILED END-EXEC
       MAIN.
           EXEC SQL CONNECT TO SAMPLE END-EXEC
           EXEC SQL CREATE TABLE ITEM (ID INTEGER NOT NULL PRIMARY KEY,
               NAME VARCHAR(12), PRICE DECIMAL(7, 2)) END-EXEC
           PERFORM SCANNING
           PERFORM STRUCTURES
           PERFORM USAGES
           PERFORM CURSORS
           PERFORM DYNAMIC-SQL
           PERFORM OUTCOMES
           CALL "INNER"
           PERFORM REACTIONS.

       SCANNING.
           EXEC SQL                                                     DB200030
               SELECT -- don't stop at END-EXEC in a comment
      * Nor at a line of COBOL's, with a :COLON.
                      'END-EXEC. :A -- "# {x} \ ' /* one
                      that's long */ || REPLACE('copy', 'c', 'C')--why
                 INTO :TEXT-OUT FROM SYSIBM.SYSDUMMY1
           END-EXEC
           DISPLAY FUNCTION TRIM (TEXT-OUT)
           EXEC SQL SET :TEXT-OUT = 'a literal that goes on to the next
      -        'line, isn''t it' END-EXEC
           DISPLAY FUNCTION TRIM (TEXT-OUT)
           EXEC SQL VALUES (:A-B, :A - :B,:A-:B,:A1,1+:A+1)
               INTO :AMOUNTS(1), :AMOUNTS(SLOT), :AMOUNTS (SLOT + 1),
                    :WS-COUNT, :SHOWN END-EXEC
           DISPLAY AMOUNTS (1) " " AMOUNTS (2) " " AMOUNTS (3) " "
               WS-COUNT SHOWN
           IF A = 7 exec sql set (:a, :b) = (:b, :a), :a1 = 1 end-exec
           ELSE EXEC SQL ROLLBACK END-EXEC.
           MOVE A TO SHOWN DISPLAY "swapped" SHOWN.

       STRUCTURES.
           MOVE 1 TO ID-NO  MOVE "Lampshade" TO NAME-TEXT
           MOVE 4 TO NAME-LEN  MOVE 19.99 TO PRICE OF ITEM
           EXEC SQL INSERT INTO ITEM VALUES (:ITEM) END-EXEC
           MOVE 2 TO ID-NO  MOVE -1 TO INDS (3)
           EXEC SQL INSERT INTO ITEM VALUES (:ITEM:INDS) END-EXEC
           MOVE -1 TO IND
           EXEC SQL INSERT INTO ITEM VALUES
               (3, :NAME INDICATOR :IND, :PRICE OF ITEM - 15) END-EXEC
           EXEC SQL SELECT * INTO :ITEM :ITEM-NULLS
               FROM ITEM WHERE ID = 3 END-EXEC
           PERFORM SHOW-ITEM
           COPY COUNTROW REPLACING ==:TAG:== BY ==WS==
               ==THE-TABLE== BY ==ITEM==.
           DISPLAY WS-COUNT " items"
           EXEC SQL WITH CHEAP AS (SELECT ID FROM ITEM WHERE PRICE < 5)
               SELECT MAX(ID) INTO :WS-COUNT FROM CHEAP END-EXEC
           DISPLAY "cheap " WS-COUNT
           EXEC SQL COMMIT WORK END-EXEC.

       SHOW-ITEM.
           MOVE ID-NO TO WS-COUNT  MOVE PRICE OF ITEM TO MONEY
           EVALUATE TRUE
               WHEN INDS (2) < 0 DISPLAY WS-COUNT " no name" MONEY
               WHEN INDS (3) < 0 DISPLAY WS-COUNT " no price"
               WHEN OTHER
                   DISPLAY WS-COUNT " " NAME-TEXT (1:NAME-LEN) MONEY
           END-EVALUATE.

       USAGES.
           EXEC SQL CREATE TABLE KINDS (S INTEGER, F REAL, D DOUBLE,
               P DECIMAL(4, 1), L DECIMAL(31, 6), DUE DATE,
               PHOTO BLOB(1K), ESSAY CLOB(40), TOKEN VARBINARY(8),
               DIGEST BINARY(2)) END-EXEC
           MOVE 12300 TO K-SCALED  MOVE 1.5 TO K-FLOAT
           MOVE -0.25 TO K-DOUBLE  MOVE -12.3 TO K-SEPARATE
           MOVE 1234567890123456789012345.678901 TO K-LONG
           MOVE X"00FF2720" TO PHOTO-DATA TOKEN-TEXT DIGEST
           MOVE 4 TO PHOTO-LENGTH  MOVE 3 TO TOKEN-LEN ESSAY-LENGTH
           MOVE "Once" TO ESSAY-DATA
           EXEC SQL INSERT INTO KINDS VALUES (:KINDS, :DAY-TEXT,
               :PHOTO, :ESSAY, :TOKEN, :DIGEST) END-EXEC
           INITIALIZE KINDS PHOTO ESSAY TOKEN DIGEST
           EXEC SQL SELECT S, F, D, P, L, PHOTO, ESSAY, TOKEN, DIGEST, P
               INTO :KINDS, :PHOTO, :ESSAY, :TOKEN, :DIGEST, :MONEY
               FROM KINDS WHERE DUE = :DAY-PARTS END-EXEC
           DISPLAY K-SEPARATE " " K-LONG MONEY
           IF K-SCALED = 12300 AND K-FLOAT = 1.5 AND K-DOUBLE = -0.25
               DISPLAY "numbers are back" END-IF
           IF PHOTO-DATA (1:PHOTO-LENGTH) = X"00FF2720"
               AND PHOTO-LENGTH = 4 AND DIGEST = X"00FF"
               AND TOKEN-TEXT (1:TOKEN-LEN) = X"00FF27"
               DISPLAY "bytes are back " ESSAY-DATA (1:ESSAY-LENGTH).

       CURSORS.
           MOVE 10 TO PRICE OF BOUNDS
           EXEC SQL OPEN DEAR-ITEMS END-EXEC
      * OPEN has read it, and the cursor outlasts a COMMIT.
           MOVE 0 TO PRICE OF BOUNDS
           EXEC SQL COMMIT END-EXEC
           PERFORM UNTIL SQLCODE NOT = 0
               EXEC SQL FETCH NEXT FROM DEAR-ITEMS INTO :ITEM:INDS
               END-EXEC
               IF SQLCODE = 0 PERFORM SHOW-ITEM END-IF
           END-PERFORM
           PERFORM SHOW-CODE
           EXEC SQL CLOSE DEAR-ITEMS END-EXEC
           EXEC SQL DECLARE C1 CURSOR FOR
               SELECT PRICE FROM ITEM WHERE ID = 3 END-EXEC
           EXEC SQL OPEN C1 END-EXEC
           EXEC SQL FETCH C1 INTO :ITEM.PRICE END-EXEC
           EXEC SQL UPDATE ITEM SET PRICE = :ITEM.PRICE * 2
               WHERE CURRENT OF C1 END-EXEC
           EXEC SQL CLOSE C1 END-EXEC
           EXEC SQL SAVEPOINT S ON ROLLBACK RETAIN CURSORS END-EXEC
           EXEC SQL LOCK TABLE ITEM IN EXCLUSIVE MODE END-EXEC
           EXEC SQL DELETE FROM ITEM END-EXEC
           MOVE SQLERRD (3) TO WS-COUNT
           EXEC SQL ROLLBACK TO SAVEPOINT S END-EXEC
           EXEC SQL SELECT SUM(PRICE) INTO :MONEY FROM ITEM END-EXEC
           DISPLAY WS-COUNT " deleted and back" MONEY.

       DYNAMIC-SQL.
           EXEC SQL EXECUTE IMMEDIATE
               'UPDATE ITEM SET NAME = ''Rug'' WHERE ID = 3' END-EXEC
           MOVE "INSERT INTO ITEM VALUES (?, ?, ?)" TO STATEMENT-DATA
           EXEC SQL PREPARE S1 FROM :STATEMENT-TEXT END-EXEC
           MOVE 4 TO ID-NO  MOVE 0.01 TO PRICE OF ITEM
           EXEC SQL EXECUTE S1 USING :ITEM END-EXEC
           MOVE "SELECT NAME FROM ITEM WHERE ID BETWEEN ? AND ?"
               TO TEXT-OUT
           EXEC SQL DECLARE C2 CURSOR FOR S2 END-EXEC
           EXEC SQL PREPARE S2 FROM :TEXT-OUT END-EXEC
           MOVE 3 TO A
           EXEC SQL OPEN C2 USING :A, :A END-EXEC
           EXEC SQL FETCH C2 INTO :SHORT END-EXEC
           DISPLAY "prepared " SHORT
           EXEC SQL CLOSE C2 END-EXEC.

           EXEC SQL WHENEVER SQLERROR CONTINUE END-EXEC.
       OUTCOMES.
           EXEC SQL INSERT INTO ITEM (ID) VALUES (1) END-EXEC
           PERFORM SHOW-CODE
           EXEC SQL SELECT ID INTO :A FROM ITEM END-EXEC
           PERFORM SHOW-CODE
           EXEC SQL SELECT PRICE INTO :MONEY FROM ITEM WHERE ID = 2
           END-EXEC
           PERFORM SHOW-CODE
           EXEC SQL FETCH C1 INTO :MONEY END-EXEC
           PERFORM SHOW-CODE
           EXEC SQL OPEN C1 END-EXEC  EXEC SQL OPEN C1 END-EXEC
           PERFORM SHOW-CODE.

       REACTIONS.
           EXEC SQL WHENEVER SQLWARNING GOTO WARNED END-EXEC
           EXEC SQL WHENEVER NOT FOUND GO TO NOTHING-THERE END-EXEC
           EXEC SQL WHENEVER SQLERROR GO TO FAILED END-EXEC
           EXEC SQL DELETE FROM ITEM WHERE ID = 9 END-EXEC
           DISPLAY "not reached".
       NOTHING-THERE.
           DISPLAY "nothing there"
           EXEC SQL SELECT NAME INTO :SHORT:IND FROM ITEM WHERE ID = 1
           END-EXEC
           DISPLAY "not reached".
       WARNED.
           MOVE IND TO SHOWN
           DISPLAY "warned " SQLWARN0 SQLWARN1 " " SHORT SHOWN
           EXEC SQL DELETE FROM NO_SUCH_TABLE END-EXEC
           DISPLAY "not reached".
       FAILED.
           DISPLAY "failed"
           PERFORM SHOW-CODE
           STOP RUN.
           EXEC SQL INCLUDE SHOWCODE END-EXEC.

      * It has its container's SQLCA, and a C1 of its own.
       PROGRAM-ID. INNER.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  N PIC 9.
       PROCEDURE DIVISION.
           EXEC SQL DECLARE C1 CURSOR FOR SELECT COUNT(*) FROM ITEM
           END-EXEC
           EXEC SQL OPEN C1 END-EXEC
           IF SQLCODE = 0 EXEC SQL FETCH C1 INTO :N END-EXEC.
           DISPLAY "inner " N.
       END PROGRAM INNER.
       END PROGRAM DB2.
